// The files of a git commit, under the paths that they have in the work tree. It only reads, and leaves the work tree alone.

import { execFile } from 'node:child_process';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { SchemacastError } from '../errors/error.js';
import { printable, quote } from '../errors/quote.js';
import type { Entry, ListedEntry, Storage } from '../storage/storage.js';
import { localDisk } from './local-storage.js';

const LARGEST_FILE = 2 ** 30;

function git(folder: string, args: readonly string[], input = ''): Promise<Buffer> {
  return new Promise((done, fail) => {
    const child = execFile(
      'git',
      ['-C', folder, ...args],
      { encoding: 'buffer', maxBuffer: LARGEST_FILE },
      (error, stdout, stderr) => {
        if (!error) return done(stdout);
        const reason =
          error.code === 'ENOENT'
            ? 'git is not installed, or not on the PATH.'
            : String(stderr).trim().split('\n')[0] || error.message;
        return fail(
          new SchemacastError('FAILED_READ_FILE', printable(`Cannot read from git: ${reason}`), { cause: error }),
        );
      },
    );
    // A git that ends early has its reason on standard error.
    child.stdin?.on('error', () => {}).end(input);
  });
}

/** A path with the links among its folders followed, as git's own paths are. It need not exist. */
function physical(path: string): string {
  const parent = dirname(resolve(path));
  if (parent === resolve(path)) return parent;
  return join(existsSync(parent) ? realpathSync(parent) : physical(parent), basename(resolve(path)));
}

function nearestFolder(path: string): string {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? path : nearestFolder(dirname(path));
}

/** The repository that holds `within`, as it was at `ref`. */
export async function gitStorage(ref: string, within: string): Promise<Storage> {
  const top = realpathSync(
    String(await git(nearestFolder(physical(within)), ['rev-parse', '--show-toplevel'])).replace(/\r?\n$/, ''),
  );
  const commit = await git(top, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]).then(
    (id) => String(id).trim(),
    () => {
      const message = `git knows no commit ${quote(ref)}. In CI, fetch it first: a shallow checkout has only the last commit.`;
      throw new SchemacastError('INVALID_OPTIONS', message);
    },
  );

  /** `mode` is `--batch` for an object's bytes, or `--batch-check` for its header alone. */
  async function objectAt(path: string, mode: string): Promise<Entry & { id: string; bytes: Buffer }> {
    const name = relative(top, physical(path)).split(sep).join('/');
    const answer = /^\.\.(?:\/|$)|\n/.test(name)
      ? Buffer.alloc(0)
      : await git(top, ['cat-file', mode, '--follow-symlinks'], `${commit}:${name}\n`);
    const start = answer.indexOf('\n') + 1;
    const [, id, type, size] = /^([\da-f]+) (blob|tree) (\d+)\n$/.exec(String(answer.subarray(0, start))) ?? [];
    if (id === undefined) throw new SchemacastError('PATH_NOT_FOUND', printable(`There is no ${path} in ${ref}.`));
    return {
      id,
      kind: type === 'tree' ? 'folder' : 'file',
      size: Number(size),
      bytes: answer.subarray(start, start + Number(size)),
    };
  }

  async function stat(path: string): Promise<Entry> {
    const { kind, size } = await objectAt(path, '--batch-check');
    return { kind, size };
  }

  async function list(folder: string, wanted = (_name: string): boolean => true): Promise<ListedEntry[]> {
    const { id } = await objectAt(folder, '--batch-check');
    const entries: ListedEntry[] = [];
    for (const line of String(await git(top, ['ls-tree', '-z', '--long', id])).split('\0')) {
      const [, mode, type, size, name] = /^(\d+) (blob|tree) \S+ +(\S+)\t(.*)$/s.exec(line) ?? [];
      if (name === undefined || !wanted(name)) continue;
      const isLink = mode === '120000';
      const entry = isLink
        ? await stat(join(folder, name)).catch(() => undefined)
        : { kind: type === 'tree' ? ('folder' as const) : ('file' as const), size: Number(size) || 0 };
      if (entry) entries.push({ ...entry, name });
    }
    return entries;
  }

  // A file is asked for several times: to tell what it is, and to read it.
  const contents = new Map<string, Buffer>();
  async function bytesOf(path: string): Promise<Buffer> {
    const bytes = contents.get(path) ?? (await objectAt(path, '--batch')).bytes;
    contents.set(path, bytes);
    return bytes;
  }

  const refuse = (): never => {
    throw new SchemacastError('FAILED_WRITE_FILE', 'A commit cannot be written to.');
  };
  return {
    join: localDisk.join,
    stat,
    list,
    async *stream(path, { start = 0 } = {}) {
      yield new Uint8Array((await bytesOf(path)).subarray(start));
    },
    async ranges(path) {
      const bytes = await bytesOf(path);
      return {
        size: bytes.length,
        read: async (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
        close: async () => {},
      };
    },
    create: refuse,
    createFolder: refuse,
    createIfAbsent: refuse,
    remove: refuse,
  };
}
