import { tableFromIPC, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf, columnOfCells } from '../../src/columns/cells.js';
import { withValidity } from '../../src/columns/column.js';
import { fromArrow } from '../../src/columns/from-arrow.js';
import { toArrowTable } from '../../src/columns/to-arrow.js';
import { fieldOf, INTEGER, STRING, structOf } from '../../src/types/nodes.js';
import { withOrigin } from '../../src/types/origin.js';
import { parseSchema } from '../../src/types/parse.js';
import { batches } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';

const throughIpc = (table) => fromArrow(tableFromIPC(tableToIPC(table)));

test('each Spark type has its Arrow type', () => {
  const types = {
    TINYINT: 'Int8',
    BIGINT: 'Int64',
    FLOAT: 'Float32',
    'DECIMAL(9,2)': 'Decimal[9e+2]',
    'CHAR(2)': 'Utf8',
    BINARY: 'Binary',
    DATE: 'Date32<DAY>',
    TIMESTAMP: 'Timestamp<MICROSECOND, UTC>',
    TIMESTAMP_NTZ: 'Timestamp<MICROSECOND>',
    'INTERVAL HOUR': 'Duration<MICROSECOND>',
    'INTERVAL YEAR': 'Interval<YEAR_MONTH>',
    VOID: 'Null',
    'ARRAY<BOOLEAN>': 'List<Bool>',
    'MAP<STRING, INT>': 'Map<{key:Utf8, value:Int32}>',
  };
  const table = toArrowTable(
    parseSchema(
      Object.keys(types)
        .map((type, i) => `c${i} ${type}`)
        .join(),
    ),
    [],
  );
  expect(table.schema.fields.map(({ type }) => String(type))).toEqual(Object.values(types));
  expect(table.numRows).toBe(0);
});

test("any batch survives the library's own IPC writer and reader", () => {
  fc.assert(
    fc.property(batches(), (batch) => {
      const back = throughIpc(toArrowTable(batch.type, [batch, batch]));
      expect(back.schema).toEqual(batch.type);
      expect(back.batches.flatMap(cellsOf)).toEqual([...cellsOf(batch), ...cellsOf(batch)]);
    }),
  );
});

test('field metadata and text lengths survive at any depth, and an origin does not', () => {
  const noted = fieldOf('n', INTEGER, true, JSON.parse('{"comment": "count", "__proto__": {"tags": [1, null]}}'));
  const sized = parseSchema('code CHAR(2), notes MAP<VARCHAR(3), ARRAY<INTERVAL DAY>>').fields;
  const schemaWith = (field) => structOf([fieldOf('outer', structOf([field])), ...sized]);
  const table = toArrowTable(schemaWith(withOrigin(noted, { system: 'arrow', type: 'uint16' })), []);
  expect(JSON.stringify(throughIpc(table).schema)).toBe(JSON.stringify(schemaWith(noted)));
  expect(table.schema.fields[0].type.children[0].metadata.get('comment')).toBe('count');
});

test('two columns of one name keep their own types', () => {
  const schema = structOf([fieldOf('a', INTEGER), fieldOf('a', STRING)]);
  const table = toArrowTable(schema, [columnOfCells(schema, [[1, 'x']])]);
  for (const data of [table, table.batches[0].slice(0)]) expect(fromArrow(data).schema).toEqual(schema);
  expect([0, 1].map((i) => table.getChildAt(i).get(0))).toEqual([1, 'x']);
});

test('nothing stays hidden under a null, and a NOT NULL field has no null even there', () => {
  const schema = parseSchema('text STRING, list ARRAY<INT>, spot STRUCT<x: INT NOT NULL, tags: ARRAY<INT>>');
  const batch = columnOfCells(schema, [
    ['hidden', [1, 2], [7, [8]]],
    ['a', [3], [9, []]],
  ]);
  const children = batch.children.map((column) => withValidity(column, Uint8Array.of(0b10)));
  const [text, list, spot] = toArrowTable(schema, [{ ...batch, children }]).batches[0].data.children;
  expect([[...text.valueOffsets], [...text.values]]).toEqual([[0, 0, 1], [0x61]]);
  expect([[...list.valueOffsets], [...list.children[0].values]]).toEqual([[0, 0, 1], [3]]);
  expect([spot.children[0].nullCount, [...spot.children[0].values]]).toEqual([0, [0, 9]]);
  expect(spot.children[1].children[0].length).toBe(0);
});

test('a null in a NOT NULL column is never passed off as a value', () => {
  const schema = parseSchema('spot STRUCT<x: INT NOT NULL>');
  const error = errorOf(() => toArrowTable(schema, [columnOfCells(schema, [[[null]]])]));
  expect(error).toMatchObject({ code: 'NOT_NULL_ASSERT_VIOLATION', path: 'spot.x' });
});
