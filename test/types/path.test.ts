import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatPath, parsePath } from '../../src/types/path.js';

test('only names that would be misread get backticks', () => {
  expect(formatPath(['unit price', 'a.b', 'x`y', ''])).toBe('unit price.`a.b`.`x``y`.``');
});

test('any path comes back from its text', () => {
  const names = fc.string({ unit: fc.constantFrom('a', '.', '`', ' ', '\n') });
  fc.assert(
    fc.property(fc.array(names, { minLength: 1 }), (path) => void expect(parsePath(formatPath(path))).toEqual(path)),
  );
});
