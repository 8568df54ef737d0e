import { runInNewContext } from 'node:vm';
import { Decimal as PlainDecimal } from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf, columnOfCells } from '../../src/columns/cells.js';
import { sliceRows } from '../../src/columns/gather.js';
import { Decimal } from '../../src/columns/rows/decimals.js';
import { batchOfRows } from '../../src/columns/rows-in.js';
import { rowsOf, valueAt, valuesOf } from '../../src/columns/rows-out.js';
import { DATE, STRING, TIMESTAMP } from '../../src/types/nodes.js';
import { parseSchema } from '../../src/types/parse.js';
import { batches, cells, columns, dataTypes, decimalTypes } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';

const read = (rows, ddl, options) => rowsOf(batchOfRows(rows, parseSchema(ddl), options));
const readOne = (value, type, options) => read([[value]], `a ${type}`, options)[0].a;

test('rows read back as the batch that gave them', () => {
  fc.assert(
    fc.property(batches(), (batch) => {
      const options = { timeZone: 'Asia/Kolkata', refuseUnknownKeys: true };
      expect(cellsOf(batchOfRows(rowsOf(batch), batch.type, options))).toEqual(cellsOf(batch));
    }),
  );
});

test('one value, and the values of a slice, are those of the whole column', () => {
  fc.assert(
    fc.property(
      dataTypes().chain((type) => columns(type)),
      (column) => {
        const values = valuesOf(column);
        expect(values.map((_, index) => valueAt(column, index))).toEqual(values);
        expect(valuesOf(sliceRows(column, column.length >> 1, column.length))).toEqual(
          values.slice(column.length >> 1),
        );
      },
    ),
  );
});

test('a decimal is, limb for limb, what decimal.js makes of its text', () => {
  const everyday = (type) =>
    fc
      .tuple(fc.bigInt(-(10n ** 9n), 10n ** 9n), fc.nat(8))
      .map(([n, zeros]) => (n * 10n ** BigInt(zeros)) % 10n ** BigInt(type.precision));
  const drawn = decimalTypes.chain((type) =>
    fc.tuple(fc.constant(type), fc.array(fc.oneof(cells(type, false), everyday(type)))),
  );
  fc.assert(
    fc.property(drawn, ([type, units]) => {
      const expected = units.map((unit) => new Decimal(`${unit}e-${type.scale}`));
      expect(valuesOf(columnOfCells(type, units))).toEqual(expected);
      const schema = parseSchema(`a DECIMAL(${type.precision},${type.scale})`);
      const forms = [(d) => d, (d) => d.toString(), (d) => (d.eq(d.toNumber()) ? d.toNumber() : new PlainDecimal(d))];
      for (const form of forms)
        expect(
          cellsOf(
            batchOfRows(
              expected.map((d) => [form(d)]),
              schema,
            ).children[0],
          ),
        ).toEqual(units);
    }),
  );
});

test('decimals keep 38 digits through arithmetic, and are instances of the library class', () => {
  const largest = readOne('9'.repeat(38), 'DECIMAL(38,0)');
  expect(largest).toBeInstanceOf(PlainDecimal);
  expect(largest.times(largest).toString()).toBe(String((10n ** 38n - 1n) ** 2n));
});

test('the first and last dates and timestamps read back', () => {
  const schema = parseSchema('d DATE, t TIMESTAMP, n TIMESTAMP_NTZ');
  const ends = [
    [-(2 ** 31), -(2n ** 63n), -(2n ** 63n)],
    [2 ** 31 - 1, 2n ** 63n - 1n, 2n ** 63n - 1n],
    [-719_529, -1n, 1n],
  ];
  expect(cellsOf(batchOfRows(rowsOf(columnOfCells(schema, ends)), schema))).toEqual(ends);
});

test('Dates come on request, and read back in any zone', () => {
  const ddl = 'd DATE, t TIMESTAMP, n ARRAY<TIMESTAMP_NTZ>';
  const row = { d: '2020-10-27', t: '1969-12-31T23:59:59.999Z', n: ['2020-10-27T01:02:03'] };
  const dated = rowsOf(batchOfRows([row], parseSchema(ddl)), { dates: 'date' });
  expect(dated).toEqual([{ d: new Date('2020-10-27'), t: new Date(-1), n: [new Date('2020-10-27T01:02:03Z')] }]);
  expect(read(dated, ddl, { timeZone: 'America/New_York' })).toEqual([row]);
  expect(valuesOf(columnOfCells(TIMESTAMP, [-1n]), { dates: 'date' })).toEqual([new Date(-1)]);
  expect(() => valuesOf(columnOfCells(DATE, [2 ** 31 - 1]), { dates: 'date' })).toThrow('beyond the range of a Date');
});

