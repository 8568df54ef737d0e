import { SchemacastError } from '../../errors/error.js';
import type { Partition } from '../../storage/partitions.js';
import type { Resources } from '../../storage/resources.js';
import type { Storage } from '../../storage/storage.js';
import type { Host } from '../host.js';

export interface StoredFile {
  readonly storage: Storage;
  readonly path: string;
}

/** One file or stream of an input. */
export interface Part {
  /** The path, for messages and rejects. */
  readonly name?: string;
  /** Unknown for a stream. */
  readonly size?: number;
  readonly partitions: readonly Partition[];
  /** The bytes from the start. A stream keeps what it gave for the next call, unless this one is the last. */
  bytes(isLast: boolean): AsyncIterable<Uint8Array>;
  /** A file with the part's bytes. A stream is copied to one, and those who are reading it go on from the copy. */
  file(): Promise<StoredFile>;
}

export function filePart(storage: Storage, path: string, size: number, partitions: readonly Partition[] = []): Part {
  return {
    name: path,
    size,
    partitions,
    bytes: () => storage.stream(path, { size }),
    file: async () => ({ storage, path }),
  };
}

/** Copies bytes to a temporary file. */
export async function spool(bytes: AsyncIterable<Uint8Array>, host: Host, resources: Resources): Promise<StoredFile> {
  const path = host.temporaryPath(resources);
  const storage = host.storageFor(path);
  const file = await storage.create(path, { isPrivate: true });
  resources.defer(() => file.abort());
  for await (const chunk of bytes) await file.write(chunk);
  await file.close();
  await file.commit();
  return { storage, path };
}

function asBytes(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  if (typeof chunk === 'string') return new TextEncoder().encode(chunk);
  throw new SchemacastError(
    'INVALID_ARGUMENT',
    'An input stream must give bytes. For a stream of rows, use reconcileStream.',
  );
}

export function streamPart(stream: AsyncIterable<Uint8Array>, host: Host, resources: Resources, name?: string): Part {
  const source = stream[Symbol.asyncIterator]();
  // Reads are kept as promises, so that one left pending by an earlier reader still reaches the next.
  const kept: Promise<IteratorResult<Uint8Array>>[] = [];
  let copy: Promise<StoredFile> | undefined;
  resources.defer(() => void source.return?.().catch(() => {}));

  async function* drain(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const { done, value } = await (kept.shift() ?? source.next());
      if (done) return;
      yield asBytes(value);
    }
  }

  async function* replay(): AsyncGenerator<Uint8Array> {
    let start = 0;
    for (let index = 0; !copy; index++) {
      kept[index] ??= source.next();
      const { done, value } = await kept[index];
      if (done) return;
      const chunk = asBytes(value);
      start += chunk.length;
      yield chunk;
    }
    const { storage, path } = await copy;
    yield* storage.stream(path, { start });
  }

  return {
    name,
    partitions: [],
    bytes: (isLast) => (isLast && !copy ? drain() : replay()),
    file() {
      copy ??= spool(drain(), host, resources);
      return copy;
    },
  };
}
