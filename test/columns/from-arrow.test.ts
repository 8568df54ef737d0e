import { createRequire } from 'node:module';
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf } from '../../src/columns/cells.js';
import { fromArrow, isArrowData } from '../../src/columns/from-arrow.js';
import { toArrowTable } from '../../src/columns/to-arrow.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { originOf } from '../../src/types/origin.js';
import { batches } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';
import { flawsIn } from '../support/tables.js';

const { Field, makeData, vectorFromArray } = arrow;

function batchOfData(data, { nullable = true, metadata = undefined } = {}) {
  const fields = [new Field('v', data.type, nullable, metadata)];
  const rows = makeData({ type: new arrow.Struct(fields), length: data.length, children: [data] });
  return new arrow.RecordBatch(new arrow.Schema(fields), rows);
}

/** What one Arrow array becomes. */
function imported(array, options = {}) {
  const { schema, batches: parts } = fromArrow(batchOfData(array.data?.[0] ?? array, options));
  const [[field], [column]] = [schema.fields, parts[0].children];
  return {
    type: catalogString(field.dataType),
    cells: cellsOf(column),
    flaws: flawsIn(column),
    origin: originOf(field),
  };
}

const longs = (type, values) => makeData({ type, length: values.length, data: BigInt64Array.from(values) });

function decimals(precision, scale, bits, values) {
  const words = values.flatMap((value) =>
    Array.from({ length: bits / 32 }, (_, word) => Number(BigInt.asUintN(32, value >> BigInt(32 * word)))),
  );
  return makeData({
    type: new arrow.Decimal(scale, precision, bits),
    length: values.length,
    data: Uint32Array.from(words),
  });
}

test('tables and record batches are told from other values', () => {
  const table = arrow.tableFromArrays({ n: Int32Array.of(1) });
  expect([table, table.batches[0]].map(isArrowData)).toEqual([true, true]);
  expect([null, 'text', [], { schema: { fields: [] } }, table.schema].some(isArrowData)).toBe(false);
});

test('a table from another copy of the library is read', () => {
  const other = createRequire(import.meta.url)('apache-arrow');
  expect(other.Table).not.toBe(arrow.Table);
  const { schema, batches: parts } = fromArrow(other.tableFromArrays({ n: Int16Array.of(1, 2), word: ['a', 'b'] }));
  expect(catalogString(schema)).toBe('struct<n:smallint,word:string>');
  expect(parts.flatMap(cellsOf)).toEqual([
    [1, 'a'],
    [2, 'b'],
  ]);
});

test('values that are already in our layout are not copied', () => {
  const values = Float64Array.of(1, 2, 3);
  const [batch] = fromArrow(arrow.makeTable({ values }).slice(1)).batches;
  expect(batch.children[0].data.buffer).toBe(values.buffer);
});

test('any slice of any table gives just its rows', () => {
  fc.assert(
    fc.property(batches(), fc.nat(12), fc.nat(12), (batch, start, count) => {
      const slice = toArrowTable(batch.type, [batch]).slice(start, start + count);
      expect(fromArrow(slice).batches.flatMap(cellsOf)).toEqual(cellsOf(batch).slice(start, start + count));
    }),
  );
});

test('views, large layouts and fixed sizes are read as the plain type, also when sliced', () => {
  const item = new Field('item', new arrow.Int32(), true);
  const words = ['cut', 'short', null, 'more than twelve bytes', ''];
  const bytes = [[0, 0], [1, 2], null].map((values) => values && Uint8Array.from(values));
  const lists = [[0, 0], [1, null], null, [3, 4]];
  for (const [type, values, name] of [
    [new arrow.Utf8View(), words, 'string'],
    [new arrow.LargeUtf8(), words, 'string'],
    [new arrow.BinaryView(), bytes, 'binary'],
    [new arrow.LargeBinary(), bytes, 'binary'],
    [new arrow.FixedSizeBinary(2), bytes, 'binary'],
    [new arrow.LargeList(item), lists, 'array<int>'],
    [new arrow.FixedSizeList(2, item), lists, 'array<int>'],
    [new arrow.Dictionary(new arrow.Utf8(), new arrow.Uint8()), words, 'string'],
    [new arrow.Dictionary(new arrow.Float64(), new arrow.Int32()), [0, 1.5, null, 1.5], 'double'],
  ])
    expect(imported(vectorFromArray(values, type).slice(1))).toEqual({ type: name, cells: values.slice(1), flaws: [] });
});

