import { describe, expect, test } from 'vitest';
import {
  col,
  createDataFrame,
  Decimal,
  dateFormat,
  fromJson,
  lit,
  parseJson,
  py,
  toDDL,
  toJson,
  variantGet,
} from '../../src/index.js';
import { errorOf } from '../support/errors.js';
import { recorded } from '../support/fixtures.js';
import { conversionDifferences, unionAnswers } from './replay-conversions.js';

test('each conversion function gives Spark’s recorded values, types, names and conditions', { timeout: 60_000 }, () => {
  const lines = recorded('conversions');
  expect(new Set(lines.map((line) => line.function)).size).toBe(15);
  expect(lines.flatMap(conversionDifferences)).toEqual([]);
});

test('unionByName gives Spark’s recorded schemas, rows and conditions', { timeout: 60_000 }, () => {
  const pairs = recorded('unions').map(unionAnswers);
  expect(pairs.length).toBeGreaterThan(800);
  expect(pairs.map(([ours]) => ours)).toEqual(pairs.map(([, theirs]) => theirs));
});

describe('columns', () => {
  const df = createDataFrame([[1, 2]], 'a INT, b INT');

  test('withColumns reads the columns as they were, and replaces by name', () => {
    expect(df.withColumns({ B: col('a'), a: col('b'), z: col('a') }).collect()).toEqual([{ a: 2, B: 1, z: 1 }]);
    expect(errorOf(() => df.withColumns({ x: lit(1), X: lit(2) })).code).toBe('COLUMN_ALREADY_EXISTS');
  });

  test('renames follow one another, and pass over a name that no column has', () => {
    expect(df.withColumnsRenamed({ a: 'b', b: 'c' }).columns).toEqual(['c', 'c']);
    expect(df.withColumnRenamed('A', 'x').withColumnRenamed('nope', 'y').columns).toEqual(['x', 'b']);
  });

  test('toDF takes one name for each column', () => {
    expect(df.toDF('x', 'y').collect()).toEqual([{ x: 1, y: 2 }]);
    expect(errorOf(() => df.toDF('x')).code).toBe('ASSIGNMENT_ARITY_MISMATCH');
  });

  test.each([
    [1, '`1` INT NOT NULL'],
    [2 ** 31, '`2147483648` BIGINT NOT NULL'],
    [1e10 + 0.5, '`1.00000000005E10` DOUBLE NOT NULL'],
    ['a', 'a STRING NOT NULL'],
    [null, 'NULL VOID'],
    [Uint8Array.of(0x68, 0xff), "`X'68FF'` BINARY NOT NULL"],
    [py.decimal('1.50'), '`1.50` DECIMAL(3,2) NOT NULL'],
    [new Decimal('0.001'), '`0.001` DECIMAL(3,3) NOT NULL'],
    [py.date('2020-01-02'), "`DATE '2020-01-02'` DATE NOT NULL"],
    [[1, 2.5], '`array(1, 2.5)` ARRAY<DOUBLE> NOT NULL'],
  ])('lit(%o) is %s', (value, ddl) => {
    expect(toDDL(df.select(lit(value)).schema)).toBe(ddl);
  });

  test('lit fills every row, and refuses what no type holds', () => {
    const two = df.unionByName(df).select(lit([1, null]).alias('v'));
    expect(two.collect()).toEqual([{ v: [1, null] }, { v: [1, null] }]);
    expect(errorOf(() => df.select(lit({ a: 1 }))).code).toBe('INVALID_ARGUMENT');
  });
});

describe('beyond the recorded answers', () => {
  const texts = (...values) =>
    createDataFrame(
      values.map((value) => [value]),
      'v STRING',
    );

  test('to refuses a map that already repeats a key', () => {
    const df = texts('{"a":1,"a":2}').select(fromJson('v', 'map<string,int>').alias('m'));
    expect(errorOf(() => df.to('m MAP<STRING, INT>')).code).toBe('DUPLICATED_MAP_KEY');
  });

  test('a variant is shown as its JSON, and a failed cast names the row and the place within it', () => {
    const df = texts('{"a":[1]}', '{"a":["x"]}').select(parseJson('v').alias('v'));
    expect(df.showString()).toContain('|{"a":["x"]}|');
    expect(errorOf(() => df.select(variantGet('v', '$.a', 'array<int>')))).toMatchObject({
      code: 'INVALID_VARIANT_CAST',
      row: 2,
      path: 'v.element',
    });
  });

  test('an option of Spark’s that is not done is refused, and so is the name of a zone other than UTC', () => {
    expect(errorOf(() => toJson('v', { locale: 'de' })).code).toBe('INVALID_OPTIONS');
    const at = (timeZone) =>
      createDataFrame([['2020-01-02']], 'v STRING', { timeZone }).select(dateFormat('v', 'HH z').alias('v'));
    expect(at('UTC').collect()).toEqual([{ v: '00 UTC' }]);
    expect(errorOf(() => at('Europe/Paris')).message).toMatch(/Use VV/);
  });
});
