import { describe, expect, test } from 'vitest';
import { toZod } from '../../src/contracts/zod/to-zod.js';
import {
  checkCompatibility,
  createDataFrame,
  Decimal,
  diff,
  parseSchema,
  plan,
  reconcile,
  toSparkSql,
} from '../../src/index.js';
import { reconcileFile } from '../../src/node/index.js';
import { remarksOf } from '../../src/reports/summary.js';
import { sandbox } from '../support/command.js';
import { errorOf } from '../support/errors.js';

const variants = (...values) =>
  createDataFrame(
    values.map((value) => [value]),
    'v VARIANT',
  );

function run(data, target, policy = {}) {
  const { frame, rejects, report } = reconcile(data, target, { onInvalid: 'reject', ...policy });
  const counts = Object.entries(report.columns).flatMap(([path, column]) =>
    Object.entries(column).flatMap(([counter, count]) =>
      typeof count === 'number' && count > 0 ? `${path} ${counter} ${count}` : [],
    ),
  );
  return {
    rows: frame.collect(),
    rejected: rejects.flatMap(({ errors }) => errors.map(({ column, code }) => `${column} ${code}`)),
    counts,
  };
}

describe('from a variant', () => {
  test('a single value is cast as its own type would be, and what changes is counted', () => {
    expect(run(variants(1, 2.5, '3', 'x', [4], 2n ** 40n), 'v INT')).toEqual({
      rows: [{ v: 1 }, { v: 2 }, { v: 3 }],
      rejected: Array(3).fill('v INVALID_VARIANT_CAST'),
      counts: ['v invalid 3', 'v lost 1'],
    });
  });

  test('a count that gives no plausible date is invalid, unless its epoch is stated', () => {
    const values = variants(1_700_000_000_000, '2023-11-14T22:13:20Z');
    expect(run(values, 'v TIMESTAMP').rejected).toEqual(['v INVALID_VARIANT_CAST']);
    expect(run(values, 'v TIMESTAMP', { columns: { v: { epoch: 'millis' } } }).rows).toEqual(
      Array(2).fill({ v: '2023-11-14T22:13:20Z' }),
    );
  });

  const objects = variants({ a: 1, b: ['27.10.2020'] }, { a: 2, A: 3, z: { y: 1 } }, { a: 'x' }, [1], {
    a: null,
    c: null,
  });
  const target = 'v STRUCT<a: INT, b: ARRAY<DATE>>';
  const columns = { 'v.b.element': { format: 'dd.MM.yyyy' } };

  test('a struct takes the keys of exactly its names, and the objects with others are counted', () => {
    const { rows, rejected, counts } = run(objects, target, { columns });
    expect(rows).toEqual([{ v: { a: 1, b: ['2020-10-27'] } }, { v: { a: 2, b: null } }, { v: { a: null, b: null } }]);
    expect(rejected).toEqual(['v.a INVALID_VARIANT_CAST', 'v INVALID_VARIANT_CAST']);
    expect(counts).toContain('v.* dropped 1');
  });

  test('extra rescues or refuses the other keys', () => {
    const { rows } = run(objects, target, { columns, extra: 'rescue' });
    expect(rows.map((row) => row._rescued_data)).toEqual([null, '{"v":{"A":3,"z":{"y":1}}}', null]);
    expect(run(objects, target, { columns, extra: 'fail' }).rejected).toContain(
      'v.* INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_STRUCT_FIELDS',
    );
  });

  test('a variant’s own null is a null, which NOT NULL refuses', () => {
    expect(
      run(variants([1], [null]), {
        type: 'struct',
        fields: [{ name: 'v', type: { type: 'array', elementType: 'integer', containsNull: false } }],
      }).rejected,
    ).toEqual(['v.element NOT_NULL_ASSERT_VIOLATION']);
  });
});

describe('to a variant', () => {
  test('rows and typed structs keep their shape', () => {
    const rows = [{ v: { a: [1, 'x'] } }, { v: 'text' }, { v: 2n ** 60n }, { v: null }];
    expect(run(rows, 'v VARIANT').rows).toEqual(rows);
    expect(run(createDataFrame([[[1, ['x']]]], 'v STRUCT<a: INT, b: ARRAY<STRING>>'), 'v VARIANT').rows).toEqual([
      { v: { a: 1, b: ['x'] } },
    ]);
  });

  test('text is a string, unless it is parsed', () => {
    const text = createDataFrame([['{"n": 12345678901234567890.123456789}']], 'v STRING');
    expect(run(text, 'v VARIANT').rows).toEqual(text.collect());
    expect(run(text, 'v VARIANT', { columns: { v: { parse: 'json' } } }).rows).toEqual([
      { v: { n: new Decimal('12345678901234567890.123456789') } },
    ]);
  });

  test('a JSON file keeps every digit, and what it cannot keep is counted', async () => {
    const values = [
      '[9007199254740993,0.1234567890123456789012345]',
      '1.5e300',
      '1.23456789012345678901e5',
      '{"a":1,"a":2}',
    ];
    const { path, read } = sandbox({ 'in.jsonl': values.map((value) => `{"v":${value}}\n`).join('') });
    const report = await reconcileFile(path('in.jsonl'), 'v VARIANT', {
      out: path('out.jsonl'),
      rejects: path('bad.jsonl'),
    });
    expect(read('out.jsonl')).toBe(
      [values[0], '1.5E300', '123456.78901234567'].map((value) => `{"v":${value}}\n`).join(''),
    );
    expect(report.columns.v).toMatchObject({ lost: 1, invalid: 1 });
    expect(read('bad.jsonl')).toContain('VARIANT_DUPLICATE_KEY');
  });
});

