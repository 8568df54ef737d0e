import { describe, expect, test } from 'vitest';
import {
  createDataFrame,
  LongType,
  reconcile,
  reconcileStream,
  StructField,
  StructType,
  toDDL,
} from '../../src/index.js';
import { errorOf } from '../support/errors.js';

const plain = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, item) =>
      item instanceof Map ? [...item] : typeof item === 'bigint' ? `${item}n` : item,
    ),
  );
const rowsOf = (...args) => plain(reconcile(...args).frame.collect());

/** What becomes of each value of one column: its result, or the code under which its row is rejected. */
function fates(from, to, values, policy = {}) {
  const source = createDataFrame(
    values.map((value) => [value]),
    `v ${from}`,
  );
  const { frame, rejects } = reconcile(source, `v ${to}`, { onInvalid: 'reject', ...policy });
  const written = plain(frame.collect());
  return values.map((_, at) => rejects.find(({ row }) => row === at + 1)?.errors[0].code ?? written.shift().v);
}

describe('an invalid value', () => {
  const rows = [
    { id: '1', n: '5' },
    { id: 'x', n: '999' },
    { id: '3', n: 'y' },
  ];

  test('stops the run by default, naming its row, column and value', () => {
    const error = errorOf(() => reconcile(rows, 'id INT, n TINYINT'));
    expect(error).toMatchObject({ code: 'CAST_INVALID_INPUT', row: 2, path: 'id', value: 'x' });
    expect(error.message).toMatch(/^row 2, column id: "x" is not an INT\./);
  });

  test('sets its row aside with every error and the original values', () => {
    const { frame, rejects, report } = reconcile(rows, 'id INT, n TINYINT', { onInvalid: 'reject' });
    expect(frame.collect()).toEqual([{ id: 1, n: 5 }]);
    expect(rejects.map(({ row, values, errors }) => [row, values, errors.map(({ column }) => column)])).toEqual([
      [2, rows[1], ['id', 'n']],
      [3, rows[2], ['n']],
    ]);
    expect(report.rows).toEqual({ read: 3, written: 1, rejected: 2 });
    expect(report.columns.n).toMatchObject({
      invalid: 2,
      examples: [
        { row: 2, value: '999' },
        { row: 3, value: 'y' },
      ],
    });
  });

  test('becomes null on request, but never in a NOT NULL field', () => {
    const { frame, report } = reconcile(rows, 'id INT NOT NULL, n TINYINT', { onInvalid: 'null' });
    expect(frame.collect()).toEqual([
      { id: 1, n: 5 },
      { id: 3, n: null },
    ]);
    expect(report.columns.n).toMatchObject({ invalid: 2, nulled: 1 });
  });

  test("follows its column's own policy", () => {
    const policy = { onInvalid: 'reject', columns: { n: { onInvalid: 'fail' } } };
    expect(errorOf(() => reconcile(rows, 'id INT, n TINYINT', policy))).toMatchObject({ row: 2, path: 'n' });
  });

  test.each([
    [1, false],
    [2, true],
    [0, false],
    [0.5, false],
    ['70%', true],
  ])('counts against maxRejects %s', (maxRejects, passes) => {
    const run = () => reconcile(rows, 'id INT, n TINYINT', { onInvalid: 'reject', maxRejects });
    if (passes) expect(run().rejects).toHaveLength(2);
    else expect(errorOf(run).code).toBe('TOO_MANY_REJECTS');
  });

  test('is explained in every one of many rows', () => {
    const many = Array.from({ length: 1500 }, (_, at) => ({
      a: at % 3 ? `a${at}` : '1',
      b: at % 2 ? [`b${at}`, 'z'] : [],
    }));
    const { rejects } = reconcile(many, 'a INT, b ARRAY<INT>', { onInvalid: 'reject' });
    const expected = many
      .map(({ a, b }, at) => [at + 1, [...(a === '1' ? [] : [a]), ...b]])
      .filter(([, bad]) => bad.length > 0);
    expect(rejects.map(({ row, errors }) => [row, errors.map(({ value }) => value)])).toEqual(expected);
  });
});

