import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createDataFrame } from '../../src/index.js';
import { readFrames, readSchema, reconcileFile, toParquet } from '../../src/web/index.js';

const frame = createDataFrame([{ id: 1 }, { id: 2 }], 'id INT');

test('Parquet is read from a Blob, from a stream and from within gzip', async () => {
  const bytes = await toParquet(frame);
  for (const input of [new Blob([bytes]), new Blob([bytes]).stream(), gzipSync(bytes)])
    expect((await readFrames(input, 'id INT').next()).value.frame.collect()).toEqual(frame.collect());
});

test('a schema is inferred, and progress knows the size of a Blob', async () => {
  const blob = new Blob(['id\n1\n2\n']);
  const seen = [];
  await reconcileFile(blob, (await readSchema(blob)).schema, { onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toEqual({ rows: 2, bytes: 7, totalBytes: 7 });
});

test('gzip that is cut short fails', async () => {
  const cut = gzipSync(`id\n${'1\n'.repeat(1000)}`).subarray(0, -9);
  await expect(reconcileFile(cut, 'id INT')).rejects.toMatchObject({ code: 'FAILED_READ_FILE' });
});

test('paths are refused', async () => {
  await expect(reconcileFile('a.csv', 'id INT')).rejects.toThrow('takes no paths');
  await expect(reconcileFile(new Blob(['id\n1\n']), 'id INT', { out: 'a.csv' })).rejects.toThrow('takes no paths');
});
