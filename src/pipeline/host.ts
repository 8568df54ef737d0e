// What the pipeline needs from the platform that it runs on. node/host.ts gives Node's.

import type { Resources } from '../storage/resources.js';
import type { PendingFile, Storage } from '../storage/storage.js';
import type { Part } from './input/part.js';
import type { Input } from './options.js';
import type { Pool } from './workers/pool.js';

export interface Host {
  storageFor(path: string): Storage;
  /** A path for a temporary file, which goes when the resources are released.  */
  temporaryPath(resources: Resources): string;
  gunzip(bytes: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
  gzip(file: PendingFile): PendingFile;
  /** `threads` includes the calling one. */
  createPool(threads?: number): Pool;
  /** Refuses outputs that would harm the input, a table or each other. */
  refuseOverlap(input: Input | undefined, parts: readonly Part[], out?: string, rejects?: string): Promise<void>;
}