test('text is decoded value by value, whatever bytes its neighbours hold', () => {
  const [lead, trail] = [Uint8Array.of(0xc3), Uint8Array.of(0xa9)];
  expect(valuesOf(columnOfCells(STRING, ['\ufeffé', '😀', 'a']))).toEqual(['\ufeffé', '😀', 'a']);
  expect(valuesOf(columnOfCells(STRING, [lead, trail, 'é']))).toEqual(['\ufffd', '\ufffd', 'é']);
});

test('text is stored alike whether or not it is all ASCII', () => {
  const texts = fc.array(
    fc.option(fc.oneof({ weight: 9, arbitrary: fc.string() }, fc.string({ unit: 'binary', maxLength: 2 }))),
    { maxLength: 5 },
  );
  fc.assert(
    fc.property(texts, (values) => {
      const [{ data, offsets }] = batchOfRows(
        values.map((value) => [value]),
        parseSchema('a STRING'),
      ).children;
      expect(columnOfCells(STRING, values)).toMatchObject({ data, offsets });
    }),
  );
  expect(errorOf(() => read([['\ud83d'], ['\ude00']], 'a STRING')).code).toBe('INVALID_UTF8_STRING');
});

test('__proto__ and constructor are names like any other', () => {
  const ddl = '__proto__ STRUCT<x: INT>, constructor INT, toString INT';
  const [first, second] = read([JSON.parse('{"__proto__": {"x": 1}, "constructor": 2}'), {}], ddl);
  expect(JSON.stringify([first, second])).toBe(
    '[{"__proto__":{"x":1},"constructor":2,"toString":null},{"__proto__":null,"constructor":null,"toString":null}]',
  );
  expect([first, second].map(Object.getPrototypeOf)).toEqual([Object.prototype, Object.prototype]);
});

test('a repeated name gets a number, and reads back', () => {
  const rows = read([[1, 2]], 'a INT, a INT');
  expect(rows).toEqual([{ a: 1, 'a (2)': 2 }]);
  expect(read(rows, 'a INT, a INT')).toEqual(rows);
});

test('the natural forms of a value are taken', () => {
  const zone = { timeZone: 'Europe/Paris' };
  expect(readOne(-(2 ** 53) + 1, 'BIGINT')).toBe(1n - 2n ** 53n);
  expect(readOne(7n, 'TINYINT')).toBe(7);
  expect([0.1, '-1.50', 12n, '1e2'].map((value) => String(readOne(value, 'DECIMAL(5,2)')))).toEqual([
    '0.1',
    '-1.5',
    '12',
    '100',
  ]);
  expect(readOne({ k: 1 }, 'MAP<STRING, INT>')).toEqual(new Map([['k', 1]]));
  expect(readOne(new Float32Array([0.5]), 'ARRAY<DOUBLE>')).toEqual([0.5]);
  expect(readOne('2020-07-01 12:00', 'TIMESTAMP', zone)).toBe('2020-07-01T10:00:00Z');
  expect(readOne('2020-07-01T12:00:00.5000000-03:30', 'TIMESTAMP', zone)).toBe('2020-07-01T15:30:00.500Z');
  expect(readOne(new Date('2020-07-01T00:00+02:00'), 'DATE', zone)).toBe('2020-07-01');
  expect(readOne('é', 'CHAR(3)')).toBe('é  ');
});

test('values of another realm and getters of a class are read', () => {
  const foreign = runInNewContext('({ t: new Date(0), b: Uint8Array.of(1), m: new Map([[1, 2]]) })');
  expect(read([foreign], 't TIMESTAMP, b BINARY, m MAP<INT, INT>')).toEqual([
    { t: '1970-01-01T00:00:00Z', b: Uint8Array.of(1), m: new Map([[1, 2]]) },
  ]);
  class Order {
    get id() {
      return 1;
    }
  }
  expect(read([new Order()], 'id INT, constructor INT')).toEqual([{ id: 1, constructor: null }]);
});

