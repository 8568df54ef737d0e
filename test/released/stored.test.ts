// Files as version 0.2.0 stores them: the command made all but feed.csv and feed.yaml. They are never written again.

import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Decimal } from '../../src/index.js';
import { executeFile, readContract, reconcileFile } from '../../src/node/index.js';
import { root, sandbox } from '../support/command.js';
import { outcomesOf } from '../support/outcomes.js';

const stored = (name) => join(root, 'test/released/0.2.0', name);

const ROWS = [
  {
    id: 1n,
    country: 'DE',
    amount: new Decimal('1234.5'),
    share: new Decimal('0.12'),
    paid: true,
    ordered: '2024-03-15',
    shipped: '2024-03-16',
    opens: '09:30:00',
    tags: ['new', 'gift'],
    address: { zip: '01067' },
    token: Uint8Array.of(0xca, 0xfe),
    details: { a: [true, null], n: 9007199254740993n },
  },
  {
    id: 2n,
    country: 'FR',
    amount: new Decimal('-12'),
    share: new Decimal('0.75'),
    paid: false,
    ordered: '2024-03-15',
    shipped: null,
    opens: null,
    tags: null,
    address: { zip: '75001' },
    token: null,
    details: 'text',
  },
];

async function rowsOf(path) {
  return (await outcomesOf(path, await readContract(path))).flatMap(({ frame }) => frame.collect());
}

test.each([
  ['contract', async (options) => reconcileFile(stored('feed.csv'), await readContract(stored('feed.yaml')), options)],
  [
    'plan',
    (options) => executeFile(JSON.parse(readFileSync(stored('plan.json'), 'utf8')), stored('feed.csv'), options),
  ],
])('the %s keeps its reading keys and rules', async (_name, run) => {
  const out = sandbox().path('out.arrow');
  const broken = [];
  const report = await run({ out, onReject: ({ line, errors }) => broken.push([line, errors[0].rule]) });
  expect(await rowsOf(out)).toEqual(ROWS);
  expect(broken).toEqual([
    [7, 'unique'],
    [8, 'in'],
    [9, 'shipped_after_order'],
  ]);
  expect(report.rules['share.max']).toMatchObject({ countedOnly: true, broken: 1 });
  expect(report.skipped).toEqual({ above: 1, footer: 1, comments: 1, blankRows: 1 });
});

test.each(['output.parquet', 'output.arrow'])('%s opens, with its VARIANT and TIME', async (name) => {
  expect(await rowsOf(stored(name))).toEqual(ROWS);
});

test.each(['rejects.jsonl', 'rejects.csv'])('%s can be mended and fed back under its contract', async (name) => {
  const box = sandbox({ [name]: readFileSync(stored(name), 'utf8').replace('XX', 'FR') });
  const outcomes = await outcomesOf(box.path(name), await readContract(stored('feed.yaml')));
  expect(outcomes.flatMap(({ frame }) => frame.collect())).toMatchObject([
    { id: 1n, country: 'US', paid: false, address: { zip: '10001' } },
    { id: 3n, country: 'FR', amount: new Decimal(7), tags: ['a', 'b'] },
  ]);
  expect(outcomes.flatMap(({ rejects }) => rejects)).toMatchObject([{ errors: [{ rule: 'shipped_after_order' }] }]);
});

test('the Delta table opens, remembers its last load, and takes the next', async () => {
  const box = sandbox({ 'day.csv': 'id,day\n4,2024-03-03\n' });
  const out = box.path('table');
  cpSync(stored('table'), out, { recursive: true });
  const load = async (txn) => reconcileFile(box.path('day.csv'), await readContract(out), { out, mode: 'append', txn });
  expect((await load('shop:2')).table).toEqual({ version: 1, skipped: true });
  expect((await load('shop:3')).table).toEqual({ version: 2, skipped: false });
  expect(await rowsOf(out)).toEqual([
    { id: 1n, day: '2024-03-01', details: { a: 1 }, channel: null },
    { id: 2n, day: '2024-03-02', details: null, channel: null },
    { id: 3n, day: '2024-03-02', details: null, channel: 'web' },
    { id: 4n, day: '2024-03-03', details: null, channel: null },
  ]);
});
