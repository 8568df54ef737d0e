import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { execute, plan } from '../dist/index.js';
import { CHILD_ENV, race } from './report.js';

const CALLS = 500;
const bin = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

async function hundredRows() {
  const rows = Array.from({ length: 100 }, (_, at) => ({
    id: String(at * 7919),
    account: String(10n ** 14n + BigInt(at) * 104_729n),
    weight: String(at * 1.25),
    seen: new Date(1_600_000_000_000 + at * 86_399_000).toISOString(),
    paid: String(at % 2 === 0),
    note: `Item ${at}`,
  }));
  const source = Object.keys(rows[0])
    .map((name) => `${name} STRING`)
    .join(', ');
  const steps = plan(source, 'id INT, account BIGINT, weight DOUBLE, seen TIMESTAMP, paid BOOLEAN, note STRING');
  const schema = z.array(
    z.object({
      id: z.coerce.number().int(),
      account: z.coerce.bigint(),
      weight: z.coerce.number(),
      seen: z.coerce.date(),
      paid: z.stringbool(),
      note: z.string(),
    }),
  );
  const calls = [() => execute(steps, rows).frame.collect({ dates: 'date' }), () => schema.parse(rows)];
  assert.deepEqual(calls[0](), calls[1]());
  const many = (call) => () => {
    for (let count = 0; count < CALLS; count++) call();
  };
  const [ours, peer] = (await race(calls.map(many), 15)).map((milliseconds) => (milliseconds * 1000) / CALLS);
  return { name: "100 objects in and out, µs, beside zod's coercing parse", ours, peer };
}

async function help() {
  const node =
    (...args) =>
    () =>
      execFileSync(process.execPath, args, { env: CHILD_ENV });
  const [ours, peer] = await race([node(bin, '--help'), node('--eval', '0')], 21);
  return { name: '`schemacast --help`, ms, beside a bare `node`', ours, peer };
}

export const measureSmallCalls = async () => [await hundredRows(), await help()];
