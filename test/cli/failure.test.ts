import { expect, test } from 'vitest';
import { isNonconformance } from '../../src/errors/error.js';
import { reconcile } from '../../src/index.js';
import { errorOf } from '../support/errors.js';

const failureUnder = (type, a) => errorOf(() => reconcile([{ a: 'x' }], `a ${type}, b INT`, { columns: a }));

test('a bad policy is bad usage, and bad data is a verdict', () => {
  const misuses = [
    ['DATE', { a: { format: 'qq{' } }],
    ['DATE', { a: { format: 'MMM yyyy', locale: 'zz-nowhere' } }],
    ['DATE', { a: { timeZone: 'Mars' } }],
    ['INT', { a: { format: '9x' } }],
    ['INT', { a: { decimalSeparator: ',', groupSeparator: ',' } }],
    ['INT', { b: { default: 'x' } }],
    ['INT', { c: {} }],
  ];
  expect(misuses.map((misuse) => failureUnder(...misuse)).filter(isNonconformance)).toEqual([]);
  const verdicts = [
    ['INT', { a: { format: '99' } }],
    ['DATE', { a: { format: 'yyyy' } }],
    ['INT', { b: { from: 'c' } }],
  ];
  expect(verdicts.map((verdict) => isNonconformance(failureUnder(...verdict)))).toEqual([true, true, true]);
});
