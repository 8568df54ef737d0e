import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../../src/columns/rows/decimals.js';
import { rowsOf } from '../../src/columns/rows-out.js';
import { reconcile, reconcileStream } from '../../src/reconcile/reconcile.js';
import { readLooseRows } from '../../src/rows/loose/read-rows.js';
import { py } from '../../src/rows/python/py.js';
import { originOf } from '../../src/types/origin.js';
import { parseSchema } from '../../src/types/parse.js';
import { simpleString } from '../../src/types/print.js';
import { batches } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';

const read = (rows, expected = 'unrelated INT') => readLooseRows(rows, parseSchema(expected));
const column = (values, type) =>
  read(
    values.map((a) => ({ a })),
    type && `a ${type}`,
  );
const valuesIn = (batch) => rowsOf(batch).map(({ a }) => a);
const flawsIn = ({ flaws = [] }) =>
  flaws.flatMap(({ code, indices, original }) => indices.map((index, nth) => [index, code, original(nth)]));

test('the schema describes what is there, with keys in the order first seen', () => {
  const batch = read([
    { z: 1, none: null, at: new Date(0) },
    { a: [1.5, 2], z: 2n, s: { x: true }, m: new Map([['k', Uint8Array.of(1)]]) },
  ]);
  expect(simpleString(batch.type)).toBe(
    'struct<z:bigint,none:void,at:timestamp,a:array<double>,s:struct<x:boolean>,m:map<string,binary>>',
  );
  expect(batch.type.fields.every(({ nullable }) => nullable)).toBe(true);
});

test('the expected schema settles what a value leaves open, whatever the case of its names', () => {
  const expected = 'tags MAP<STRING, INT>, span INTERVAL DAY, age INTERVAL YEAR, point STRUCT<x: INT>';
  const batch = read([{ TAGS: { k: 1 }, ' Span': 5, age: 3, point: [1, 2] }], expected);
  expect(simpleString(batch.type)).toBe(
    'struct<tags:map<string,bigint>,span:interval day to second,age:interval year to month,point:struct<x:bigint,_2:bigint>>',
  );
});

test('a row given as an array takes the expected names', () => {
  expect(rowsOf(read([['x'], ['y', true, 'more']], 'a STRING, b BOOLEAN'))).toEqual([
    { a: 'x', b: null, _3: null },
    { a: 'y', b: true, _3: 'more' },
  ]);
});

test('scalars of several kinds become text, and the field says so', () => {
  const batch = column([
    'x',
    1,
    1.5,
    true,
    2n ** 70n,
    new Decimal('1e-9'),
    new Date(1),
    py.date('2020-10-27'),
    Uint8Array.of(65),
  ]);
  expect(valuesIn(batch)).toEqual([
    'x',
    '1',
    '1.5',
    'true',
    '1180591620717411303424',
    '0.000000001',
    '1970-01-01T00:00:00.001Z',
    '2020-10-27',
    'A',
  ]);
  expect(originOf(batch.type.fields[0])).toEqual({ system: 'javascript', type: 'mixed' });
});

test('numbers get a type that holds them all', () => {
  const typeOf = (...values) => simpleString(column(values).type.fields[0].dataType);
  expect([
    typeOf(1, 2n ** 62n),
    typeOf(1n, 0.5),
    typeOf(2n ** 63n),
    typeOf(2n ** 62n, 0.25),
    typeOf(10n ** 38n),
    typeOf(new Decimal('1e-39')),
  ]).toEqual(['bigint', 'double', 'decimal(19,0)', 'decimal(21,2)', 'string', 'string']);
  expect(valuesIn(column([1, 1.5, new Decimal('1.25')], 'STRING'))).toEqual(['1', '1.5', '1.25']);
});

const numbers = fc.oneof(
  fc.integer({ min: -300, max: 300 }),
  fc.maxSafeInteger(),
  fc.double(),
  fc.integer().map((n) => n / 100),
  fc.bigInt(-(2n ** 130n), 2n ** 130n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n),
  fc
    .tuple(fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.integer({ min: -45, max: 20 }))
    .map(([n, e]) => new Decimal(`${n}e${e}`)),
);

