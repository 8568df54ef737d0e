import { expect, test } from 'vitest';
import { nearest } from '../../src/errors/nearest.js';
import { quote } from '../../src/errors/quote.js';

test.each([
  ['strng', 'string'],
  ['itn', 'int'],
  ['incident_number', 'IncidentNumber'],
  ['x', undefined],
  ['weight', undefined],
])('the nearest name to %s is %s', (word, expected) => {
  expect(nearest(word, ['int', 'string', 'IncidentNumber', 'y'])).toBe(expected);
});

test('quoted text is short, and cannot steer a terminal', () => {
  expect(quote('a"\u001b[2J\n\u202e')).toBe('"a\\"\\u001b[2J\\n\\u202e"');
  expect(quote('9'.repeat(1000))).toBe(`"${'9'.repeat(80)}…"`);
});
