import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { realpath, rename, stat } from 'node:fs/promises';
import { PassThrough, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Encoded } from '../../formats/table.js';
import { fileError } from '../file-errors.js';
import { isGzipName } from '../format-names.js';
import type { Resources } from '../resources.js';

const BUFFERED_BYTES = 4 * 2 ** 20;

/** An output that appears under its name only when it is published. */
export interface OutputFile {
  write(bytes: Encoded): Promise<void>;
  /** Resolves once these bytes and all before them have been written. */
  close(last: Uint8Array): Promise<void>;
  publish(): Promise<void>;
}

async function destinationOf(
  path: string,
  resources: Resources,
): Promise<{ stream: Writable; publish(): Promise<void> }> {
  const inPlace = async (): Promise<void> => {};
  if (path === '-') return { stream: process.stdout, publish: inPlace };
  const earlier = await stat(path).catch(() => undefined);
  // A device or a pipe cannot be replaced by a rename, and a link stays a link.
  const isSpecial = earlier !== undefined && !earlier.isFile();
  const final = earlier?.isFile() ? await realpath(path) : path;
  const written = isSpecial ? path : resources.temporary(final);
  const stream = createWriteStream(written, {
    flags: isSpecial ? 'w' : 'wx',
    mode: earlier?.mode,
    highWaterMark: BUFFERED_BYTES,
  });
  resources.defer(() => stream.destroy());
  await once(stream, 'open');
  return { stream, publish: isSpecial ? inPlace : () => rename(written, final) };
}

export async function createOutput(path: string, resources: Resources): Promise<OutputFile> {
  const fail = (error: unknown): never => {
    throw fileError(error, 'write', path === '-' ? 'to standard output' : path);
  };
  const { stream, publish } = await destinationOf(path, resources).catch(fail);
  const entry = isGzipName(path) ? createGzip({ chunkSize: 2 ** 18 }) : new PassThrough();
  const done = pipeline(entry, stream, { end: stream !== process.stdout }).catch(fail);
  done.catch(() => {});
  return {
    async write(bytes) {
      let hasRoom = true;
      for (const piece of bytes instanceof Uint8Array ? [bytes] : bytes)
        if (piece.length > 0) hasRoom = entry.write(piece);
      if (hasRoom) return;
      // The pipeline's own error is the one that names the file.
      await (entry.destroyed ? done : once(entry, 'drain').catch(() => done));
    },
    close(last) {
      entry.end(last);
      return done;
    },
    publish: () => publish().catch(fail),
  };
}