test('unsigned integers and half floats widen to the next Spark type', () => {
  for (const [data, type, cells] of [
    [arrow.makeVector(Uint8Array.of(255)), 'smallint', [255]],
    [arrow.makeVector(Uint16Array.of(65_535)), 'int', [65_535]],
    [arrow.makeVector(Uint32Array.of(2 ** 32 - 1)), 'bigint', [2n ** 32n - 1n]],
    [arrow.makeVector(BigUint64Array.of(2n ** 64n - 1n)), 'decimal(20,0)', [2n ** 64n - 1n]],
    [
      makeData({ type: new arrow.Float16(), data: Uint16Array.of(0x7bff, 1, 0x8000, 0xfc00, 0x7e00) }),
      'float',
      [65_504, 2 ** -24, -0, -Infinity, NaN],
    ],
  ])
    expect(imported(data)).toMatchObject({ type, cells, flaws: [], origin: { system: 'arrow' } });
});

test('every count of seconds or milliseconds becomes exact microseconds, or is invalid', () => {
  const edges = [1000n, 1_000_000n].flatMap((by) =>
    [-1n, 0n, 1n].flatMap((step) => [2n ** 63n / by + step, -(2n ** 63n) / by + step]),
  );
  fc.assert(
    fc.property(fc.array(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })), fc.nat(63), (drawn, shift) => {
      const counts = [...edges, ...drawn.map((count) => count >> BigInt(shift))];
      for (const [type, factor] of [
        [new arrow.TimestampSecond(), 1_000_000n],
        [new arrow.DurationMillisecond(), 1000n],
      ]) {
        const expected = counts.map((count) =>
          BigInt.asIntN(64, count * factor) === count * factor ? count * factor : null,
        );
        const { cells, flaws, origin } = imported(longs(type, counts));
        expect(cells).toEqual(expected);
        expect(flaws.map(([, , row]) => row)).toEqual([...expected.keys()].filter((row) => expected[row] === null));
        expect(origin.limit).toBeDefined();
      }
    }),
  );
});

test('nanoseconds are dropped from a timestamp as from its text, and from a duration towards zero', () => {
  fc.assert(
    fc.property(fc.array(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })), (drawn) => {
      const counts = [-1n, -1000n, -1000n * 2n ** 32n - 1n, ...drawn];
      const down = (count) => (count - (((count % 1000n) + 1000n) % 1000n)) / 1000n;
      expect(imported(longs(new arrow.TimestampNanosecond(), counts)).cells).toEqual(counts.map(down));
      expect(imported(longs(new arrow.DurationNanosecond(), counts)).cells).toEqual(
        counts.map((count) => count / 1000n),
      );
    }),
  );
  expect(imported(longs(new arrow.TimestampNanosecond('Asia/Tokyo'), [1000n, -1n]))).toMatchObject({
    type: 'timestamp',
    flaws: [['loss', 'VALUE_CHANGED', 1, '1969-12-31T23:59:59.999999999Z']],
    origin: { type: 'timestamp[ns, tz=Asia/Tokyo]', loss: 'digits below the microsecond are dropped' },
  });
});

test('a date64 loses its time of day openly', () => {
  expect(imported(longs(new arrow.DateMillisecond(), [86_400_000n, -1n, 2n ** 62n]))).toMatchObject({
    cells: [1, -1, null],
    flaws: [
      ['invalid', 'DATETIME_OVERFLOW', 2, `${2n ** 62n} ms`],
      ['loss', 'VALUE_CHANGED', 1, '1969-12-31T23:59:59.999Z'],
    ],
  });
});

test('decimals of any width and scale keep their values, and one with too many digits is invalid', () => {
  expect(imported(decimals(7, 2, 32, [-7n]))).toMatchObject({ type: 'decimal(7,2)', cells: [-7n] });
  expect(imported(decimals(5, -2, 128, [-123n]))).toMatchObject({ type: 'decimal(7,0)', cells: [-12_300n] });
  expect(imported(decimals(2, 5, 64, [12n]))).toMatchObject({ type: 'decimal(5,5)', cells: [12n] });
  expect(imported(decimals(3, 1, 128, [-999n, -1000n])).flaws).toEqual([
    ['invalid', 'NUMERIC_VALUE_OUT_OF_RANGE', 1, '-100.0'],
  ]);
  const most = 10n ** 38n - 1n;
  expect(imported(decimals(50, 0, 256, [most, -most, most + 1n, 2n ** 128n])).cells).toEqual([most, -most, null, null]);
});

test('text that is not UTF-8 is invalid, even where two values together would be', () => {
  const data = makeData({
    type: new arrow.Utf8(),
    length: 3,
    valueOffsets: Int32Array.of(0, 1, 2, 4),
    data: Uint8Array.of(0xc3, 0xa9, 0xc3, 0xa9),
  });
  expect(imported(data)).toMatchObject({
    cells: [null, null, 'é'],
    flaws: [
      ['invalid', 'INVALID_UTF8_STRING', 0, '\\xc3'],
      ['invalid', 'INVALID_UTF8_STRING', 1, '\\xa9'],
    ],
  });
});

