// Workers run the built code, so this tests that.

import { expect, test } from 'vitest';
import { reconcileFile } from '../../dist/node/index.js';
import { sandbox } from '../support/command.js';

test('calls at once share their workers, keep their rows apart, and outlive one that fails', async () => {
  const ids = Array.from({ length: 9000 }, (_, id) => id);
  const box = sandbox({ 'in.csv': `a,b,t\n${ids.map((id) => `${id},${-id},${'x'.repeat(1000)}\n`).join('')}` });
  const workers = [];
  const count = (worker) => workers.push(worker);
  process.on('worker', count);
  const apply = (target, out) => reconcileFile(box.path('in.csv'), target, { out: box.path(out), threads: 2 });
  const ends = await Promise.allSettled([apply('a INT', 'a.csv'), apply('t INT', 't.csv'), apply('b INT', 'b.csv')]);
  process.off('worker', count);
  expect(ends.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect([box.read('a.csv'), box.read('b.csv')]).toEqual([
    `a\n${ids.join('\n')}\n`,
    `b\n0\n-${ids.slice(1).join('\n-')}\n`,
  ]);
  // A worker that has ended has the id -1.
  expect(workers.map(({ threadId }) => threadId)).toEqual([-1]);
});
