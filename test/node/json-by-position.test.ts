import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { outcomesOf } from '../support/outcomes.js';

async function rowsOf(record, target, columns) {
  const input = Readable.from([Buffer.from(JSON.stringify(record))]);
  const outcomes = await outcomesOf(input, target, { inputFormat: 'jsonl', policy: { match: 'position', columns } });
  return outcomes.flatMap(({ frame }) => frame.collect());
}

test('nested and binary values feed fields of other names, at every depth', async () => {
  const record = { a: 1, b: { c: [{ d: 'aGk=' }], e: { k: { f: [2] } } } };
  const target = 'id INT, s STRUCT<list: ARRAY<STRUCT<bytes: BINARY>>, m: MAP<STRING, STRUCT<n: ARRAY<INT>>>>';
  expect(await rowsOf(record, target)).toEqual([
    { id: 1, s: { list: [{ bytes: new Uint8Array([104, 105]) }], m: new Map([['k', { n: [2] }]]) } },
  ]);
});

test('a key is read for its position though another field has its name', async () => {
  expect(await rowsOf({ a: 1, b: [2] }, 'b INT, c ARRAY<INT>')).toEqual([{ b: 1, c: [2] }]);
});

test('a field with `from` is still found by name', async () => {
  const rows = await rowsOf({ a: 1, b: [2], c: [3] }, 'x ARRAY<INT>, y ARRAY<INT>', { x: { from: 'c' } });
  expect(rows).toEqual([{ x: [3], y: [2] }]);
});
