// The query of accepted rows on Spark, beside plain casts. BENCH_PYTHON names a Python that has PySpark.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { plan, toSparkSql } from '../dist/index.js';

const NAMES = Array.from({ length: 200 }, (_, nth) => `c${nth}`);
const ROWS = 50_000;

const each = (text) => NAMES.map(text).join(', ');

export function measureSpark() {
  const [from, to] = ['STRING', 'INT'].map((type) => each((name) => `${name} ${type}`));
  const { setup, accepted } = toSparkSql(plan(from, to, { onInvalid: 'reject' }));
  const request = {
    source: `SELECT ${each((name, nth) => `string(hash(id, ${nth}) % 1000000) AS ${name}`)} FROM range(${ROWS})`,
    setup,
    queries: [accepted, `SELECT ${each((name) => `try_cast(${name} AS INT) AS ${name}`)} FROM source`],
  };
  const script = fileURLToPath(new URL('spark_peer.py', import.meta.url));
  const printed = execFileSync(process.env.BENCH_PYTHON ?? 'python3', [script], { input: JSON.stringify(request) });
  const [ours, peer] = JSON.parse(printed);
  return [{ name: '200 columns of text to INT', ours, peer }];
}
