import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { TypedTable } from '../../formats/table.js';
import type { Partition } from '../../storage/partitions.js';
import type { Resources } from '../../storage/resources.js';
import type { Entry, Storage } from '../../storage/storage.js';
import type { Host } from '../host.js';
import type { Opening } from './open.js';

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
  /** The zip archive that holds it, if one does. Its own name is then no path that can be opened. */
  readonly archive?: string;
  /** Whether its bytes may be only the start of the file that it stands for. */
  readonly isSample?: boolean;
  /** The bytes from the start. A stream keeps what it gave for the next call, unless this one is the last. */
  bytes(isLast: boolean): AsyncIterable<Uint8Array>;
  /** A file with the part's bytes. A stream is copied to one, and those who are reading it go on from the copy. */
  file(): Promise<StoredFile>;
  /** For a part that gives batches itself, in place of bytes for a format's reader. */
  table?(options: Pick<Opening, 'timeZone' | 'onBytes'>): TypedTable;
  /** Throws if the file is no longer as it was found. To be called after reading, also where that failed. */
  requireUnchanged?(): Promise<void>;
}

/** The same part, which can tell whether the file at `path` still has the version that was found. */
export function watched(part: Part, storage: Storage, path: string, { version }: Entry): Part {
  if (version === undefined) return part;
  return {
    ...part,
    async requireUnchanged() {
      if ((await storage.stat(path)).version === version) return;
      const message = `${part.name ?? 'Standard input'} changed while it was being read. Run again once its writer has finished.`;
      throw new SchemacastError('FAILED_READ_FILE', printable(message));
    },
  };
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

/** A chunk is copied, since its stream may fill the same buffer again while we still hold it. */
function ownBytes(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return new Uint8Array(chunk);
  if (typeof chunk === 'string') return new TextEncoder().encode(chunk);
  throw new SchemacastError(
    'INVALID_ARGUMENT',
    'An input stream must give bytes. For a stream of rows, use reconcileStream.',
  );
}

export function streamPart(stream: AsyncIterable<Uint8Array>, host: Host, resources: Resources, name?: string): Part {
  const source = stream[Symbol.asyncIterator]();
  // Reads are kept as promises, so that one left pending by an earlier reader still reaches the next.
  const kept: Promise<Uint8Array | undefined>[] = [];
  let copy: Promise<StoredFile> | undefined;
  resources.defer(() => void source.return?.().catch(() => {}));

  async function read(): Promise<Uint8Array | undefined> {
    const { done, value } = await source.next();
    return done ? undefined : ownBytes(value);
  }

  async function* drain(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const chunk = await (kept.shift() ?? read());
      if (!chunk) return;
      yield chunk;
    }
  }

  async function* replay(): AsyncGenerator<Uint8Array> {
    let start = 0;
    for (let index = 0; !copy; index++) {
      kept[index] ??= read();
      const chunk = await kept[index];
      if (!chunk) return;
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