describe("values that differ from Spark's cast", () => {
  test('a zero fraction fits an integer', () => {
    expect(fates('STRING', 'INT', ['1.0', '-2.00', '8.9'])).toEqual([1, -2, 'CAST_INVALID_INPUT']);
  });

  test('what Spark corrupts is invalid', () => {
    expect(fates('DOUBLE', 'DECIMAL(5,2)', [Number.NaN])).toEqual(['CAST_INVALID_INPUT']);
    expect(fates('DOUBLE', 'BIGINT', [2 ** 63])).toEqual(['CAST_OVERFLOW']);
    expect(fates('DOUBLE', 'FLOAT', [1e300])).toEqual(['CAST_OVERFLOW']);
    expect(fates('BIGINT', 'TIMESTAMP', [2n ** 62n])).toEqual(['CAST_OVERFLOW']);
    expect(fates('BINARY', 'STRING', [Uint8Array.of(0xff), Uint8Array.of(0x61)])).toEqual(['INVALID_UTF8_STRING', 'a']);
  });

  test('text that is no integer is told apart by its cure', () => {
    const { rejects } = reconcile([{ v: '40000' }, { v: '8.9' }], 'v SMALLINT', { onInvalid: 'reject' });
    expect(rejects.map(({ errors }) => errors[0].message)).toEqual([
      '"40000" is out of the range of a SMALLINT. Choose a wider type.',
      '"8.9" is not a SMALLINT. To keep a fraction or an exponent, choose a DECIMAL or a DOUBLE.',
    ]);
  });

  test('lengths and NOT NULL are checked', () => {
    expect(fates('STRING', 'VARCHAR(2) NOT NULL', ['äö', 'abc', null])).toEqual([
      'äö',
      'EXCEED_LIMIT_LENGTH',
      'NOT_NULL_ASSERT_VIOLATION',
    ]);
  });
});

describe('a loss', () => {
  const rows = [{ v: '1.005' }, { v: '2.50' }];

  test('is counted and shown by default, and only counted when allowed', () => {
    expect(reconcile(rows, 'v DECIMAL(5,2)').report.columns.v).toMatchObject({
      lost: 1,
      examples: [{ message: '"1.005" became 1.01 as a DECIMAL(5,2).' }],
    });
    expect(reconcile(rows, 'v DECIMAL(5,2)', { onLoss: 'allow' }).report.columns.v).toMatchObject({
      lost: 1,
      examples: [],
    });
  });

  test.each([
    ['DOUBLE', 'INT', [8.9, 8], 8],
    ['BIGINT', 'DOUBLE', [2n ** 53n + 1n, 2n ** 53n], 2 ** 53],
    ['TIMESTAMP_NTZ', 'DATE', ['2020-01-02T03:00:00', '2020-01-02T00:00:00'], '2020-01-02'],
    ['DOUBLE', 'DECIMAL(5,1)', [0.15, 0.1], '0.1'],
  ])('from %s to %s is invalid on request', (from, to, values, kept) => {
    expect(fates(from, to, values, { onLoss: 'invalid' })).toEqual(['VALUE_CHANGED', kept]);
  });

  test('includes what a legacy cast wraps', () => {
    const { frame, report } = reconcile([{ v: 3_000_000_000n }], 'v INT', { casts: 'legacy' });
    expect([frame.collect(), report.columns.v.lost]).toEqual([[{ v: -1294967296 }], 1]);
  });
});