describe('TIME', () => {
  const texts = (...values) =>
    createDataFrame(
      values.map((value) => [value]),
      'v STRING',
    );

  test('is read as Spark casts it, or by a format, and cut digits are counted', () => {
    expect(run(texts('1:02 PM', '01:02:03.4567', '24:00'), 'v TIME(3)')).toEqual({
      rows: [{ v: '13:02:00' }, { v: '01:02:03.456' }],
      rejected: ['v CAST_INVALID_INPUT'],
      counts: ['v invalid 1', 'v lost 1'],
    });
    const { rows, rejected } = run(texts('0930', '9.30', '9:30'), 'v TIME', {
      columns: { v: { format: ['HHmm', 'H.mm'] } },
    });
    expect([rows, rejected]).toEqual([Array(2).fill({ v: '09:30:00' }), ['v CANNOT_PARSE_TIME']]);
  });

  test('takes bounds, and no epoch', () => {
    expect(run(texts('08:59', '09:00'), 'v TIME(0)', { columns: { v: { min: '09:00' } } }).rows).toEqual([
      { v: '09:00:00' },
    ]);
    expect(errorOf(() => plan('v STRING', 'v TIME', { columns: { v: { epoch: 'seconds' } } })).code).toBe(
      'INVALID_POLICY',
    );
  });

  test('is switched on in the SQL that needs it', () => {
    expect(toSparkSql(plan('v STRING', 'v TIME')).setup).toContain('SET spark.sql.timeType.enabled = true');
    expect(toSparkSql(plan('v STRING', 'v DATE')).setup).toEqual(["SET TIME ZONE 'UTC'"]);
  });
});

describe('collations', () => {
  const words = ['Ab', 'aB', 'ΟΔΟΣ', 'οδοσ', 'ab '].map((v) => ({ v }));
  const kept = (policy, type = 'STRING COLLATE UTF8_LCASE') => run(words, `v ${type}`, policy).rows.map(({ v }) => v);

  test('UTF8_LCASE ignores case in unique, in and checks', () => {
    expect(kept({ columns: { v: { unique: true } } })).toEqual(['Ab', 'ΟΔΟΣ', 'ab ']);
    expect(kept({ columns: { v: { in: ['AB', 'οδος'] } } }, 'VARCHAR(9) COLLATE UTF8_LCASE')).toEqual([
      'Ab',
      'aB',
      'ΟΔΟΣ',
      'οδοσ',
    ]);
    expect(kept({ checks: { c: "v < 'B' AND v LIKE 'A_' AND concat('x', v) = 'XAB'" } })).toEqual(['Ab', 'aB']);
    expect(kept({ columns: { v: { unique: true } } }, 'STRING')).toHaveLength(5);
  });

  test.each([
    { columns: { v: { unique: true } } },
    { columns: { v: { in: ['a'] } } },
    { checks: { c: "v = 'a'" } },
    { checks: { c: "v LIKE 'a'" } },
  ])('any other is refused by name: %j', (policy) => {
    expect(errorOf(() => kept(policy, 'STRING COLLATE de_CI')).message).toMatch(/the collation de_CI/);
  });

  test('a diff shows one that changes, and takes UTF8_BINARY for the default', () => {
    expect(diff('v STRING', 'v STRING COLLATE UNICODE')).toMatchObject([{ kind: 'type', grade: 'exact' }]);
    expect(diff('v STRING', 'v STRING COLLATE UTF8_BINARY')).toEqual([]);
  });
});

test('spatial columns are binary, with a note', () => {
  const json = { type: 'struct', fields: [{ name: 'g', type: 'geography(OGC:CRS84, SPHERICAL)' }] };
  for (const source of ['g GEOMETRY(4326)', json]) {
    expect(parseSchema(source).fields[0].dataType.kind).toBe('binary');
    expect(plan(source, 'g BINARY').steps[0].notes.join()).toMatch(/the reference system is lost/);
  }
});

test('compatibility and zod know both types', () => {
  const holds = (from, to) => checkCompatibility(`v ${from}`, `v ${to}`, 'backward').compatible;
  expect([
    holds('TIME(3)', 'TIME(6)'),
    holds('TIME(6)', 'TIME(3)'),
    holds('INT', 'VARIANT'),
    holds('VARIANT', 'INT'),
    holds('VARIANT', 'STRUCT<a: INT>'),
  ]).toEqual([true, false, true, false, false]);
  const row = toZod('v VARIANT NOT NULL, t TIME(0)');
  const fits = [
    { v: { a: [1n] }, t: '01:02:03' },
    { v: null, t: null },
    { v: 1, t: '01:02:03.5' },
  ].map((each) => row.safeParse(each).success);
  expect(fits).toEqual([true, false, false]);
});

test('the keys that a struct lacks are not offered as the source of one that it has', () => {
  const { report } = reconcile(variants({ b: 1 }), 'v STRUCT<a: INT>');
  expect(remarksOf(report)).toEqual([
    'Not in the source, so null or the default: v.a.',
    'Not in the target, so dropped: v.*.',
  ]);
});
