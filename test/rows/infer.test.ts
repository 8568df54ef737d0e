import { expect, test } from 'vitest';
import { Decimal } from '../../src/columns/rows/decimals.js';
import { createDataFrame } from '../../src/frame/create.js';
import { batchesOf } from '../../src/frame/data-frame.js';
import { py } from '../../src/rows/python/py.js';
import { StructField, StructType } from '../../src/types/constructors.js';
import { toDDL } from '../../src/types/print.js';
import { toSparkJson } from '../../src/types/spark-json.js';
import { attempt } from '../support/errors.js';
import { recorded } from '../support/fixtures.js';
import { fromPython } from '../support/python-values.js';
import { normalized, recordedOf } from '../support/recorded-cells.js';

/** Where we answer otherwise, each of which docs/reference/departures.md states. */
const DEPARTURES = {
  'column/int-beyond-long': { why: 'PySpark gives a silent null.', error: 'VALUE_OUT_OF_BOUNDS' },
  'column/dict-null-key': { why: 'PySpark leaks a Java exception.', error: 'NULL_MAP_KEY' },
  'rows/more-names': { why: 'PySpark leaks a Python exception.', error: 'AXIS_LENGTH_MISMATCH' },
  'pyspark.pandas/series-int-str': { why: 'PySpark leaks an Arrow exception.', error: 'CANNOT_MERGE_TYPE' },
  'rows/duplicate-names-two-rows': {
    why: 'PySpark merges one column with the other of its name.',
    schema: 'a BIGINT,a DOUBLE',
    rows: [
      ['1', '2.5'],
      ['3', '4.5'],
    ],
  },
  'schema/date/str 2020-10-27': { why: 'ISO text is how a row holds a date.', schema: 'a DATE', rows: [[18562]] },
};

const NUMPY_TYPES = { int8: 'byte', int16: 'short', int32: 'int', float32: 'float' };

function frameFor({ rows, schema, settings, via, astype = {} }) {
  const frame = createDataFrame(rows.map(fromPython), schema, {
    inference: via ? 'pandas' : 'pyspark',
    inferNestedDictAsStruct: String(settings['spark.sql.pyspark.inferNestedDictAsStruct.enabled']) === 'true',
    timestampType: settings['spark.sql.timestampType']?.toLowerCase(),
  });
  // pandas narrows a column before Spark sees it, so the column stays NOT NULL.
  const narrowed = frame.schema.fields.map((field) =>
    astype[field.name] ? StructField(field.name, NUMPY_TYPES[astype[field.name]], field.nullable) : field,
  );
  return Object.keys(astype).length > 0 ? frame.to(StructType(narrowed)) : frame;
}

/** Spark keeps a map's entries in no set order. */
function unordered(type, cell) {
  if (cell === null) return null;
  if (type.kind === 'struct') return cell.map((item, nth) => unordered(type.fields[nth].dataType, item));
  if (type.kind === 'array') return cell.map((item) => unordered(type.elementType, item));
  return type.kind === 'map' ? new Map(cell.map(([key, item]) => [key, unordered(type.valueType, item)])) : cell;
}

test('createDataFrame gives every recorded answer', () => {
  const cases = recorded('inference');
  expect(cases.length).toBeGreaterThan(100);
  for (const line of cases) {
    const departure = DEPARTURES[line.id];
    const frame = attempt(() => frameFor(line));
    if (frame.error || (departure ?? line).error) {
      expect.soft(frame.error, line.id).toBe((departure ?? line).error);
      continue;
    }
    const rows = batchesOf(frame).flatMap(recordedOf);
    if (departure) {
      expect.soft([toDDL(frame.schema), rows], line.id).toEqual([departure.schema, departure.rows]);
      continue;
    }
    const cells = (list) => list.map((row) => unordered(frame.schema, row));
    expect.soft(toSparkJson(frame.schema), line.id).toEqual(line.resultSchema);
    expect.soft(cells(rows), line.id).toEqual(cells(normalized(frame.schema, line.result)));
  }
});