describe('columns', () => {
  const rows = [{ ' Order-ID': 1, extra: 'x', s: { a: 1, z: [2] } }];

  test('are matched by name, loosely or by position', () => {
    expect(rowsOf(rows, '`order-id` INT, order_id INT')).toEqual([{ 'order-id': 1, order_id: null }]);
    expect(rowsOf(rows, 'order_id INT', { match: 'loose' })).toEqual([{ order_id: 1 }]);
    expect(rowsOf(rows, 'p INT, q STRING', { match: 'position' })).toEqual([{ p: 1, q: 'x' }]);
    expect(rowsOf(rows, 'EXTRA STRING', { match: 'exact' })).toEqual([{ EXTRA: null }]);
  });

  test('are renamed and given defaults at any depth', () => {
    const columns = { t: { from: 's' }, 't.b': { from: 'a' }, 't.c': { default: '2020-01-02' } };
    expect(rowsOf(rows, 't STRUCT<b: INT, c: DATE NOT NULL>', { columns })).toEqual([{ t: { b: 1, c: '2020-01-02' } }]);
  });

  test('that are missing fail on request', () => {
    expect(errorOf(() => reconcile(rows, 'other INT', { missing: 'fail' })).code).toBe('UNRESOLVED_COLUMN');
  });

  test('that are extra are counted when dropped, or else kept or rescued', () => {
    const target = '`order-id` INT, s STRUCT<a: INT>';
    expect(reconcile(rows, target).report.columns).toMatchObject({ extra: { dropped: 1 }, 's.z': { dropped: 1 } });
    expect(toDDL(reconcile(rows, target, { extra: 'keep' }).frame.schema)).toMatch(
      /s STRUCT<a: INT, z: ARRAY<\w+>>,extra STRING$/,
    );
    expect(JSON.parse(rowsOf(rows, target, { extra: 'rescue' })[0]._rescued_data)).toEqual({
      extra: 'x',
      s: { z: [2] },
    });
  });

  test('may be named __proto__', () => {
    const { frame, report } = reconcile([JSON.parse('{"__proto__":"1"}')], '__proto__ INT');
    expect([Object.entries(frame.collect()[0]), Object.keys(report.columns)]).toEqual([
      [['__proto__', 1]],
      ['__proto__'],
    ]);
  });
});

describe('nested values', () => {
  test('are nulled or rejected where they stand', () => {
    const rows = [{ m: { a: [{ n: '1' }, { n: 'x' }] } }];
    const target = 'm MAP<STRING, ARRAY<STRUCT<n: INT>>>';
    expect(rowsOf(rows, target, { onInvalid: 'null' })).toEqual([{ m: [['a', [{ n: 1 }, { n: null }]]] }]);
    expect(reconcile(rows, target, { onInvalid: 'reject' }).rejects[0].errors[0].column).toBe('m.value.element.n');
  });

  test('under a null parent break no NOT NULL', () => {
    expect(rowsOf([{ s: null }, { s: { n: 1 } }], 's STRUCT<n: INT NOT NULL>')).toEqual([{ s: null }, { s: { n: 1 } }]);
  });

  test('may not end with one key twice', () => {
    const maps = [
      new Map([
        ['1', 1],
        ['01', 2],
      ]),
      new Map([
        ['1', 1],
        ['2', 2],
      ]),
    ];
    expect(fates('MAP<STRING, INT>', 'MAP<INT, INT>', maps)).toEqual([
      'DUPLICATED_MAP_KEY',
      [
        [1, 1],
        [2, 2],
      ],
    ]);
  });
});

test('null markers, NaN, zones, patterns and separators are read as the policy says', () => {
  const rows = [{ a: 'NA', b: Number.NaN, c: '01/07/2021 12:00', d: '1.234,5', e: '3 März 2020', f: '$1,000' }];
  const { frame, report } = reconcile(rows, 'a INT, b INT, c TIMESTAMP, d DOUBLE, e DATE, f INT', {
    nullValues: ['NA'],
    nanAsNull: true,
    columns: {
      c: { format: 'dd/MM/yyyy HH:mm', timeZone: 'Europe/Paris' },
      d: { decimalSeparator: ',', groupSeparator: '.' },
      e: { format: 'd MMMM yyyy', locale: 'de' },
      f: { format: '$9,999' },
    },
  });
  expect(frame.collect()).toEqual([
    { a: null, b: null, c: '2021-07-01T10:00:00Z', d: 1234.5, e: '2020-03-03', f: 1000 },
  ]);
  expect([report.columns.a.markedNull, report.columns.b.markedNull]).toEqual([1, 1]);
});

test('no rows conform to any schema, and the result has its type', () => {
  const { frame } = reconcile([], StructType([StructField('id', LongType(), false)]));
  expect([toDDL(frame.schema), frame.count()]).toEqual(['id BIGINT NOT NULL', 0]);
});

test('a stream numbers its rows throughout, and remembers keys that a batch lacks', async () => {
  const seen = [];
  for await (const { frame, rejects, report } of reconcileStream(
    [[{ id: 1, n: 1 }], [{ n: 2 }], { id: 3 }],
    'id INT NOT NULL',
    { onInvalid: 'reject' },
  ))
    seen.push([frame.count(), rejects.map(({ row }) => row), report.rows.read]);
  expect(seen).toEqual([
    [1, [], 1],
    [0, [2], 2],
    [1, [], 3],
  ]);
});
