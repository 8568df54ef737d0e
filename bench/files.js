// Generated files and the command as a process, for the other sections; and how time and memory grow with the input.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { CHILD_ENV, race } from './report.js';

const bin = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const peakMemory = new URL('./peak-memory.js', import.meta.url).href;

/** Name, Spark type, DuckDB type, and a value drawn from the hash `h`. */
export const COLUMNS = [
  ['id', 'INT', 'INTEGER', '(h % 2000000000)::INT'],
  ['account', 'BIGINT', 'BIGINT', '(h % 1000000000000000)::BIGINT'],
  ['price', 'DECIMAL(12,2)', 'DECIMAL(12,2)', '((h % 100000000) / 100)::DECIMAL(12,2)'],
  ['weight', 'DOUBLE', 'DOUBLE', '(h % 1000000000) / 1000'],
  ['day', 'DATE', 'DATE', "DATE '2000-01-01' + (h % 9000)::INT"],
  ['seen', 'TIMESTAMP_NTZ', 'TIMESTAMP', "TIMESTAMP '2000-01-01' + to_seconds((h % 800000000)::BIGINT)"],
  ['paid', 'BOOLEAN', 'BOOLEAN', 'h % 2 = 0'],
  ['note', 'STRING', 'VARCHAR', "'Item ' || h % 100000 || ', \"size\" ' || h % 7"],
];

export const repeated = (count) =>
  Array.from({ length: count }, (_, at) => COLUMNS[at % 8].with(0, COLUMNS[at % 8][0] + at));
export const schemaOf = (columns) => columns.map(([name, type]) => `${name} ${type}`).join(', ');

export async function inWorkshop(work) {
  const folder = mkdtempSync(join(tmpdir(), 'schemacast-bench-'));
  const instance = await DuckDBInstance.create();
  const duck = await instance.connect();
  const path = (name) => join(folder, name);
  const generate = (name, rows, columns = COLUMNS, hasNulls = true) => {
    const values = columns.map(
      ([column, , , value], at) =>
        `CASE WHEN hash(i, ${at}, 0) % 50 >= ${Number(hasNulls)} THEN ${value.replace(/\bh\b/g, `hash(i, ${at})`)} END AS ${column}`,
    );
    return duck.run(`COPY (SELECT ${values} FROM range(${rows}) AS numbers(i)) TO '${path(name)}'`);
  };
  const apply = (input, schema, ...flags) => {
    const args = ['--import', peakMemory, bin, 'apply', input, '--schema', schema, '--json', ...flags];
    const { status, output } = spawnSync(process.execPath, args, {
      cwd: folder,
      env: CHILD_ENV,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    });
    assert.equal(status, 0, output[2]);
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(output[3]);
    return {
      rows: JSON.parse(output[1]).rows,
      megabytes: maxRSS / 1024,
      processorMs: (userCPUTime + systemCPUTime) / 1000,
    };
  };
  try {
    return await work({ duck, path, generate, apply });
  } finally {
    instance.closeSync();
    rmSync(folder, { recursive: true });
  }
}

export const measureScaling = () =>
  inWorkshop(async ({ generate, apply }) => {
    const compare = async (name, ...shapes) => {
      for (const [at, [rows, columns]] of shapes.entries()) await generate(`${at}.csv`, rows, columns);
      const [peer, ours] = await race(
        shapes.map(
          ([, columns], at) =>
            () =>
              apply(`${at}.csv`, schemaOf(columns), '--out', 'out.parquet'),
        ),
        3,
      );
      return { name, ours, peer };
    };
    return [
      await compare('1 to 10 million rows', [1_000_000, COLUMNS], [10_000_000, COLUMNS]),
      await compare('100 to 1,000 columns, 20,000 rows', [20_000, repeated(100)], [20_000, repeated(1000)]),
    ];
  });

export const measureMemory = () =>
  inWorkshop(async ({ generate, apply }) => {
    const sizes = [1_000_000, 10_000_000];
    for (const rows of sizes) await generate(`${rows}.csv`, rows);
    const compare = (name, schema, out, counted) => {
      const [peer, ours] = sizes.map((rows) => {
        const run = apply(`${rows}.csv`, schema, '--out', out, '--rejects', 'rejects.jsonl');
        assert.equal(run.rows[counted], rows);
        return run.megabytes;
      });
      return { name, ours, peer };
    };
    const schema = schemaOf(COLUMNS);
    return [
      compare('CSV to Arrow', schema, 'out.arrow', 'written'),
      compare('CSV to Parquet', schema, 'out.parquet', 'written'),
      compare('Every row rejected', schema.replace('note STRING', 'note INT NOT NULL'), 'out.parquet', 'rejected'),
    ];
  });
