import { createReadStream, fstat, type Stats } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { fileError } from '../storage/errors.js';
import type { Entry, ListedEntry, OpenFile, Storage } from '../storage/storage.js';
import { createLocalFolder } from './local-folder.js';
import { createLocalFile, createLocalFileIfAbsent, removeLocalFile } from './local-output.js';

const CHUNK_BYTES = 2 ** 20;

const failure =
  (path: string): ((error: unknown) => never) =>
  (error) => {
    throw fileError(error, 'read', path);
  };

const versionOf = (found: Stats): string | undefined => (found.isFile() ? `${found.size}@${found.mtimeMs}` : undefined);

async function entryAt(path: string): Promise<Entry> {
  if (path === '-')
    return { kind: 'stream', size: 0, version: versionOf(await promisify(fstat)(0).catch(failure('standard input'))) };
  const found = await stat(path).catch(failure(path));
  if (found.isDirectory()) return { kind: 'folder', size: 0, identity: await realpath(path).catch(failure(path)) };
  return {
    kind: found.isFile() ? 'file' : 'stream',
    size: found.size,
    modified: Math.floor(found.mtimeMs),
    version: versionOf(found),
  };
}

async function openFile(path: string): Promise<OpenFile> {
  const handle = await open(path);
  return {
    size: (await handle.stat()).size,
    async read(offset, length) {
      const bytes = new Uint8Array(length);
      let filled = 0;
      for (let last = -1; filled < length && last !== 0; filled += last)
        last = (await handle.read(bytes, filled, length - filled, offset + filled)).bytesRead;
      return bytes.subarray(0, filled);
    },
    close: () => handle.close(),
  };
}

/** The local disk. The path `-` is standard input when it is read, and standard output when it is written. */
export const localDisk: Storage = {
  join,
  stat: entryAt,
  async list(folder, wanted = () => true) {
    const entries: ListedEntry[] = [];
    for (const name of (await readdir(folder).catch(failure(folder))).filter(wanted))
      entries.push({ name, ...(await entryAt(join(folder, name))) });
    return entries;
  },
  stream(path, { start, size = CHUNK_BYTES } = {}) {
    return path === '-'
      ? process.stdin
      : createReadStream(path, { start, highWaterMark: Math.min(CHUNK_BYTES, size + 1) });
  },
  ranges: (path) => openFile(path).catch(failure(path)),
  create: createLocalFile,
  createFolder: createLocalFolder,
  createIfAbsent: createLocalFileIfAbsent,
  remove: removeLocalFile,
};