test('what becomes of a number does not depend on the numbers beside it', () => {
  const targets = fc.constantFrom(
    'STRING',
    'TINYINT',
    'BIGINT',
    'DOUBLE',
    'FLOAT',
    'DECIMAL(38,6)',
    'DECIMAL(5,2)',
    'BOOLEAN',
    'TIMESTAMP',
  );
  fc.assert(
    fc.property(fc.array(numbers, { minLength: 2, maxLength: 4 }), targets, (values, type) => {
      const cast = (some) =>
        reconcile(
          some.map((a) => ({ a })),
          `a ${type}`,
          { onInvalid: 'null' },
        ).frame.collect();
      expect(cast(values)).toEqual(values.flatMap((value) => cast([value])));
    }),
    {
      examples: [
        [[-17_297_071.49, new Decimal(0)], 'TIMESTAMP'],
        [[-0.01, 10n ** 36n], 'BOOLEAN'],
      ],
    },
  );
});

test('collected rows reconcile to their own schema unchanged', () => {
  fc.assert(
    fc.property(batches(), (batch) => {
      const rows = rowsOf(batch);
      expect(reconcile(rows, batch.type, { onLoss: 'invalid', extra: 'fail' }).frame.collect()).toEqual(rows);
    }),
  );
});

test('a value that cannot be carried is a null with a flaw that keeps its text', () => {
  const cycle = { name: 'loop' };
  cycle.self = cycle;
  const batch = column([1, { x: [2n, 'y'] }, new Date(Number.NaN), () => 1, cycle, 'a\ud800'], 'INT');
  expect(valuesIn(batch)).toEqual([1n, null, null, null, null, null]);
  expect(flawsIn(batch.children[0]).sort()).toEqual([
    [1, 'CAST_INVALID_INPUT', '{"x":[2,"y"]}'],
    [2, 'CAST_INVALID_INPUT', 'Invalid Date'],
    [3, 'CAST_INVALID_INPUT', '[object Function]'],
    [4, 'LIMIT_EXCEEDED', '{"name":"loop","self":{"name":"loop","self":{…}}}'],
    [5, 'INVALID_UTF8_STRING', 'a\ud800'],
  ]);
});

test('the expected shape wins, even when no value has it', () => {
  expect(flawsIn(column(['x', { n: 1 }], 'STRUCT<n: INT>').children[0])).toEqual([[0, 'CAST_INVALID_INPUT', 'x']]);
  expect(flawsIn(column([[1]], 'INT').children[0])).toEqual([[0, 'CAST_INVALID_INPUT', '[1]']]);
});

test('a map with a null key, or with two keys of one value, is flawed', () => {
  const maps = [
    new Map([[null, 1]]),
    new Map([
      [1, 1],
      ['1', 2],
    ]),
    new Map([[2, 3]]),
  ];
  const batch = column(maps, 'MAP<STRING, INT>');
  expect(valuesIn(batch)).toEqual([null, null, new Map([['2', 3n]])]);
  expect(flawsIn(batch.children[0]).map(([, code]) => code)).toEqual(['NULL_MAP_KEY', 'DUPLICATED_MAP_KEY']);
});

test('no value makes the reader fail', () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withBoxedValues: true,
    withNullPrototype: true,
    withSparseArray: true,
    maxDepth: 2,
    maxKeys: 3,
  });
  const expected = fc.constantFrom(
    'a STRING',
    'a INT',
    'a BINARY',
    'a INTERVAL DAY',
    'a ARRAY<DOUBLE>',
    'a MAP<STRING, STRING>',
    'a STRUCT<x: DATE>',
    'b INT',
  );
  fc.assert(
    fc.property(fc.array(anything, { maxLength: 5 }), expected, (values, schema) => {
      expect(
        rowsOf(
          read(
            values.map((a) => ({ a })),
            schema,
          ),
        ),
      ).toHaveLength(values.length);
    }),
  );
});

test('rows that each bring a key of their own are refused before they fill the memory', () => {
  const rows = Array.from({ length: 30_000 }, (_, id) => ({ [`user${id}`]: 1 }));
  expect(errorOf(() => read(rows))).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('Use a map'),
  });
});

test('a row that is neither an object nor an array is an error', () => {
  expect(errorOf(() => read([{}, 'x'])).message).toBe(
    'row 2: the text "x" is not a row. Give an object, or an array with a value for each column.',
  );
});

const outcomeOf = (values, type, policy) =>
  reconcile(
    values.map((a) => ({ a })),
    `a ${type}`,
    { onInvalid: 'null', timeZone: 'Asia/Tokyo', ...policy },
  );

