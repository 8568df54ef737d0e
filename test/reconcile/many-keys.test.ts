// Objects whose keys are many, and mostly differ from row to row.

import { expect, test } from 'vitest';
import { reconcile, reconcileStream } from '../../src/index.js';
import { reconcileFile } from '../../src/node/index.js';
import { plan, stepTree } from '../../src/reconcile/plan/plan.js';
import { usedSource } from '../../src/reconcile/plan/used-source.js';
import { toDDL } from '../../src/types/print.js';
import { sandbox } from '../support/command.js';
import { parseLines } from '../support/fixtures.js';

test.each([
  ['in.jsonl', (lines) => lines.join('\n'), 0],
  ['in.json', (lines) => `[\n${lines.join(',\n')}\n]`, 1],
])(
  '%s with thousands of sparse keys is read in slices, and loses no row or place',
  async (name, layOut, linesBefore) => {
    const rows = Array.from({ length: 5000 }, (_, at) => ({ id: at % 1000 === 999 ? 'x' : at, [`k${at % 1500}`]: 1 }));
    const box = sandbox({ [name]: layOut(rows.map((row) => JSON.stringify(row))) });
    const options = { out: box.path('out.jsonl'), rejects: box.path('rejects.jsonl') };
    const { columns } = await reconcileFile(box.path(name), 'id INT', options);
    expect(parseLines(box.read('out.jsonl'))).toEqual(rows.flatMap(({ id }) => (id === 'x' ? [] : { id })));
    expect(parseLines(box.read('rejects.jsonl')).map(({ row, line }) => [row, line - linesBefore])).toEqual(
      [1000, 2000, 3000, 4000, 5000].map((row) => [row, row]),
    );
    expect([Object.keys(columns).length, columns.k0.dropped, columns.k1498.dropped]).toEqual([1501, 4, 3]);
  },
);

test('a stream forgets the keys that lead nowhere, at any depth', () => {
  const source = 'id INT, a INT, s STRUCT<x: INT, b: INT>, l ARRAY<STRUCT<y: INT, c: INT>>, t STRUCT<d: INT>';
  const target = 'id INT, s STRUCT<x: INT>, l ARRAY<STRUCT<y: INT>>, t STRING';
  expect(toDDL(usedSource(stepTree(plan(source, target))))).toBe(toDDL(target.replace('t STRING', 't STRUCT<d: INT>')));
});

test('each report of a stream stays as it was given, however many keys there are', async () => {
  const rows = Array.from({ length: 900 }, (_, at) => ({ ...(at % 7 < 6 && { id: at }), [`k${at % 300}`]: 1 }));
  const reports = [];
  for await (const { report } of reconcileStream(rows, 'id INT', { missing: 'fail' })) reports.push(report);
  for (const count of [1, 250, 301, 777, 900])
    expect(JSON.stringify(reports[count - 1])).toBe(JSON.stringify(reconcile(rows.slice(0, count), 'id INT').report));
});
