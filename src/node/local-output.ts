// Files and folders on the local disk, written under a hidden name and then renamed.

import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { link, mkdir, open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { PassThrough, type Transform, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { fileError, systemCode } from '../storage/errors.js';
import { Resources, withResources } from '../storage/resources.js';
import type { CreateOptions, PendingFile, PendingFolder } from '../storage/storage.js';
import { temporaryPath } from './temporary.js';

const BUFFERED_BYTES = 4 * 2 ** 20;

interface Destination {
  readonly stream: Writable;
  commit(): Promise<void>;
}

async function destinationOf(path: string, { isPrivate }: CreateOptions, resources: Resources): Promise<Destination> {
  const inPlace = async (): Promise<void> => {};
  if (path === '-') return { stream: process.stdout, commit: inPlace };
  const earlier = await stat(path).catch(() => undefined);
  // A device or a pipe cannot be replaced by a rename, and a link stays a link.
  const isSpecial = earlier !== undefined && !earlier.isFile();
  const final = earlier?.isFile() ? await realpath(path) : path;
  const written = isSpecial ? path : temporaryPath(resources, final);
  const mode = isPrivate ? 0o600 : earlier?.mode;
  const stream = createWriteStream(written, { flags: isSpecial ? 'w' : 'wx', mode, highWaterMark: BUFFERED_BYTES });
  resources.defer(() => stream.destroy());
  await once(stream, 'open');
  return { stream, commit: isSpecial ? inPlace : () => rename(written, final) };
}

/** Writes into the first stream of a pipeline. `done` settles when the last has finished, and has the error to show. */
function writingTo(entry: Transform, done: Promise<void>): Pick<PendingFile, 'write' | 'close'> {
  done.catch(() => {});
  return {
    async write(bytes) {
      let hasRoom = true;
      for (const piece of bytes instanceof Uint8Array ? [bytes] : bytes)
        if (piece.length > 0) hasRoom = entry.write(piece);
      if (!hasRoom) await (entry.destroyed ? done : once(entry, 'drain').catch(() => done));
    },
    close() {
      entry.end();
      return done;
    },
  };
}

/** A file, or standard output for `-`. */
export async function createLocalFile(path: string, options: CreateOptions = {}): Promise<PendingFile> {
  const resources = new Resources();
  const fail = async (error: unknown): Promise<never> => {
    await resources.release();
    throw fileError(error, 'write', path === '-' ? 'to standard output' : path);
  };
  if (options.makesFolders) await mkdir(dirname(path), { recursive: true }).catch(fail);
  const { stream, commit } = await destinationOf(path, options, resources).catch(fail);
  const entry = new PassThrough();
  return {
    ...writingTo(entry, pipeline(entry, stream, { end: stream !== process.stdout }).catch(fail)),
    commit: () => commit().then(() => resources.release(), fail),
    abort: () => resources.release(),
  };
}

/** A rename would replace a rival's file. A hard link fails where the name is taken, and shows the file whole. */
export function createLocalFileIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
  return withResources(async (resources) => {
    await mkdir(dirname(path), { recursive: true });
    const written = temporaryPath(resources, path);
    const handle = await open(written, 'wx');
    resources.defer(() => handle.close());
    await handle.writeFile(bytes);
    await handle.sync();
    return link(written, path).then(
      () => true,
      (error) => (systemCode(error) === 'EEXIST' ? false : Promise.reject(error)),
    );
  }).catch((error) => Promise.reject(fileError(error, 'write', path)));
}

export function removeLocalFile(path: string): Promise<void> {
  return rm(path, { force: true }).catch((error) => Promise.reject(fileError(error, 'write', path)));
}

/** The same file, with what is written to it compressed. */
export function gzipped(file: PendingFile): PendingFile {
  const entry = createGzip({ chunkSize: 2 ** 18 });
  async function copy(): Promise<void> {
    for await (const chunk of entry) await file.write(chunk);
    await file.close();
  }
  return { ...file, ...writingTo(entry, copy()) };
}

async function requireVacant(path: string): Promise<void> {
  const entries = await readdir(path).catch((error) => (systemCode(error) === 'ENOENT' ? [] : Promise.reject(error)));
  if (entries.length > 0)
    throw new SchemacastError(
      'PATH_ALREADY_EXISTS',
      printable(`The folder ${path} is not empty. Remove it, or choose another.`),
    );
}

export async function createLocalFolder(path: string): Promise<PendingFolder> {
  const resources = new Resources();
  const fail = async (error: unknown): Promise<never> => {
    await resources.release();
    throw fileError(error, 'write', path);
  };
  const staging = temporaryPath(resources, resolve(path));
  await requireVacant(path)
    .then(() => mkdir(staging))
    .catch(fail);
  return {
    async create(within) {
      const file = join(staging, within);
      await mkdir(dirname(file), { recursive: true }).catch(fail);
      return createLocalFile(file);
    },
    commit: () => rename(staging, path).then(() => resources.release(), fail),
    abort: () => resources.release(),
  };
}
