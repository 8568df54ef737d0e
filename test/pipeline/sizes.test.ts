import { expect, test } from 'vitest';
import { cellsOf } from '../../src/columns/cells.js';
import { batchOf, makeColumn } from '../../src/columns/column.js';
import { trimmed } from '../../src/pipeline/workers/sizes.js';
import { STRING } from '../../src/types/nodes.js';
import { parseSchema } from '../../src/types/parse.js';

test('a trimmed batch keeps its values, and copies only what lies in a buffer that is mostly unused', () => {
  const data = Buffer.from(`${'-'.repeat(100)}onetwo`).subarray(100);
  const offsets = Int32Array.of(9, 9, 9, 9, 0, 3, 6).subarray(4);
  const snug = makeColumn(STRING, 2, { data: new TextEncoder().encode('ab'), offsets: Int32Array.of(0, 1, 2) });
  const batch = trimmed(
    batchOf(parseSchema('a STRING, b STRING'), 2, [makeColumn(STRING, 2, { data, offsets }), snug]),
  );
  const [copied, kept] = batch.children;
  expect(cellsOf(batch)).toEqual([
    ['one', 'a'],
    ['two', 'b'],
  ]);
  expect([copied.data.buffer.byteLength, copied.offsets.buffer.byteLength]).toEqual([6, 12]);
  expect(kept.data).toBe(snug.data);
});