const typesOf = (rows, settings) => toDDL(createDataFrame(rows, undefined, settings).schema);

test('numbers are longs while all are safe integers, and doubles otherwise', () => {
  expect(
    typesOf([
      { a: 1, b: 1, c: 2 ** 53, d: 1, e: [1, 2.5] },
      { b: 1.5, d: 2n },
    ]),
  ).toBe('a BIGINT,b DOUBLE,c DOUBLE,d BIGINT,e ARRAY<DOUBLE>');
  expect(typesOf([[py.float(93)], [4]])).toBe('_1 DOUBLE');
});

test('a Date follows timestampType', () => {
  const rows = [{ at: new Date('2020-10-27T01:02:03.004Z') }];
  expect(createDataFrame(rows).collect()).toEqual([{ at: '2020-10-27T01:02:03.004Z' }]);
  const local = createDataFrame(rows, undefined, { timestampType: 'timestamp_ntz' });
  expect(local.collect()).toEqual([{ at: '2020-10-27T01:02:03.004' }]);
});

test('an instance of a class is a struct, and a Map with other keys than text stays a map', () => {
  class Point {
    y = 2;
    x = 1.5;
  }
  expect(typesOf([{ p: new Point() }])).toBe('p STRUCT<x: DOUBLE, y: BIGINT>');
  expect(typesOf([{ m: new Map([[1, true]]) }], { inferNestedDictAsStruct: true })).toBe('m MAP<BIGINT, BOOLEAN>');
});

test('a column of mixed types names the row and the value', () => {
  expect(() => createDataFrame([2, 3, 'x'], undefined, { inference: 'pandas' })).toThrow(
    'row 3, column 0: the text "x" puts STRING beside BIGINT. Give values of one type, or use reconcile.',
  );
});

test('pandas inference keeps the order of keys, fits decimals, and takes NaN for null', () => {
  const rows = [
    { z: new Decimal('1.1'), n: 1.5, deep: { d: [py.decimal('10.50')] } },
    { z: new Decimal('2'), n: Number.NaN, deep: { d: [] } },
  ];
  expect(typesOf(rows, { inference: 'pandas' })).toBe(
    'z DECIMAL(2,1) NOT NULL,n DOUBLE,deep STRUCT<d: ARRAY<DECIMAL(4,2)>> NOT NULL',
  );
});

test('pandas inference widens integers beside a decimal', () => {
  expect(typesOf([10, py.decimal('1.5')], { inference: 'pandas' })).toBe('`0` DECIMAL(3,1) NOT NULL');
});

test("a scalar in a string column has Python's text, and a collection is refused", () => {
  const values = [py.float(1e20), 1e-5, py.decimal('1E+3'), py.timedelta(-172_795_000_000), new Date(1)];
  expect(
    createDataFrame(values, 'string')
      .collect()
      .map(({ value }) => value),
  ).toEqual(['1e+20', '1e-05', '1E+3', '-2 days, 0:00:05', '1970-01-01 00:00:00.001000+00:00']);
  expect(attempt(() => createDataFrame([[{ x: 1 }]], 'a STRING')).error).toBe('FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME');
});

test('a value that holds itself, a function and an invalid Date are errors', () => {
  const cycle = {};
  cycle.left = cycle.right = cycle;
  const codes = [cycle, () => 1, new Date(Number.NaN)].map((a) => attempt(() => createDataFrame([{ a }])).error);
  expect(codes).toEqual(['LIMIT_EXCEEDED', 'CANNOT_INFER_TYPE_FOR_FIELD', 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME']);
});

test('a tag refuses what it cannot stand for', () => {
  const calls = [
    () => py.float('1'),
    () => py.date('2021-02-29'),
    () => py.date('2020-10-27T01:02'),
    () => py.datetime('2020-10-27'),
    () => py.decimal('0x10'),
    () => py.timedelta(0.5),
  ];
  for (const call of calls) expect(attempt(call)).toEqual({ error: 'INVALID_ARGUMENT' });
});
