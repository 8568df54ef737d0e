import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { SchemacastError } from '../../errors/error.js';
import { fileError } from '../file-errors.js';
import type { Partition } from '../hive.js';
import type { Resources } from '../resources.js';

const CHUNK_BYTES = 2 ** 20;

/** One file or stream of an input. */
export interface Part {
  /** The path, for messages and rejects. */
  readonly name?: string;
  /** Unknown for a stream. */
  readonly size?: number;
  readonly partitions: readonly Partition[];
  /** The bytes from the start. A stream keeps what it gave for the next call, unless this one is the last. */
  bytes(isLast: boolean): AsyncIterable<Uint8Array>;
  /** A file with the part's bytes. A stream is copied to one. */
  file(): Promise<string>;
}

export function filePart(name: string, size: number, partitions: readonly Partition[] = []): Part {
  const highWaterMark = Math.min(CHUNK_BYTES, size + 1);
  return { name, size, partitions, bytes: () => createReadStream(name, { highWaterMark }), file: async () => name };
}

export async function spool(bytes: AsyncIterable<Uint8Array>, resources: Resources): Promise<string> {
  const path = resources.temporary();
  await pipeline(bytes, createWriteStream(path, { flags: 'wx', mode: 0o600 })).catch((error) => {
    throw error?.syscall === 'write' || error?.path === path ? fileError(error, 'write', path) : error;
  });
  return path;
}

function asBytes(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  if (typeof chunk === 'string') return Buffer.from(chunk);
  throw new SchemacastError(
    'INVALID_ARGUMENT',
    'An input stream must give bytes. For a stream of rows, use reconcileStream.',
  );
}

export function streamPart(stream: AsyncIterable<Uint8Array>, resources: Resources, name?: string): Part {
  const source = stream[Symbol.asyncIterator]();
  // Reads are kept as promises, so that one left pending by an earlier reader still reaches the next.
  const kept: Promise<IteratorResult<Uint8Array>>[] = [];
  let copy: Promise<string> | undefined;
  resources.defer(() => void source.return?.().catch(() => {}));

  async function* replay(isLast: boolean): AsyncGenerator<Uint8Array> {
    for (let index = 0; ; index++) {
      if (!isLast) kept[index] ??= source.next();
      const { done, value } = await (isLast ? (kept.shift() ?? source.next()) : kept[index]);
      if (done) return;
      yield asBytes(value);
    }
  }
  async function* fromCopy(path: Promise<string>): AsyncGenerator<Uint8Array> {
    yield* createReadStream(await path, { highWaterMark: CHUNK_BYTES });
  }
  return {
    name,
    partitions: [],
    bytes: (isLast) => (copy ? fromCopy(copy) : replay(isLast)),
    file() {
      copy ??= spool(replay(true), resources);
      return copy;
    },
  };
}