test('a value that would change is an error', () => {
  const WRONG = 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME';
  const cases = [
    [128, 'TINYINT', 'VALUE_OUT_OF_BOUNDS'],
    [2 ** 32, 'INT', 'VALUE_OUT_OF_BOUNDS'],
    [2n ** 63n, 'BIGINT', 'VALUE_OUT_OF_BOUNDS'],
    [1e40, 'FLOAT', 'VALUE_OUT_OF_BOUNDS'],
    [1000, 'DECIMAL(5,2)', 'NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION'],
    [new Decimal('1e9000000000'), 'DECIMAL(5,2)', 'NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION'],
    ['+294248-01-01T00:00Z', 'TIMESTAMP', 'VALUE_OUT_OF_BOUNDS'],
    ['abc', 'VARCHAR(2)', 'EXCEED_LIMIT_LENGTH'],
    ['\ud800', 'STRING', 'INVALID_UTF8_STRING'],
    [
      new Map([
        [1, 1],
        [1n, 2],
      ]),
      'MAP<INT, INT>',
      'DUPLICATED_MAP_KEY',
    ],
    [new Map([[null, 1]]), 'MAP<INT, INT>', 'FIELD_NOT_NULLABLE_WITH_NAME'],
    [[1, 2], 'STRUCT<x: INT>', 'FIELD_STRUCT_LENGTH_MISMATCH_WITH_NAME'],
    ...[
      [1.5, 'INT'],
      ['1', 'INT'],
      [2 ** 53, 'BIGINT'],
      [1, 'STRING'],
      [1, 'VOID'],
      [Symbol('x'), 'BOOLEAN'],
      [0.1 + 0.2, 'DECIMAL(5,2)'],
      [new Decimal('1.005'), 'DECIMAL(5,2)'],
      ['0x10', 'DECIMAL(5,2)'],
      ['2021-02-29', 'DATE'],
      [new Date(1), 'DATE'],
      [new Date(Number.NaN), 'TIMESTAMP'],
      ['2020-01-01T00:00:00.0000001Z', 'TIMESTAMP'],
      ['2020-01-01T00:00:00Z', 'TIMESTAMP_NTZ'],
      [1n, 'INTERVAL DAY'],
      [13, 'INTERVAL YEAR'],
      [new Date(0), 'STRUCT<x: INT>'],
    ].map((pair) => [...pair, WRONG]),
  ];
  for (const [value, type, code] of cases)
    expect.soft(errorOf(() => readOne(value, type)).code, `${String(value)} as ${type}`).toBe(code);
});

test('an error names the first row with a fault, its path and its value', () => {
  const rows = [{ id: 1, items: [] }, { id: 2, items: [{ n: 1 }, { n: 300 }] }, { id: 'x' }];
  expect(errorOf(() => read(rows, 'id INT, items ARRAY<STRUCT<n: TINYINT>>'))).toMatchObject({
    message: 'row 2, column items.element.n: the number 300 is beyond the range of TINYINT. Use a wider type.',
    row: 2,
    path: 'items.element.n',
    value: 300,
  });
  expect(errorOf(() => read([{ a: 1 }, null], 'a INT'))).toMatchObject({
    code: 'FIELD_DATA_TYPE_UNACCEPTABLE',
    row: 2,
  });
});

test('a NOT NULL field may be absent only under a null parent', () => {
  const ddl = 's STRUCT<x: INT NOT NULL>';
  expect(read([{ s: null }], ddl)).toEqual([{ s: null }]);
  expect(errorOf(() => read([{ s: null }, { s: {} }], ddl))).toMatchObject({
    code: 'FIELD_NOT_NULLABLE_WITH_NAME',
    row: 2,
    path: 's.x',
  });
});

test('a key that the schema lacks is ignored, or refused on request at any depth', () => {
  const rows = [{ s: { price: 1, gone: undefined } }, { s: { prise: 2 } }];
  expect(read(rows, 's STRUCT<price: INT>')).toEqual([{ s: { price: 1 } }, { s: { price: null } }]);
  const error = errorOf(() => read(rows, 's STRUCT<price: INT>', { refuseUnknownKeys: true }));
  expect(error).toMatchObject({
    code: 'SCHEMA_MISMATCH',
    row: 2,
    path: 's.prise',
    message: expect.stringContaining('Did you mean price?'),
  });
});

test('a row that is a Map may have a key of any kind beside its fields', () => {
  const row = new Map().set(Object.create(null), 1).set('a', 2);
  expect(rowsOf(batchOfRows([row], parseSchema('a INT')))).toEqual([{ a: 2 }]);
});
