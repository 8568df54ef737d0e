import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cellsOf } from '../../src/columns/cells.js';
import { concatColumns } from '../../src/columns/gather.js';
import { createDataFrame } from '../../src/frame/create.js';
import { batchesOf, frameOf } from '../../src/frame/data-frame.js';
import { toDDL } from '../../src/types/index.js';
import { batches } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';

const cells = (frame) => cellsOf(concatColumns(frame.schema, batchesOf(frame)));
const tableOf = (rows, schema) => createDataFrame(rows, schema).toArrow();

describe('from rows', () => {
  test('types are inferred without a schema, and names may be given', () => {
    expect(createDataFrame([[1n, 'x']], ['id', 'name']).dtypes).toEqual([
      ['id', 'bigint'],
      ['name', 'string'],
    ]);
    expect(createDataFrame([{ at: { x: true } }], undefined, { inferNestedDictAsStruct: true }).dtypes).toEqual([
      ['at', 'struct<x:boolean>'],
    ]);
  });

  test('any iterable will do', () => {
    expect(createDataFrame(new Set([{ a: 1 }, { a: 2 }]), 'a int').count()).toBe(2);
  });

  test('rows round-trip through collect', () => {
    fc.assert(
      fc.property(batches(), (batch) => {
        expect(cells(createDataFrame(frameOf(batch.type, [batch]).collect(), batch.type))).toEqual(cellsOf(batch));
      }),
    );
  });

  test.each([
    [() => createDataFrame('orders.csv'), 'not "orders.csv"'],
    [() => createDataFrame({ a: [1] }), 'not an object'],
    [() => createDataFrame([{ a: 1 }], { ansi: false }), 'Settings come third'],
    [() => createDataFrame([[1]], [{ name: 'a' }]), 'Wrap fields in StructType'],
  ])('a slip in the arguments is named: %s', (make, advice) => {
    expect(errorOf(make).message).toContain(advice);
  });
});

describe('from Arrow', () => {
  test('a frame round-trips through toArrow, and any slice holds the same rows', () => {
    fc.assert(
      fc.property(batches(), fc.nat(9), (batch, start) => {
        const table = frameOf(batch.type, [batch]).toArrow();
        expect(cells(createDataFrame(table, batch.type))).toEqual(cellsOf(batch));
        fc.pre(start < batch.length);
        expect(cells(createDataFrame(table.slice(start), batch.type))).toEqual(cellsOf(batch).slice(start));
      }),
    );
  });

  test('a schema gives names, nullability and the types that Arrow cannot tell apart', () => {
    const table = tableOf(
      [['ab', 'ab', 7_200_000_000n, [1]]],
      'a string, b string, c interval day to second, d struct<x: int>',
    );
    const ddl = 'w CHAR(3) NOT NULL,x VARCHAR(2),y INTERVAL HOUR,z STRUCT<n: INT NOT NULL>';
    const frame = createDataFrame(table, ddl);
    expect([toDDL(frame.schema), frame.collect()]).toEqual([
      ddl,
      [{ w: 'ab ', x: 'ab', y: 7_200_000_000n, z: { n: 1 } }],
    ]);
  });

  test('names alone rename the columns', () => {
    expect(createDataFrame(tableOf([[1]], 'a int'), ['b']).collect()).toEqual([{ b: 1 }]);
    expect(errorOf(() => createDataFrame(tableOf([[1]], 'a int'), ['b', 'c'])).code).toBe('LENGTH_MISMATCH');
  });

  test('values are cast to the schema where none changes', () => {
    expect(createDataFrame(arrow.tableFromArrays({ n: Float64Array.of(1, 2) }), 'n int').collect()).toEqual([
      { n: 1 },
      { n: 2 },
    ]);
  });

  test.each([
    ['double', [1, 1.5], 'int', 'LOSSY_CAST'],
    ['int', [1, 300], 'tinyint', 'CAST_OVERFLOW'],
    ['string', ['ab', 'abc'], 'varchar(2)', 'EXCEED_LIMIT_LENGTH'],
    ['interval second', [0n, 1n], 'interval hour', 'LOSSY_CAST'],
    ['int', [1, null], 'int not null', 'NOT_NULL_ASSERT_VIOLATION'],
    [
      'array<struct<x: int>>',
      [[[1], null, [2]], [[null]]],
      'array<struct<x: int not null>>',
      'NOT_NULL_ASSERT_VIOLATION',
    ],
    ['map<string,int>', [{ 1: 1 }, { 1: 1, '01': 2 }], 'map<int,int>', 'DUPLICATED_MAP_KEY'],
  ])('%s %o as %s is refused at its row', (from, values, to, code) => {
    const table = tableOf(
      values.map((value) => [value]),
      `v ${from}`,
    );
    expect(errorOf(() => createDataFrame(table, `v ${to}`))).toMatchObject({ code, row: 2 });
  });

  test.each([
    ['a int', 'LENGTH_MISMATCH'],
    ['b int, a int', 'COLUMN_ORDER_MISMATCH'],
    ['a int, b array<int>', 'INVALID_COLUMN_OR_FIELD_DATA_TYPE'],
  ])('the schema %s is refused for columns a and b', (schema, code) => {
    expect(errorOf(() => createDataFrame(tableOf([], 'a int, b int'), schema)).code).toBe(code);
  });

  test('a nanosecond is never dropped in silence', () => {
    const data = arrow.makeData({ type: new arrow.TimestampNanosecond(), data: BigInt64Array.of(1000n, 1001n) });
    const table = new arrow.Table({ at: arrow.makeVector(data) });
    for (const schema of [undefined, 'at timestamp_ntz'])
      expect(errorOf(() => createDataFrame(table, schema))).toMatchObject({
        row: 2,
        path: 'at',
        message: expect.stringContaining('reconcile'),
      });
  });

  test('a null in a field that Arrow marks as not nullable needs a schema that allows it', () => {
    const [{ data }] = tableOf([[null]], 'a int').batches;
    const batch = new arrow.RecordBatch(new arrow.Schema([new arrow.Field('a', new arrow.Int32(), false)]), data);
    Object.assign(batch, { schema: new arrow.Schema([new arrow.Field('a', new arrow.Int32(), false)]) });
    expect(errorOf(() => createDataFrame(batch)).code).toBe('NOT_NULL_ASSERT_VIOLATION');
    expect(createDataFrame(batch, 'a int').collect()).toEqual([{ a: null }]);
  });
});
