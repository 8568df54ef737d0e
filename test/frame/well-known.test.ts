// The cases that articles on Spark's casts keep coming back to. docs/reference/dataframe.md opens with them.

import { describe, expect, test } from 'vitest';
import { col, createDataFrame, DecimalType, ShortType, toNumber, tryToNumber } from '../../src/index.js';
import { errorOf } from '../support/errors.js';

const LEGACY = { ansi: false };
const frameOf = (value, type, settings) => createDataFrame([[value]], `v ${type}`, settings);
const result = (value, type, column, settings) => frameOf(value, type, settings).withColumn('v', column).collect()[0].v;

describe('text to DECIMAL(10,0), with the format 9999999999', () => {
  const strict = (text) => result(text, 'string', toNumber('v', '9999999999'));
  const tried = (text) => result(text, 'string', tryToNumber(col('v'), '9999999999'));
  const cast = (text) => result(text, 'string', col('v').cast(DecimalType()), LEGACY);

  test('ten digits convert by all three routes', () => {
    expect([strict, tried, cast].map((route) => route('1234567890').toFixed())).toEqual(Array(3).fill('1234567890'));
  });

  test.each(['12345678901', 'OneTwoThree', ''])('%j makes toNumber throw, and is null by the other two', (text) => {
    expect(errorOf(() => strict(text))).toMatchObject({
      code: 'INVALID_FORMAT.MISMATCH_INPUT',
      row: 1,
      path: 'v',
      value: text,
    });
    expect([tried(text), cast(text)]).toEqual([null, null]);
  });

  test('null gives null', () => {
    expect([strict(null), tried(null), cast(null)]).toEqual([null, null, null]);
  });
});

describe('int to short', () => {
  const short = col('v').cast(ShortType());

  test('32767 fits', () => {
    expect([result(32767, 'int', short), result(32767, 'int', short, LEGACY)]).toEqual([32767, 32767]);
  });

  test('32768 wraps in a legacy cast, and is null from tryCast', () => {
    expect([result(32768, 'int', short, LEGACY), result(32768, 'int', col('v').tryCast('short'))]).toEqual([
      -32768,
      null,
    ]);
  });

  test('32768 throws under ANSI, and from to in either mode', () => {
    const routes = [
      () => result(32768, 'int', short),
      () => frameOf(32768, 'int').to('v short'),
      () => frameOf(32768, 'int', LEGACY).to('v short'),
    ];
    expect(routes.map((route) => errorOf(route).code)).toEqual(Array(3).fill('CAST_OVERFLOW'));
  });
});

test('3000000000 to int is -1294967296 in legacy mode', () => {
  expect(result(3_000_000_000n, 'long', col('v').astype('int'), LEGACY)).toBe(-1_294_967_296);
});

test('100.0 as DECIMAL(5,2) shows as 100.00, and the type ends at ±999.99', () => {
  const frame = createDataFrame([[100.0], [999.99], [-999.99], [1000], [-1000]], 'v double');
  const cells = frame
    .select(col('v').tryCast(DecimalType(5, 2)))
    .showString()
    .match(/-?\d+\.\d+|NULL/g);
  expect(cells).toEqual(['100.00', '999.99', '-999.99', 'NULL', 'NULL']);
});
