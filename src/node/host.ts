import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Host } from '../pipeline/host.js';
import { gzipped } from './local-output.js';
import { localDisk } from './local-storage.js';
import { refuseOverlap } from './overlap.js';
import { temporaryPath } from './temporary.js';
import { ThreadPool } from './thread-pool.js';

export const nodeHost: Host = {
  storageFor: () => localDisk,
  temporaryPath,
  // An error reaches the reader through the last stream, so the callback has nothing to do.
  gunzip: (bytes) =>
    pipeline(Readable.from(bytes, { objectMode: false }), createGunzip({ chunkSize: 2 ** 18 }), () => {}),
  gzip: gzipped,
  createPool: (threads) => new ThreadPool(threads),
  refuseOverlap,
  loadParquet: async () => (await import('./parquet-library.js')).loadParquetLibrary(),
};
