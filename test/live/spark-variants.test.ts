// VARIANT, TIME, collations and the conversion functions against live Spark and DuckDB.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cellsOf } from '../../src/columns/cells.js';
import { batchesOf } from '../../src/frame/data-frame.js';
import { createDataFrame, Decimal, parseSchema, toDDL } from '../../src/index.js';
import { readFrames, readSchema, writeFrames } from '../../src/node/index.js';
import { literal } from '../../src/sql/text.js';
import { record } from '../../tools/recorder/run.js';
import { castDifferences } from '../casts/replay.js';
import { conversionDifferences } from '../frame/replay-conversions.js';
import { sandbox } from '../support/command.js';
import { parseLines } from '../support/fixtures.js';
import { seed } from '../support/seed.js';
import { spark } from './environment.js';
import { embedded, load, onSpark, prepared } from './plans/compare.js';
import { SMALL_AND_LOCAL, sqlSession } from './sql-session.js';

test(`newly drawn casts and calls give Spark's answers (seed ${seed})`, () => {
  // The recorder keeps seed 1 for the fixtures.
  const files = record({ script: 'record_conversions.py', args: ['--seed', String(seed + 1)] });
  const [casts, calls] = [files['variant-time-casts'], files.conversions].map(parseLines);
  expect(Math.min(casts.length, calls.length)).toBeGreaterThan(150);
  expect([...casts.flatMap(castDifferences), ...calls.flatMap(conversionDifferences)]).toEqual([]);
});

const SCALARS = [
  0,
  1,
  300,
  2n ** 53n + 1n,
  1_700_000_000_000,
  2.5,
  new Decimal('0.1234567890123456789'),
  1e300,
  true,
  new Date(1500),
];
const STRINGS = [
  '7',
  '1.0',
  '1.255',
  'x',
  'true',
  '2020-10-27',
  '2020-10-27 01:02:03.5',
  '01:02:03.5',
  Uint8Array.of(0xff),
];
const NESTED = [
  { a: 1, b: ['x', 2, null] },
  { a: '2.5', A: 1, z: { y: 'é"' } },
  { b: {}, c: null },
  { a: null },
  [1, 'x', null],
  [],
  'x',
  null,
];

function planCase(name, source, target, rows, policy = {}) {
  const [batch] = batchesOf(createDataFrame(rows, source));
  return {
    name,
    source: batch.type,
    target: parseSchema(target),
    rows: cellsOf(batch),
    policy: { onInvalid: 'null', ...policy },
  };
}

/** One source column, read into a column of each type. */
function fanOut(name, source, types, values, policy = {}) {
  const columns = Object.fromEntries(types.map((_, at) => [`c${at}`, { from: 'v' }]));
  return planCase(
    name,
    `v ${source}`,
    types.map((type, at) => `c${at} ${type}`).join(),
    values.map((value) => [value]),
    { columns, ...policy },
  );
}

const WORDS = ['Ab', 'aB', 'ΟΔΟΣ', 'οδοσ', 'İ', 'i̇', 'ab ', 'NULL', 'null', 'zz', null].map((word) => [word, [word]]);
const PLAN_CASES = [
  fanOut(
    'variants to numbers',
    'VARIANT',
    ['BOOLEAN', 'TINYINT', 'FLOAT', 'DECIMAL(5,2)'],
    [...SCALARS, ...STRINGS, [1], null],
  ),
  fanOut(
    'variants to text and times',
    'VARIANT',
    ['VARCHAR(5)', 'DATE', 'TIMESTAMP', 'TIME(0)', 'VARIANT'],
    [...SCALARS, ...STRINGS, [1], null],
  ),
  fanOut(
    'variants to nested types',
    'VARIANT',
    ['STRUCT<a: BIGINT NOT NULL, b: ARRAY<STRING>>', 'ARRAY<STRING>', 'MAP<STRING, VARIANT>'],
    NESTED,
  ),
  planCase(
    'rescued keys',
    'v VARIANT',
    'v STRUCT<a: STRING>',
    NESTED.map((value) => [value]),
    { extra: 'rescue' },
  ),
  planCase(
    'to variants',
    'a INT, s STRUCT<x: ARRAY<DATE>, m: MAP<STRING, DOUBLE>>',
    'a VARIANT, s VARIANT, t TIME',
    [
      [1, [['2020-10-27', null], { k: 0.5 }]],
      [null, null],
    ],
    { columns: { t: { default: '01:02:03.5' } } },
  ),
  fanOut(
    'text to times',
    'STRING',
    ['TIME(0)', 'TIME(9)'],
    ['1:02 PM', '01:02:03.50', '01:02:03.1234567891', '24:00', '', null],
  ),
  fanOut(
    'from times',
    'TIME(9)',
    ['TIME(3)', 'STRING', 'TINYINT', 'DECIMAL(6,2)'],
    ['00:00:01', '00:00:01.005', '23:59:59.999999999', null],
  ),
  fanOut(
    'timestamps to times',
    'TIMESTAMP',
    ['TIME(3)'],
    ['1970-01-01T01:02:03.5Z', '1970-01-01T01:02:03.0005Z', '2020-10-27T01:02:03Z'],
    { timeZone: 'Asia/Kolkata' },
  ),
  planCase(
    'rules under UTF8_LCASE',
    'v STRING, l ARRAY<STRING COLLATE UTF8_LCASE>',
    'v STRING COLLATE UTF8_LCASE, l ARRAY<STRING>',
    WORDS,
    {
      onInvalid: 'reject',
      nullValues: ['NULL'],
      columns: { v: { unique: true, in: ['AB', 'οδος', 'İ', 'Ab ', 'Null'] } },
      checks: { c: { condition: "v < 'B' AND v LIKE 'A_' AND concat('x', v) = 'XAB'", onViolation: 'warn' } },
    },
  ),
];

