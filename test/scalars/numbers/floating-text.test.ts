import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Digits } from '../../../src/scalars/numbers/digits.js';
import { readFloating } from '../../../src/scalars/numbers/read-floating.js';
import { shortestDigits } from '../../../src/scalars/numbers/shortest.js';
import { shortestExactly } from '../../../src/scalars/numbers/shortest-exactly.js';
import { floatingText } from '../../../src/scalars/numbers/write-floating.js';
import { numberTexts } from '../../casts/support.js';

const MANY = { numRuns: 20 * fc.readConfigureGlobal().numRuns };
const digits = new Digits();

function read(text, kind) {
  const bytes = new TextEncoder().encode(text);
  return readFloating(bytes, 0, bytes.length, kind, digits);
}

function digitsBy(find, value, kind) {
  find(value, kind, digits);
  return `0.${digits.text()}e${digits.point}`;
}

const positive = (value) => value > 0 && value < Infinity;
const everyday = numberTexts.map((text) => Math.abs(Number(text)));
const words = fc.noBias(fc.integer({ min: 0, max: 2 ** 31 - 1 }));
const doubles = fc
  .oneof(
    everyday,
    fc.tuple(words, words).map((pair) => new Float64Array(Int32Array.from(pair).buffer)[0]),
  )
  .filter(positive);
const floats = fc
  .oneof(
    everyday.map(Math.fround),
    words.map((word) => new Float32Array(Int32Array.of(word).buffer)[0]),
  )
  .filter(positive);

test('doubles and floats print as in Java 19 and later', () => {
  const values = [0, -0, 100, 0.001, 0.00099, 9999999, 1e7, 2e23, 1e23, 5e-324, 1e-323, Number.NaN, -Infinity];
  expect(values.map((value) => floatingText(value, 'double')).join(' ')).toBe(
    '0.0 -0.0 100.0 0.001 9.9E-4 9999999.0 1.0E7 2.0E23 1.0E23 4.9E-324 9.9E-324 NaN -Infinity',
  );
  expect([0.1, 2 ** -149, 2 ** 30, 2097152.25].map((value) => floatingText(Math.fround(value), 'float'))).toEqual([
    '0.1',
    '1.4E-45',
    '1.0737418E9',
    '2097152.2',
  ]);
});

test.each([
  ['double', doubles],
  ['float', floats],
])('the quick way to a %s’s digits agrees with exact arithmetic, and they read back', (kind, values) => {
  const property = fc.property(values, (value) => {
    expect(digitsBy(shortestDigits, value, kind)).toBe(digitsBy(shortestExactly, value, kind));
    expect(read(floatingText(value, kind), kind)).toBe(value);
  });
  fc.assert(property, MANY);
});

test('every power of two has the digits that JavaScript prints, though its neighbours lie unevenly', () => {
  for (let value = 2 ** -1000; value < Infinity; value *= 2) {
    shortestDigits(value, 'double', digits);
    expect(digits.text()).toBe(value.toExponential().replace(/\.|e.*/g, ''));
    if (Math.fround(value) === value)
      expect(digitsBy(shortestDigits, value, 'float')).toBe(digitsBy(shortestExactly, value, 'float'));
  }
});

test('text reads as the double that JavaScript finds', () => {
  const texts = numberTexts.filter((text) => /\d/.test(text) && !Number.isNaN(Number(text)) && !text.includes('x'));
  fc.assert(
    fc.property(texts, (text) => Object.is(read(text, 'double'), Number(text))),
    MANY,
  );
});

test('text a hair from halfway between two floats is not rounded twice', () => {
  const Exact = Decimal.clone({ precision: 1200 });
  const property = fc.property(
    fc.integer({ min: 2 ** 23, max: 2 ** 24 - 1 }),
    fc.integer({ min: -149, max: 104 }),
    (significand, power) => {
      const halfway = new Exact(2).pow(power).times(significand + 0.5);
      const around = [halfway.minus('1e-1000'), halfway, halfway.plus('1e-1000')];
      const expected = [significand, significand + (significand % 2), significand + 1];
      expect(around.map((value) => read(value.toFixed(), 'float'))).toEqual(
        expected.map((units) => Math.fround(units * 2 ** power)),
      );
    },
  );
  fc.assert(property);
});

test('hexadecimal text rounds once, into the smallest and past the largest values', () => {
  const texts = [
    '0x.8p1',
    '0x1.p1',
    '-0x1p3f',
    '0X1P-1074',
    '0x1p-1075',
    '0x1.1p-1075',
    '0x1p1024',
    '0x0p99999999999',
    '0x.p1',
    '0x1',
  ];
  expect(texts.map((text) => read(text, 'double'))).toEqual([
    1,
    2,
    -8,
    5e-324,
    0,
    5e-324,
    Infinity,
    0,
    undefined,
    undefined,
  ]);
  expect(read(`0x1.000001${'0'.repeat(40)}1p0`, 'float')).toBe(1 + 2 ** -23);
  expect(read('0x1.000001p0', 'float')).toBe(1);
});
