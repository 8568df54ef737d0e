// Our Parquet at a size that has dictionaries and several pages, under the filters of five readers.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { columnOfCells } from '../../src/columns/cells.js';
import { sliceRows } from '../../src/columns/gather.js';
import { openParquet } from '../../src/formats/parquet/reader.js';
import { parquetWriter } from '../../src/formats/parquet/write/writer.js';
import { fieldOf, LONG, structOf } from '../../src/types/nodes.js';
import { parseSchema } from '../../src/types/parse.js';
import { bytesWrittenBy, cellsIn, randomAccess } from '../support/tables.js';
import { spark } from './environment.js';

const schema = structOf([
  fieldOf('id', LONG, false, { 'parquet.field.id': 7 }),
  ...parseSchema(
    'x DOUBLE, price DECIMAL(9,2), wide DECIMAL(25,2), word STRING, day DATE, note STRING, items ARRAY<INT>',
  ).fields,
]);
const GROUP = 6000;
const rows = Array.from({ length: 3 * GROUP }, (_, row) => {
  const signed = BigInt(row - 9000);
  const word = row % 11 === 0 ? null : `${['a', 'z', 'é'][Math.floor(row / 7000)]}${row % 50}`;
  const items = row % 5 === 0 ? null : Array.from({ length: row % 4 }, (__, nth) => (nth === 2 ? null : row % 30));
  return [
    signed << 33n,
    row === 100 ? NaN : row % 100,
    signed,
    signed * 10n ** 19n,
    word,
    30 * row - 354_285,
    `${row}`.padEnd(250),
    items,
  ];
});

const count = (holds) => rows.filter(holds).length;
const FILTERS = [
  [['id', '<', '-1', 'BIGINT'], 9000],
  [['price', '>', '-0.02', 'DECIMAL(9,2)'], 9001],
  [['wide', '<', '0', 'DECIMAL(25,2)'], 9000],
  [['word', '>', 'zz', 'STRING'], count((row) => row[4]?.startsWith('é'))],
  [['word', '=', 'z7', 'STRING'], count((row) => row[4] === 'z7')],
  [['day', '<', '1970-01-01', 'DATE'], count((row) => row[5] < 0)],
  [['x', '=', '0', 'DOUBLE'], count((row) => row[1] === 0)],
];
const PAST_ALL_BUT_NAN = ['x', '>', '5000', 'DOUBLE'];

const folder = mkdtempSync(join(tmpdir(), 'schemacast-parquet-'));
let answers = {};

beforeAll(async () => {
  const table = columnOfCells(schema, rows);
  const groups = [0, 1, 2].map((nth) => sliceRows(table, nth * GROUP, (nth + 1) * GROUP));
  writeFileSync(join(folder, 'big.parquet'), bytesWrittenBy(await parquetWriter(schema), groups));
  writeFileSync(join(folder, 'filters.json'), JSON.stringify([PAST_ALL_BUT_NAN, ...FILTERS.map(([filter]) => filter)]));
  const { python, env } = spark();
  execFileSync(python, [fileURLToPath(new URL('interop/filters.py', import.meta.url)), folder], { env, cwd: folder });
  answers = JSON.parse(readFileSync(join(folder, 'answers.json'), 'utf8'));
});
afterAll(() => rmSync(folder, { recursive: true }));

test('a filter finds every row that it should, in each reader', () => {
  const expected = FILTERS.map(([, n]) => ({ spark: n, duckdb: n, polars: n, pyarrow: n, pandas: n }));
  expect(answers.counts.slice(1)).toEqual(expected);
});

test('NaN is found by the readers to which it is the greatest number', () => {
  expect(answers.counts[0]).toEqual({ spark: 1, duckdb: 1, polars: 1, pyarrow: 0, pandas: 0 });
});

test('Spark reads a date before 1582 alike in each rebase mode, and pyarrow finds a field id', () => {
  expect([answers.oldest, answers.id]).toEqual([Array(3).fill('1000-01-01'), '7']);
});

test('the rows come back from pyarrow in each codec and encoding', async () => {
  const names = readdirSync(folder).filter((name) => name.startsWith('again-'));
  expect(names).toHaveLength(7);
  for (const name of names)
    expect(await cellsIn(await openParquet(randomAccess(readFileSync(join(folder, name))))), name).toEqual(rows);
});
