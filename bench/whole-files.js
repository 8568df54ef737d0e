// Whole files, by the command as a new process and by `reconcileFile` in this one, beside DuckDB and Polars.

import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { reconcileFile } from '../dist/node/index.js';
import { COLUMNS, inWorkshop, repeated, schemaOf } from './files.js';
import { CHILD_ENV, median, race } from './report.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 7);
const JOBS = [
  ['CSV to Arrow', 'csv', 'arrow'],
  ['CSV to Parquet', 'csv', 'parquet'],
  ['JSON Lines to Parquet', 'jsonl', 'parquet'],
  ['Parquet to Parquet', 'parquet', 'parquet'],
];

/** BENCH_PYTHON names a Python that has Polars. Without one, that peer is left out. */
async function startPolars() {
  const script = fileURLToPath(new URL('polars_peer.py', import.meta.url));
  const child = spawn(process.env.BENCH_PYTHON ?? 'python3', [script], { stdio: ['pipe', 'pipe', 'ignore'] });
  child.on('error', () => {});
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  if ((await answers.next()).done) return undefined;
  return {
    async convert(source, target) {
      child.stdin.write(`${JSON.stringify([source, target])}\n`);
      const { done, value } = await answers.next();
      assert(!done, 'Polars failed');
      return Number(value);
    },
    stop: () => child.stdin.end(),
  };
}

async function processorMsOf(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** For each piece of work, which gives its processor time: the medians of that and of its wall time. */
async function raceWithProcessor(works) {
  const spent = works.map(() => []);
  const walls = await race(
    works.map((work, at) => async () => spent[at].push(await work())),
    ROUNDS,
  );
  return walls.map((wall, at) => ({ wall, processor: median(spent[at]) }));
}

export const measureFiles = () =>
  inWorkshop(async ({ duck, path, generate, apply }) => {
    const types = `{${COLUMNS.map(([name, , type]) => `${name}: '${type}'`)}}`;
    const readers = {
      csv: `read_csv('${path('in.csv')}', header = true, auto_detect = false, quote = '"', escape = '"', columns = ${types})`,
      jsonl: `read_json('${path('in.jsonl')}', format = 'newline_delimited', columns = ${types})`,
      parquet: `read_parquet('${path('in.parquet')}')`,
    };
    const digest = async (name) => {
      const rows = `SELECT row_number() OVER () AS position, * FROM '${path(name)}'`;
      return (await duck.runAndReadAll(`SELECT count(*), sum(hash(rows)) FROM (${rows}) AS rows`)).getRows();
    };
    const [schema, polars, jobs] = [schemaOf(COLUMNS), await startPolars(), []];
    try {
      for (const [name, from, to] of JOBS) {
        await generate(`in.${from}`, 2_000_000);
        const [command, warm, duckdb, second] = await raceWithProcessor([
          () => apply(`in.${from}`, schema, '--out', `ours.${to}`).processorMs,
          () => processorMsOf(() => reconcileFile(path(`in.${from}`), schema, { out: path(`warm.${to}`) })),
          () => processorMsOf(() => duck.run(`COPY (FROM ${readers[from]}) TO '${path('peer.parquet')}'`)),
          ...(polars ? [() => polars.convert(path(`in.${from}`), path(`polars.${to}`))] : []),
        ]);
        // DuckDB reads no Arrow file without an extension, so that one is compared by way of Parquet.
        if (to === 'arrow') apply('ours.arrow', 'ours.arrow', '--out', 'ours.parquet');
        assert.deepEqual(await digest('ours.parquet'), await digest('peer.parquet'), `${name}: the results differ`);
        jobs.push({ name, command, warm, duckdb, polars: second });
      }
    } finally {
      polars?.stop();
    }
    const [ours, peer] = ['ours.parquet', 'peer.parquet'].map((name) => statSync(path(name)).size / 2 ** 20);
    return { jobs, size: { ours, peer } };
  });

export function printFiles({ jobs, size }) {
  const times = (run) => (run ? `${run.wall.toFixed(0)} / ${run.processor.toFixed(0)}` : '-');
  const ratio = (ours, peer) => (peer ? (ours.wall / peer.wall).toFixed(2) : '-');
  console.log(
    '\n| Wall / processor, ms | Command | Warm | DuckDB | Polars | Command ÷ DuckDB | Warm ÷ DuckDB | Command ÷ Polars |',
  );
  console.log(`|---|${'--:|'.repeat(7)}`);
  for (const { name, command, warm, duckdb, polars } of jobs) {
    const ratios = [ratio(command, duckdb), ratio(warm, duckdb), ratio(command, polars)];
    console.log(`| ${[name, ...[command, warm, duckdb, polars].map(times), ...ratios].join(' | ')} |`);
  }
  console.log(`\nThe Parquet file has ${size.ours.toFixed(1)} MB, and DuckDB's ${size.peer.toFixed(1)}.`);
}

export const measureLittle = () =>
  inWorkshop(async ({ generate, apply }) => {
    const [wide, few] = [repeated(100), repeated(3)];
    await generate('wide.parquet', 1_000_000, wide);
    await generate('few.parquet', 1_000_000, few);
    await generate('ten.csv', 10);
    const converting = (input, columns) => () => apply(input, schemaOf(columns), '--out', 'out.parquet');
    const [pruned, narrow] = await race([converting('wide.parquet', few), converting('few.parquet', few)], ROUNDS);
    const [ten, bare] = await race(
      [converting('ten.csv', COLUMNS), () => spawnSync(process.execPath, ['-e', ''], { env: CHILD_ENV })],
      21,
    );
    return [
      { name: "3 of a Parquet file's 100 columns, beside a file of those 3", ours: pruned, peer: narrow },
      { name: 'Ten rows of CSV to Parquet, beside a bare `node`', ours: ten, peer: bare },
    ];
  });
