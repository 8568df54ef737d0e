import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeData, Table, TimestampNanosecond, tableToIPC, Vector } from 'apache-arrow';
import { expect, onTestFinished, test } from 'vitest';
// Workers run only from the built package.
import { readFrames, reconcileFile } from '../../dist/node/index.js';

test('a large Arrow file whose values lose their nanoseconds passes through the workers whole', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'schemacast-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [input, out] = ['in.arrow', 'out.parquet'].map((name) => join(folder, name));
  const nanos = new BigInt64Array(1_100_000).fill(2000n).with(-1, 3001n);
  const column = new Vector([makeData({ type: new TimestampNanosecond(), length: nanos.length, data: nanos })]);
  writeFileSync(input, tableToIPC(new Table({ at: column }), 'file'));

  const report = await reconcileFile(input, 'at TIMESTAMP_NTZ', { out, threads: 2 });
  expect(report.rows).toEqual({ read: nanos.length, written: nanos.length, rejected: 0 });
  expect(report.columns.at.lost).toBe(1);
  const parts = [];
  for await (const { frame } of readFrames(out, 'at TIMESTAMP_NTZ'))
    parts.push([...frame.toArrow().getChild('at').toArray()]);
  const micros = parts.flat();
  expect([micros.length, micros[0], micros.at(-1)]).toEqual([nanos.length, 2n, 3n]);
});
