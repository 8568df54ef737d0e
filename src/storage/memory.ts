// Files that are held in memory or in Blobs: a caller's input, and a browser's temporary files.

import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import type { RandomAccess } from '../formats/table.js';
import type { Storage } from './storage.js';

const CHUNK_BYTES = 2 ** 20;

/** Each read is a copy, since readers take what they get for their own. */
export function accessToBytes(bytes: Uint8Array): RandomAccess {
  return {
    size: bytes.length,
    read: async (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
  };
}

export function accessToBlob(blob: Blob, name = 'the input'): RandomAccess {
  return {
    size: blob.size,
    async read(offset, length) {
      try {
        return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
      } catch (cause) {
        const message = `Cannot read ${name}: it was changed, moved or locked after it was chosen. Choose it again.`;
        throw new SchemacastError('FAILED_READ_FILE', printable(message), { cause });
      }
    },
  };
}

/** A storage of the files in a map, which has no folders. Any other path is refused with `refusal`. */
export function memoryStorage(files: Map<string, RandomAccess>, refusal = 'There is no such file in memory.'): Storage {
  function refuse(): never {
    throw new SchemacastError('INVALID_ARGUMENT', refusal);
  }
  const fileAt = (path: string): RandomAccess => files.get(path) ?? refuse();
  return {
    join: (...names) => names.join('/'),
    stat: async (path) => ({ kind: 'file', size: fileAt(path).size }),
    async *stream(path, { start = 0 } = {}) {
      const file = fileAt(path);
      for (let at = start; at < file.size; at += CHUNK_BYTES) yield await file.read(at, CHUNK_BYTES);
    },
    ranges: async (path) => ({ ...fileAt(path), async close() {} }),
    async create(path, { isPrivate } = {}) {
      // Nobody could fetch an output from here, so only temporary copies are taken.
      if (!isPrivate) refuse();
      // A browser may keep a Blob on its disk.
      const pieces: Blob[] = [];
      return {
        write: async (bytes) => void pieces.push(new Blob([bytes].flat() as BlobPart[])),
        async close() {},
        commit: async () => void files.set(path, accessToBlob(new Blob(pieces))),
        abort: async () => void pieces.splice(0),
      };
    },
    list: async () => refuse(),
    createFolder: async () => refuse(),
    createIfAbsent: async () => refuse(),
    remove: async (path) => void files.delete(path),
  };
}