describe('in one session', () => {
  let session: ReturnType<typeof sqlSession>;
  beforeAll(() => {
    session = sqlSession(spark(), () => ({ 'spark.sql.timeType.enabled': 'true' }));
  });
  afterAll(() => session.stop());

  test.each(PLAN_CASES)('$name: the same rows, rejects and counts on Spark', async (each) => {
    const ready = prepared(each);
    await load(session, ready);
    // `unique` shuffles the rows.
    const sorted = (result) => ({ ...result, accepted: result.accepted.toSorted() });
    expect(sorted(await onSpark(session, ready))).toEqual(sorted(embedded(ready)));
  });

  test('Spark and DuckDB read our variants, and we read theirs', async () => {
    const values = Array.from({ length: 30 }, (_, n) => ({
      id: n,
      tags: [`t${n}`, n % 7 ? 'x' : 1],
      user: n % 5 ? { name: 'Zoë', score: n + 0.5 } : null,
      ...(n % 3 === 0 && { [`k${n}`]: true }),
    }));
    const documents = [...values, [1, 2], 'text'];
    const path = (name) => join(session.folder, name);
    const rows = documents.map((v, n) => [n, v, '13:45:07.250']);
    await writeFrames(path('ours.parquet'), createDataFrame(rows, 'n INT, v VARIANT, t TIME(3)'));

    const ours = await session.run(
      `SELECT to_json(v), string(t), typeof(v), typeof(t) FROM parquet.\`${path('ours.parquet')}\` ORDER BY n`,
    );
    expect(ours.rows.map(([json, ...rest]) => [JSON.parse(json), ...rest])).toEqual(
      documents.map((v) => [v, '13:45:07.25', 'variant', 'time(3)']),
    );
    const script = fileURLToPath(new URL('variant_files.py', import.meta.url));
    const duck = JSON.parse(
      execFileSync(spark().python, [script, session.folder, JSON.stringify(documents.map((v) => JSON.stringify(v)))], {
        encoding: 'utf8',
      }),
    );
    expect(duck.types).toEqual(['INTEGER', 'VARIANT', 'TIME']);
    expect(duck.rows.map(([json, time]) => [JSON.parse(json), time])).toEqual(documents.map((v) => [v, '13:45:07.25']));

    const texts = documents.map((v, n) => `(${n}, ${literal(JSON.stringify(v))})`);
    const select = `SELECT /*+ COALESCE(1) */ n, parse_json(text) v, array(v) l, TIME'13:45:07.25' t, collate('a', 'UTF8_LCASE') c FROM VALUES ${texts} AS docs(n, text)`;
    await session.run('SET spark.sql.variant.writeShredding.enabled = true');
    await session.run(`INSERT OVERWRITE DIRECTORY '${path('spark')}' USING parquet ${select}`);
    expect(toDDL((await readSchema(path('spark'))).schema).replaceAll(' NOT NULL', '')).toBe(
      'n INT,v VARIANT,l ARRAY<VARIANT>,t TIME(6),c STRING COLLATE UTF8_LCASE',
    );
    for (const name of ['spark', 'duckdb.parquet']) {
      const read = [];
      for await (const { frame } of readFrames(path(name), 'v VARIANT'))
        read.push(...frame.collect().map(({ v }) => v));
      expect(read, name).toEqual(documents);
    }
  });
});

test('apply --engine spark reads JSON into variants and times as the embedded engine does', () => {
  const lines = [
    '{"v": {"id": 9007199254740993, "price": 1.50, "tags": ["é", null]}, "t": "13:45:07.123456789", "c": "a"}',
    '{"v": "text", "t": "1:02 PM"}',
    '{"v": null, "t": "24:00"}',
    '{"v": [1e3, {}]}',
  ];
  const box = sandbox({ 'in.jsonl': lines.join('\n') });
  const schema = 'v VARIANT, t TIME(9), c STRING COLLATE UTF8_LCASE';
  const common = ['apply', 'in.jsonl', '--schema', schema, '--on-invalid', 'null', '--json'];
  const here = box.run([...common, '--out', 'here.parquet']);
  const settings = Object.entries(SMALL_AND_LOCAL).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
  const there = box.run(
    [...common, '--out', 'there.parquet', '--engine', 'spark', '--master', 'local[1]', ...settings],
    {
      env: spark().env,
    },
  );
  expect(there.status, there.stderr).toBe(0);
  expect(JSON.parse(there.stdout)).toEqual(JSON.parse(here.stdout));
  expect(box.run(['show', 'there.parquet']).stdout).toBe(box.run(['show', 'here.parquet']).stdout);
});
