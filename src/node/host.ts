import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Host } from '../pipeline/host.js';
import { lazyStorage } from '../storage/lazy-storage.js';
import { isS3Path, joinS3, locationOf } from '../storage/s3/location.js';
import type { S3Options } from '../storage/s3/settings.js';
import type { Storage } from '../storage/storage.js';
import { gzipped } from './local-output.js';
import { localDisk } from './local-storage.js';
import { refuseOverlap } from './overlap.js';
import { temporaryPath } from './temporary.js';
import { ThreadPool } from './thread-pool.js';

/** The host of one run, which reaches the local disk and S3. */
export function nodeHostWith(s3Options?: S3Options, signal?: AbortSignal): Host {
  const s3 = lazyStorage(joinS3, async () => (await import('./s3.js')).openS3(s3Options, signal));

  function storageFor(path: string): Storage {
    if (!isS3Path(path)) return localDisk;
    // A path that holds credentials is refused here, before any message can quote it.
    locationOf(path);
    return s3;
  }

  return {
    storageFor,
    temporaryPath,
    // An error reaches the reader through the last stream, so the callback has nothing to do.
    gunzip: (bytes) =>
      pipeline(Readable.from(bytes, { objectMode: false }), createGunzip({ chunkSize: 2 ** 18 }), () => {}),
    gzip: gzipped,
    createPool: (threads) => new ThreadPool(threads),
    refuseOverlap: (input, parts, out, rejects) => refuseOverlap(input, parts, out, rejects, s3),
  };
}

/** For the command, which makes one run. */
export const nodeHost: Host = nodeHostWith();