test('what becomes of any value does not depend on the kinds beside it', () => {
  const values = ['1', '2020', 1, 1.234, 20_200, true, new Date(0), Uint8Array.of(65), [1], { x: 1 }, { y: 2 }, null];
  values.push(new Decimal('1.5'), 2n ** 70n, py.date('2020-01-02'), Number.NaN);
  const spelled = {
    nullValues: ['1'],
    nanAsNull: true,
    columns: { a: { decimalSeparator: ',', groupSeparator: '.' } },
  };
  for (const type of ['STRING', 'INT', 'DOUBLE', 'BOOLEAN', 'DATE', 'TIMESTAMP', 'TIMESTAMP_NTZ', 'BINARY'])
    for (const policy of [{}, spelled]) {
      const together = outcomeOf(values, type, policy);
      const alone = values.map((value) => outcomeOf([value], type, policy));
      expect(together.frame.collect()).toEqual(alone.flatMap(({ frame }) => frame.collect()));
      for (const count of ['invalid', 'lost', 'markedNull'])
        expect(together.report.columns.a[count]).toBe(
          alone.reduce((sum, { report }) => sum + report.columns.a[count], 0),
        );
    }
});

test('separators and formats apply to text, and not to the numbers and dates among it', () => {
  const cast = (values, type, a) => outcomeOf(values, type, { columns: { a } }).frame.collect();
  expect(cast([1.234, '1.234'], 'DOUBLE', { groupSeparator: '.' })).toEqual([{ a: 1.234 }, { a: 1234 }]);
  expect(cast([new Date(0), '02/03/2020'], 'DATE', { format: 'dd/MM/yyyy' })).toEqual([
    { a: '1970-01-01' },
    { a: '2020-03-02' },
  ]);
});

test('an object or an array in a column of text is its JSON', () => {
  expect(
    outcomeOf([{ x: [2n ** 70n, Number.NaN], y: undefined }, [Uint8Array.of(255)]], 'STRING').frame.collect(),
  ).toEqual([{ a: '{"x":[1180591620717411303424,"NaN"]}' }, { a: '["/w=="]' }]);
});

test('a reject holds its row as it was given', () => {
  const row = { A: 1.5, b: 'x', c: 7, d: { q: 1 } };
  const { rejects } = reconcile([row, { a: '2', b: 1, d: { r: 2 }, e: 1 }], 'a INT, b INT', { onInvalid: 'reject' });
  expect(rejects[0].values).toEqual(row);
});

test('unexpected keys of any shapes are rescued as they were, kept, or counted', () => {
  const rows = [
    { x: 1, y: [1], z: 1 },
    { x: 's', y: { k: 1 }, z: 1.5 },
    { x: true, y: 3 },
  ];
  const under = (extra) => reconcile(rows, 'a INT', { extra });
  const valuesOf = (extra, name) => Array.from(under(extra).frame.collect(), (row) => row[name]);
  expect(valuesOf('rescue', '_rescued_data')).toEqual(rows.map((row) => JSON.stringify(row)));
  expect(valuesOf('keep', 'y')).toEqual(['[1]', '{"k":1}', '3']);
  expect(reconcile([{ a: 1, f: () => 1 }], 'a INT').report.columns.f.dropped).toBe(1);
});

test('a key may be spelled differently from row to row, and from batch to batch', async () => {
  const rows = [{ ID: 1 }, { id: 2 }, { Id: 3 }];
  const streamed = [];
  for await (const { frame } of reconcileStream(rows, 'id INT')) streamed.push(...frame.collect());
  expect(streamed).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }]);
  expect(reconcile(rows, 'id INT').frame.collect()).toEqual(streamed);
});

test('matched by position, a key takes the shape of the field at its position', () => {
  expect(reconcile([{ p: { k: 1 } }], 'a MAP<STRING, INT>', { match: 'position' }).frame.collect()).toEqual([
    { a: new Map([['k', 1]]) },
  ]);
});

test('a key that two fields take is not judged by one of them for both', () => {
  const policy = { onInvalid: 'null', columns: { text: { from: 'x' }, list: { from: 'x' } } };
  expect(reconcile([{ x: [1] }], 'list ARRAY<INT>, text STRING', policy).frame.collect()).toEqual([
    { list: [1], text: '[1]' },
  ]);
});

test('in a legacy cast a double is clamped and a bigint wraps, also side by side', () => {
  expect(outcomeOf([1e30, 2n ** 64n], 'INT', { casts: 'legacy' }).frame.collect()).toEqual([
    { a: 2 ** 31 - 1 },
    { a: 0 },
  ]);
});
