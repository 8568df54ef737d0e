// Files on the local disk, written under a hidden name, synced, and then renamed.

import { once } from 'node:events';
import { createWriteStream, type Stats } from 'node:fs';
import { copyFile, type FileHandle, link, mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { PassThrough, type Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { fileError, systemCode } from '../storage/errors.js';
import { Resources, withResources } from '../storage/resources.js';
import type { CreateOptions, PendingFile } from '../storage/storage.js';
import { followLinks, syncFolder } from './local-paths.js';
import { standardOutput } from './standard-output.js';
import { temporaryPath } from './temporary.js';

const BUFFERED_BYTES = 4 * 2 ** 20;
/** What a file system answers when it cannot sync at all, as some network ones cannot. */
const CANNOT_SYNC = ['EINVAL', 'ENOTSUP', 'ENOSYS'];

interface Destination {
  readonly stream: Writable;
  commit(): Promise<void>;
}

/** Gives a file the owner, group and mode of the one that it will replace, as far as this user may. */
async function inherit(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await handle
    .chown(uid, gid)
    .catch(() => handle.chown(-1, gid))
    .catch(() => {});
  await handle.chmod(mode & 0o777).catch(() => {});
}

/** A stream into an open file. It finishes once the file is closed and, if `isKept`, on the disk. */
function streamInto(handle: FileHandle, isKept: boolean): Writable {
  async function finish(): Promise<void> {
    if (isKept)
      await handle.sync().catch((error) => {
        if (!CANNOT_SYNC.includes(systemCode(error) ?? '')) throw error;
      });
    await handle.close();
  }
  return new Writable({
    highWaterMark: BUFFERED_BYTES,
    writev(chunks, done) {
      const bytes = chunks.length === 1 ? chunks[0].chunk : Buffer.concat(chunks.map(({ chunk }) => chunk));
      handle.writeFile(bytes).then(() => done(), done);
    },
    final: (done) => void finish().then(() => done(), done),
  });
}

async function replace(written: string, final: string): Promise<void> {
  await rename(written, final).catch((error) => {
    // A file that is itself a mount point, as one handed to a container is, can only be written over.
    if (systemCode(error) !== 'EBUSY') throw error;
    return copyFile(written, final);
  });
}

async function destinationOf(path: string, { isPrivate }: CreateOptions, resources: Resources): Promise<Destination> {
  const inPlace = async (): Promise<void> => {};
  if (path === '-') return { stream: standardOutput(), commit: inPlace };
  const earlier = await stat(path).catch((error) => {
    if (systemCode(error) !== 'ENOENT') throw error;
  });
  // A device or a pipe cannot be replaced by a rename.
  if (earlier && !earlier.isFile()) {
    const stream = createWriteStream(path, { highWaterMark: BUFFERED_BYTES });
    resources.defer(() => stream.destroy());
    await once(stream, 'open');
    return { stream, commit: inPlace };
  }
  const final = await followLinks(path);
  const written = temporaryPath(resources, final);
  const handle = await open(written, 'wx', isPrivate || earlier ? 0o600 : 0o666);
  resources.defer(() => handle.close());
  if (earlier) await inherit(handle, earlier);
  return {
    stream: streamInto(handle, !isPrivate),
    async commit() {
      await replace(written, final);
      if (!isPrivate) await syncFolder(dirname(final));
    },
  };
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

function nameInErrors(path: string, { isPrivate }: CreateOptions): string {
  if (path === '-') return 'to standard output';
  return isPrivate ? `a temporary copy in ${dirname(path)} (TMPDIR chooses the folder)` : path;
}

/** A file, or standard output for `-`. */
export async function createLocalFile(
  path: string,
  options: CreateOptions = {},
  shownAs = nameInErrors(path, options),
): Promise<PendingFile> {
  const resources = new Resources();
  const fail = async (error: unknown): Promise<never> => {
    await resources.release();
    throw fileError(error, 'write', shownAs);
  };
  if (options.makesFolders) await mkdir(dirname(path), { recursive: true }).catch(fail);
  const { stream, commit } = await destinationOf(path, options, resources).catch(fail);
  const entry = new PassThrough();
  return {
    ...writingTo(entry, pipeline(entry, stream).catch(fail)),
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
