// Files that users stored with a release. They are never written again: a later release must open them as they are.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Decimal } from '../../src/index.js';
import { executeFile, readContract, reconcileFile } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';
import { fixturePath } from '../support/fixtures.js';
import { outcomesOf } from '../support/outcomes.js';

const stored = (name) => fixturePath(`stored/1/${name}`);

const ROW = {
  id: 1n,
  day: '2026-03-03',
  price: new Decimal('1234.5'),
  seen: '2026-03-03T00:00:00Z',
  tags: [{ n: 7 }, { n: null }],
  currency: 'EUR',
  _rescued_data: '{"note":"=1"}',
};

async function read(path, target, policy) {
  const outcomes = await outcomesOf(path, target ?? (await readContract(path)).schema, { policy });
  return [outcomes.flatMap(({ frame }) => frame.collect()), outcomes.at(-1).report.rows.rejected];
}

test('a version 1 contract and plan still give their rows', async () => {
  const box = sandbox();
  const { schema, policy } = await readContract(stored('contract.yaml'));
  await reconcileFile(stored('input.jsonl'), schema, { policy, out: box.path('contract.arrow') });
  await executeFile(JSON.parse(readFileSync(stored('plan.json'), 'utf8')), stored('input.jsonl'), {
    out: box.path('plan.arrow'),
  });
  for (const name of ['contract.arrow', 'plan.arrow']) expect(await read(box.path(name))).toEqual([[ROW], 0]);
});

test.each(['output.parquet', 'output.arrow'])('a version 1 %s still opens', async (name) => {
  expect(await read(stored(name))).toEqual([[ROW], 0]);
});

test.each(['rejects.jsonl', 'rejects.csv'])('a version 1 %s can still be fed back', async (name) => {
  const rows = [{ 'Order No': 9007199254740993n, price: '0,125', note: '=2' }];
  expect(await read(stored(name), '`Order No` BIGINT, price STRING, note STRING', { onInvalid: 'reject' })).toEqual([
    rows,
    1,
  ]);
});
