// Shapes of input whose cost must not grow faster than their size. Each is set beside a plainer case of the same work.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHILD_ENV } from './report.js';

const entry = (name) => JSON.stringify(new URL(`../dist/${name}`, import.meta.url).href);
const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');

/** The processor time and peak memory of a new process that runs `work`. */
function costOf(work, cwd) {
  const script = `import { reconcileStream } from ${entry('index.js')};
    import { reconcileFile } from ${entry('node/index.js')};
    ${work};
    console.log(JSON.stringify(process.resourceUsage()));`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd, env: CHILD_ENV });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(printed);
  return { ms: (userCPUTime + systemCPUTime) / 1000, MB: maxRSS / 1024 };
}

const multiLine = (threads) => `await reconcileFile('cells.csv', 'id INT, t STRING', { threads: ${threads} })`;
const atOnce = (calls) =>
  `await Promise.all(Array.from({ length: ${calls} }, (_, at) => reconcileFile('plain.csv', 'id INT, t STRING', { out: at + '.parquet' })))`;
const sparse = (keys) => `await reconcileFile('${keys}.jsonl', 'id INT')`;
const stream = (keys) =>
  `for await (const _ of reconcileStream(Array.from({ length: ${keys} }, (_, id) => ({ id, ['k' + id]: 1 })), 'id INT'));`;

const CASES = [
  ['Cells of 9,000 lines on three threads, beside one', 'ms', multiLine(3), multiLine(1)],
  ['Twenty calls at once, beside one', 'MB', atOnce(20), atOnce(1)],
  ['JSON with 19,000 sparse keys, beside 19', 'MB', sparse(19_000), sparse(19)],
  ['A stream of 20,000 rows with a new key each, beside 2,000', 'ms', stream(20_000), stream(2000)],
];

export function measureGrowth() {
  const folder = mkdtempSync(join(tmpdir(), 'schemacast-bench-'));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  try {
    write('cells.csv', `id,t\n${lines(300, (at) => `${at},"${'some, words here\n'.repeat(9000)}"`)}`);
    write('plain.csv', `id,t\n${lines(250_000, (at) => `${at},${'x'.repeat(40)}`)}`);
    for (const keys of [19, 19_000])
      write(
        `${keys}.jsonl`,
        lines(60_000, (at) => `{"id":${at},"k${at % keys}":1}`),
      );
    return CASES.map(([name, unit, ours, peer]) => ({
      name: `${name}, ${unit}`,
      ours: costOf(ours, folder)[unit],
      peer: costOf(peer, folder)[unit],
    }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
