// Real processes race for one table, and are killed at each step of a load. delta-rs judges what they leave.

import { execFile } from 'node:child_process';
import { cpSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { lake } from '../support/delta.js';
import { deltaRs } from './lakehouse/delta-rs.js';

const sdk = new URL('../../dist/node/index.js', import.meta.url).href;

test('eight processes that race to create and fill a table all land, each load once', async () => {
  const table = lake();
  const program = `
    import { reconcileFile } from ${JSON.stringify(sdk)};
    const [out, writer] = process.argv.slice(1);
    const options = { out, outputFormat: 'delta', mode: 'append', partitionBy: ['turn'] };
    for (const turn of [0, 1, 2, 3, 4]) {
      const load = (who) => reconcileFile(Buffer.from('writer,turn\\n' + who + ',' + turn), 'writer INT, turn INT', { ...options, txn: who + ':' + turn });
      await load(writer);
      await load(8);
    }`;
  const writers = [0, 1, 2, 3, 4, 5, 6, 7];
  const run = (writer) =>
    promisify(execFile)(process.execPath, ['--input-type=module', '-e', program, table.path, writer]);
  await Promise.all(writers.map(run));

  // Each also tried the five loads of a ninth writer.
  const expected = [...writers, 8].flatMap((writer) => [0, 1, 2, 3, 4].map((turn) => [writer, turn]));
  expect(deltaRs(table.path, 'query', ['SELECT writer, turn FROM t ORDER BY 1, 2'])).toEqual([expected]);
  expect((await table.rows()).sort()).toEqual(expected);
  expect(table.dataFiles()).toHaveLength(45);
  expect(JSON.parse(table.box.read('t/_delta_log/_last_checkpoint')).version % 10).toBe(0);
});

test('a kill at any step leaves the old version or the new, and the same command then finishes the load', async () => {
  const first = lake('n INT, p INT', { partitionColumns: ['p'], configuration: { 'delta.checkpointInterval': '2' } });
  await first.load('n,p\n1,1\n');
  const outcomes = [];
  for (let step = 0, isKilled = true; isKilled; step++) {
    const table = lake();
    cpSync(first.path, table.path, { recursive: true });
    const input = table.input('n,p\n2,1\n3,2\nx,2\n');
    const command = [
      'apply',
      input,
      '-s',
      't',
      '-o',
      't',
      '--mode',
      'overwrite',
      '--txn',
      'a:1',
      '-r',
      'rejects.jsonl',
    ];
    const env = { KILL_AT: String(step), NODE_OPTIONS: `--import ${new URL('lakehouse/killed.mjs', import.meta.url)}` };
    isKilled = table.box.run(command, { env }).signal === 'SIGKILL';
    const left = (await table.rows()).map(([n]) => n).sort();
    expect(deltaRs(table.path, 'query', ['SELECT n FROM t ORDER BY n'])[0].flat()).toEqual(left);
    outcomes.push(left.join());

    expect(table.box.run(command).status).toBe(0);
    expect((await table.rows()).sort()).toEqual([
      [2, 1],
      [3, 2],
    ]);
    expect(table.rejects()).toHaveLength(1);
  }
  expect(outcomes.join(' ')).toMatch(/^(1 ){4,}(2,3 ){2,}2,3$/);
});