test('padding after the offsets and a stale null count change nothing', () => {
  const padded = makeData({
    type: new arrow.Utf8(),
    length: 2,
    valueOffsets: Int32Array.of(1, 2, 3, 0, 0),
    data: Buffer.from('xaby'),
  });
  expect(imported(padded).cells).toEqual(['a', 'b']);
  const stale = makeData({
    type: new arrow.Int8(),
    data: Int8Array.of(1, 2),
    nullBitmap: Uint8Array.of(0b01),
    nullCount: 0,
  });
  expect(imported(stale).cells).toEqual([1, null]);
});

test('buffers may end where only nulls follow', () => {
  expect(imported(vectorFromArray([null, null], new arrow.Bool())).cells).toEqual([null, null]);
  const columns = { long: [1, 2, 3], n: [1], word: ['a'], flag: [true] };
  const types = [new arrow.Int8(), new arrow.Int32(), new arrow.Utf8(), new arrow.Bool()];
  const uneven = Object.entries(columns).map(([name, values], i) => [name, vectorFromArray(values, types[i]).data[0]]);
  expect(cellsOf(fromArrow(new arrow.RecordBatch(Object.fromEntries(uneven))).batches[0])).toEqual([
    [1, 1, 'a', true],
    [2, null, null, null],
    [3, null, null, null],
  ]);
});

test('buffers that contradict each other are refused', () => {
  const text = (...offsets) =>
    makeData({ type: new arrow.Utf8(), length: 2, valueOffsets: Int32Array.from(offsets), data: Buffer.from('ab') });
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8());
  const astray = makeData({ type, data: Int8Array.of(1), dictionary: vectorFromArray(['a'], new arrow.Utf8()) });
  const short = makeData({ type: new arrow.Int32(), length: 2, data: Int32Array.of(1) });
  for (const data of [text(0, 1, 3), text(0, 2, 1), text(0, 1), astray, short])
    expect(errorOf(() => imported(data)).code).toBe('INVALID_ARROW_DATA');
});

test('two columns whose dictionaries share an id keep their own words', () => {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8(), 0);
  const table = new arrow.Table({ wind: vectorFromArray(['north'], type), sky: vectorFromArray(['clear'], type) });
  expect(fromArrow(table).batches.flatMap(cellsOf)).toEqual([['north', 'clear']]);
});

test("a dictionary's flaws fall on the rows that use them", () => {
  const nanos = new arrow.DurationNanosecond();
  const dictionary = new arrow.Vector([longs(nanos, [1000n]), longs(nanos, [1n, 2001n])]);
  const type = new arrow.Dictionary(nanos, new arrow.Int8());
  const data = makeData({ type, data: Int8Array.of(2, 0, 1, 2), nullBitmap: Uint8Array.of(0b1011), dictionary });
  expect(imported(data)).toMatchObject({
    cells: [2n, 1n, null, 2n],
    flaws: [0, 3].map((row) => ['loss', 'VALUE_CHANGED', row, '2001 ns']),
  });
});

test('a null in a field that is not nullable is a flaw, but nothing under a null parent is', () => {
  expect(imported(vectorFromArray([1, null], new arrow.Int32()), { nullable: false }).flaws).toEqual([
    ['invalid', 'NOT_NULL_ASSERT_VIOLATION', 1, 'null'],
  ]);
  const children = [
    vectorFromArray([1, null], new arrow.Int32()).data[0],
    longs(new arrow.TimestampSecond(), [0n, 2n ** 62n]),
  ];
  const type = new arrow.Struct(children.map((child, i) => new Field(`f${i}`, child.type, false)));
  const hidden = makeData({ type, length: 2, children, nullBitmap: Uint8Array.of(0b01) });
  expect(imported(hidden)).toMatchObject({ cells: [[1, 0n], null], flaws: [] });
});

test("the loss in a list's elements is told of the field that holds it", () => {
  const list = new arrow.List(new Field('item', new arrow.TimestampNanosecond(), true));
  const [field] = fromArrow(new arrow.Table(new arrow.Schema([new Field('times', list)]))).schema.fields;
  expect(originOf(field)).toMatchObject({ type: 'list<timestamp[ns]>', loss: expect.any(String) });
});

test('a length that metadata claims for text is checked', () => {
  const metadata = new Map([['schemacast.type', 'varchar(2)']]);
  expect(imported(vectorFromArray(['éé', 'abc'], new arrow.Utf8()), { metadata })).toMatchObject({
    type: 'varchar(2)',
    flaws: [['invalid', 'EXCEED_LIMIT_LENGTH', 1, 'abc']],
  });
});
