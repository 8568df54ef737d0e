import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openParquet } from '../../src/formats/parquet/reader.js';
import { loadParquetLibrary } from '../../src/node/parquet-library.js';
import { fixturePath } from '../support/fixtures.js';
import { cellsIn, failureOf, randomAccess } from '../support/tables.js';

test('a file that makes parquet-wasm panic is refused, and the next file gets a fresh copy of it', async () => {
  const sound = readFileSync(fixturePath('producers/pyarrow-many-pages.parquet'));
  const first = await loadParquetLibrary();
  expect(await loadParquetLibrary()).toBe(first);

  const error = await failureOf(openParquet(randomAccess(new Uint8Array(sound).with(1416, 127)), loadParquetLibrary));
  expect(error).toMatchObject({ code: 'INVALID_PARQUET_DATA', cause: expect.any(WebAssembly.RuntimeError) });
  expect((await loadParquetLibrary()).wasmMemory() === first.wasmMemory()).toBe(false);
  expect(await cellsIn(await openParquet(randomAccess(sound), loadParquetLibrary))).toHaveLength(40);
});
