import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { localDisk } from '../../src/node/local-storage.js';

const folder = mkdtempSync(join(tmpdir(), 'schemacast-storage-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('of writers that race for one name, one wins and its bytes stay', async () => {
  const path = join(folder, 'log', 'deep', 'entry');
  const won = await Promise.all([0, 1, 2, 3].map((byte) => localDisk.createIfAbsent(path, Uint8Array.of(byte))));
  expect(won.filter(Boolean)).toHaveLength(1);
  expect([...readFileSync(path)]).toEqual([won.indexOf(true)]);
  expect(readdirSync(join(folder, 'log', 'deep'))).toEqual(['entry']);
});

test('a file is created below missing folders, has a time, and is removed', async () => {
  const path = join(folder, 'a', 'b', 'file');
  const file = await localDisk.create(path, { makesFolders: true });
  await file.close();
  await file.commit();
  expect(Math.abs((await localDisk.stat(path)).modified - Date.now())).toBeLessThan(60_000);
  await localDisk.remove(path);
  await localDisk.remove(path);
  await expect(localDisk.stat(path)).rejects.toMatchObject({ code: 'PATH_NOT_FOUND' });
});
