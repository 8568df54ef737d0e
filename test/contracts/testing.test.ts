import { expect as jestExpect } from 'expect';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createDataFrame, Decimal } from '../../src/index.js';
import { assertDataFrameEqual, assertSchemaEqual, matchers, rowArbitrary } from '../../src/testing/index.js';
import { errorOf } from '../support/errors.js';

describe('assertSchemaEqual', () => {
  test.each([
    ['s STRUCT<a: INT NOT NULL>', 's STRUCT<a: INT>', { ignoreNullable: false }, {}],
    ['s ARRAY<STRUCT<a: INT, b: DATE>>', 's ARRAY<STRUCT<b: DATE, a: INT>>', {}, { ignoreColumnOrder: true }],
    ['s MAP<INT, STRUCT<a: INT>>', 't MAP<INT, STRUCT<b: INT>>', {}, { ignoreColumnName: true }],
  ])('tells %s from %s unless told not to', (actual, expected, strict, lenient) => {
    expect(errorOf(() => assertSchemaEqual(actual, expected, strict)).code).toBe('DIFFERENT_SCHEMA');
    assertSchemaEqual(actual, expected, lenient);
  });

  test('shows each difference by its path', () => {
    expect(
      errorOf(() => assertSchemaEqual('s STRUCT<n: DECIMAL(5,1)>, x INT', 's STRUCT<n: DECIMAL(5,2)>')).message,
    ).toBe('The schemas differ. From expected to actual:\n  ~ s.n: decimal(5,2) -> decimal(5,1)\n  + x: added, int');
  });
});

describe('assertDataFrameEqual', () => {
  const SCHEMA = 'id BIGINT, s STRUCT<w: ARRAY<DOUBLE>>';
  const frame = (...rows) =>
    createDataFrame(
      rows.map(([id, w]) => ({ id, s: { w: [w] } })),
      SCHEMA,
    );
  const differs = (...args) => errorOf(() => assertDataFrameEqual(...args));

  test('ignores the order of rows unless told not to, and counts repeats', () => {
    assertDataFrameEqual(frame([1, 1], [2, Number.NaN]), frame([2, Number.NaN], [1, 1]));
    expect(differs(frame([1, 1], [2, 2]), frame([2, 2], [1, 1]), { checkRowOrder: true }).code).toBe('DIFFERENT_ROWS');
    expect(differs(frame([1, 1], [1, 1], [2, 2]), frame([1, 1], [2, 2], [2, 2])).message).toContain(
      '1 of 3 rows differ',
    );
    expect(differs(frame(), frame([1, 1])).code).toBe('DIFFERENT_ROWS');
  });

  test('has a tolerance for floats and decimals at any depth, and none for integers or NaN', () => {
    assertDataFrameEqual(frame([1, 9.9999999], [1, 5]), frame([1, 5], [1, 10]));
    assertDataFrameEqual(frame([1, 1.05]), frame([1, 1]), { rtol: 0.1 });
    assertDataFrameEqual([{ d: new Decimal('1.000001') }], [{ d: new Decimal(1) }]);
    differs(frame([1, 1.05]), frame([1, 1]));
    differs(frame([1, Number.NaN]), frame([1, 1]));
    differs(frame([10_000_001, 1]), frame([10_000_000, 1]));
  });

  test('compares schemas between frames, and values alone with plain rows', () => {
    const [ints, longs] = ['n INT', 'n BIGINT'].map((schema) => createDataFrame([[1]], schema));
    expect(differs(ints, longs).code).toBe('DIFFERENT_SCHEMA');
    assertDataFrameEqual(ints, longs, { ignoreColumnType: true });
    assertDataFrameEqual(longs, [{ n: 1 }]);
    assertDataFrameEqual([[1]], longs.toArrow());
    differs(longs, [{ n: '1' }]);
    differs(longs, [{ n: 1, m: 2 }]);
  });

  test('marks the rows that differ, as many as asked for', () => {
    const [actual, expected] = [
      [1, 2, 3],
      [1, 5, 6],
    ].map((values) =>
      createDataFrame(
        values.map((n) => [n]),
        'n INT',
      ),
    );
    expect(differs(actual, expected).message).toBe(
      '2 of 3 rows differ.\nactual:\n  { n: 1 }\n! { n: 2 }\n! { n: 3 }\nexpected:\n  { n: 1 }\n! { n: 5 }\n! { n: 6 }',
    );
    expect(differs(actual, expected, { maxErrors: 1, showOnlyDiff: true, includeDiffRows: true })).toMatchObject({
      message: '2 of 3 rows differ.\nactual:\n! { n: 2 }\nexpected:\n! { n: 5 }',
      value: [[{ n: 2 }, { n: 5 }]],
    });
  });
});

describe.each([
  ['vitest', expect],
  ['Jest', jestExpect],
])('the matchers in %s', (_runner, check) => {
  check.extend(matchers);

  test('toConformTo shows the offending rows or columns', () => {
    check([{ id: '1' }]).toConformTo('id INT');
    check([{ id: 1.5 }]).not.toConformTo('id INT');
    check([{ id: 1.5 }]).toConformTo('id INT', { onLoss: 'allow' });
    expect(() => check([{ id: '1' }, { id: 'x' }]).toConformTo('id INT')).toThrow(
      'row 2: { id: "x" }\n  column id: "x" is not an INT.',
    );
    expect(() => check([{ di: 1 }]).toConformTo('id INT NOT NULL')).toThrow('Did you mean di?');
  });

  test('toBeCompatibleWith shows the diff', () => {
    check('id BIGINT').toBeCompatibleWith('id INT');
    expect(() => check('id BIGINT').toBeCompatibleWith('id INT', 'full')).toThrow('~ id: int -> bigint');
    expect(() => check('id BIGINT').not.toBeCompatibleWith('id INT')).toThrow('but it is');
  });
});

test('rowArbitrary reaches the ends of each type', () => {
  const rows = fc.sample(rowArbitrary('n TINYINT NOT NULL, v VARCHAR(3), d DATE'), { numRuns: 1500, seed: 1 });
  expect(rows.map(({ n }) => n)).toEqual(expect.arrayContaining([-128, 127, 0]));
  expect(rows.map(({ v }) => v)).toEqual(expect.arrayContaining(['', '😀😀😀', null]));
  expect(rows.map(({ d }) => d)).toEqual(expect.arrayContaining(['0001-01-01', '9999-12-31']));
  expect(rows.filter(({ n }) => n === null)).toEqual([]);
});

test("a matcher's column settings add to those of the contract", () => {
  const contract = { schema: 'id INT NOT NULL, n INT', policy: { columns: { id: { from: 'key' } } } };
  expect([{ key: 1, n: 1.5 }]).toConformTo(contract, { columns: { n: { onLoss: 'allow' } } });
});
