// What the pipeline needs, from the standard web APIs alone. There is no disk, and the calling thread does all the work.

import { SchemacastError } from '../errors/error.js';
import type { RandomAccess } from '../formats/table.js';
import type { Host } from '../pipeline/host.js';
import { chunksOf } from '../pipeline/input/given.js';
import { NO_WORKERS } from '../pipeline/workers/pool.js';
import { memoryStorage } from '../storage/memory.js';

const NO_PATHS =
  'schemacast/web takes no paths. Give a File, a Blob, bytes or a stream as the input, and a WritableStream as an output.';

/** A browser unpacks each chunk whole, to as much as a thousand times its size. */
const PACKED_BYTES = 2 ** 14;

async function* inSmallChunks(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of bytes)
    for (let at = 0; at < chunk.length; at += PACKED_BYTES) yield chunk.subarray(at, at + PACKED_BYTES);
}

async function* gunzip(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const source = inSmallChunks(bytes);
  let sourceFailed = false;
  const packed = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await source.next().catch((error) => {
        sourceFailed = true;
        throw error;
      });
      if (done) controller.close();
      else controller.enqueue(value as BufferSource);
    },
    cancel: () => void source.return(undefined).catch(() => {}),
  });
  try {
    yield* chunksOf(packed.pipeThrough(new DecompressionStream('gzip')));
  } catch (cause) {
    if (sourceFailed) throw cause;
    const message =
      'Its gzip data is damaged, cut short, or in several members, which a browser cannot read. Unpack the file first.';
    throw new SchemacastError('FAILED_READ_FILE', message, { cause });
  }
}

/** The host of one run. */
export function webHost(): Host {
  const files = new Map<string, RandomAccess>();
  const storage = memoryStorage(files, NO_PATHS);
  let copies = 0;
  return {
    storageFor: () => storage,
    temporaryPath(resources) {
      const path = `copy ${++copies}`;
      resources.defer(() => files.delete(path));
      return path;
    },
    gunzip,
    // Only an output's path can ask for gzip.
    gzip() {
      throw new SchemacastError('INVALID_ARGUMENT', NO_PATHS);
    },
    createPool: () => NO_WORKERS,
    async refuseOverlap(_input, _parts, out, rejects) {
      if (out !== undefined || rejects !== undefined) throw new SchemacastError('INVALID_OPTIONS', NO_PATHS);
    },
  };
}
