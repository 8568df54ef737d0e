// S3, and stores that speak its protocol, as a Storage. One is made for each run.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { Entry, ListedEntry, OpenFile, PendingFile, PendingFolder, Storage } from '../storage.js';
import { S3Client } from './client.js';
import { notFound, s3Error, type Verb } from './failures.js';
import { type Listed, listingOf } from './listing.js';
import { joinS3, locationOf, type S3Location } from './location.js';
import { currentVersion, ObjectReader, type ObjectVersion } from './reading.js';
import type { S3Settings } from './settings.js';
import { Upload } from './upload.js';

export interface S3Hooks {
  readonly signal?: AbortSignal;
  /** Told of each upload that starts, with the way to clear it. It gives a function to call when the upload has ended. */
  readonly onUpload?: (abort: () => Promise<void>) => () => void;
}

const FOLDER: Entry = { kind: 'folder', size: 0 };
const REQUESTS_AT_ONCE = 8;

const fileEntry = ({ size, modified }: ObjectVersion): Entry => ({ kind: 'file', size, modified });

/** Waits for all that were started, so that nothing is still under way when a failure is thrown. */
async function inGroups<Item>(items: readonly Item[], work: (item: Item) => Promise<unknown>): Promise<void> {
  for (let at = 0; at < items.length; at += REQUESTS_AT_ONCE) {
    const results = await Promise.allSettled(items.slice(at, at + REQUESTS_AT_ONCE).map(work));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }
}

export class S3Storage implements Storage {
  readonly #client: S3Client;
  readonly #hooks: S3Hooks;
  /** Each object as `stat` or `list` last saw it. A run opens its input several times, and must find the same each time. */
  readonly #seen = new Map<string, ObjectVersion>();
  /** By bucket, the check that it honours a conditional put. */
  readonly #probes = new Map<string, Promise<void>>();

  constructor(settings: S3Settings, hooks: S3Hooks = {}) {
    this.#client = new S3Client(settings, hooks.signal);
    this.#hooks = hooks;
  }

  join(folder: string, ...names: readonly string[]): string {
    return joinS3(folder, ...names);
  }

  async stat(path: string): Promise<Entry> {
    const location = locationOf(path);
    const namesObject = location.key !== '' && !location.key.endsWith('/');
    const version = namesObject ? await currentVersion(this.#client, location) : undefined;
    // Some tools mark a folder with an empty object of its name.
    if (!version?.size && ((await this.#firstIn(location, 'read')) || location.key === '')) return FOLDER;
    if (!version) throw notFound(location);
    this.#seen.set(path, version);
    return fileEntry(version);
  }

  async list(folder: string, wanted: (name: string) => boolean = () => true): Promise<ListedEntry[]> {
    const location = locationOf(folder);
    const entries: ListedEntry[] = [];
    let exists = location.key === '';
    for await (const listed of listingOf(this.#client, location, 'read')) {
      exists = true;
      if (listed.name === '/')
        throw s3Error('read', location, 'it holds keys with two slashes in a row, which name no folder. Rename them');
      const name = listed.name.replace(/\/$/, '');
      if (name === '' || !wanted(name)) continue;
      const version = name === listed.name ? listed.version : undefined;
      if (version) this.#seen.set(joinS3(folder, name), version);
      entries.push({ name, ...(version ? fileEntry(version) : FOLDER) });
    }
    if (!exists) throw notFound(location);
    return entries;
  }

  /** A caller that gives no size has not looked at the object, and gets it as it is now. */
  async *stream(
    path: string,
    range: { readonly start?: number; readonly size?: number } = {},
  ): AsyncGenerator<Uint8Array> {
    const reader = await this.#readerOf(path, range.size === undefined ? undefined : this.#seen.get(path));
    yield* reader.stream(range.start ?? 0);
  }

  async ranges(path: string): Promise<OpenFile> {
    const reader = await this.#readerOf(path, this.#seen.get(path));
    return { size: reader.size, read: (offset, length) => reader.read(offset, length), async close() {} };
  }

  async create(path: string): Promise<Upload> {
    const location = locationOf(path);
    if (location.key === '' || location.key.endsWith('/'))
      throw s3Error('write', location, 'it is a prefix. Name an object');
    this.#seen.delete(path);
    let onEnd: (() => void) | undefined;
    const upload = await Upload.start(this.#client, location, () => onEnd?.());
    onEnd = this.#hooks.onUpload?.(upload.abort);
    return upload;
  }

  /** S3 cannot rename, so every file's upload is left incomplete until the folder is committed. */
  async createFolder(path: string): Promise<PendingFolder> {
    await this.#requireVacant(path);
    const uploads: Upload[] = [];
    let isCommitted = false;
    const create = async (within: string): Promise<PendingFile> => {
      const upload = await this.create(joinS3(path, within));
      let isKept = false;
      return {
        write: upload.write,
        close: upload.close,
        async commit() {
          await upload.close();
          isKept = true;
          uploads.push(upload);
        },
        abort: async () => (isKept ? undefined : upload.abort()),
      };
    };
    const discard = (upload: Upload): Promise<void> =>
      (upload.isCommitted ? this.#delete(upload.location, true) : upload.abort()).catch(() => {});
    return {
      create,
      commit: async () => {
        await this.#requireVacant(path);
        // The last file is `_SUCCESS`, which says that the others are there.
        for (const group of [uploads.slice(0, -1), uploads.slice(-1)]) await inGroups(group, ({ commit }) => commit());
        isCommitted = true;
      },
      abort: async () => (isCommitted ? undefined : inGroups(uploads.splice(0), discard)),
    };
  }

  async createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    const location = locationOf(path);
    if (!this.#probes.has(location.bucket)) this.#probes.set(location.bucket, this.#probe(location));
    await this.#probes.get(location.bucket);
    return (await this.#putIfAbsent(location, bytes, [412])) !== 412;
  }

  async remove(path: string): Promise<void> {
    this.#seen.delete(path);
    // A cancelled run removes its files too.
    await this.#delete(locationOf(path), this.#hooks.signal?.aborted === true);
  }

  async #readerOf(path: string, seen: ObjectVersion | undefined): Promise<ObjectReader> {
    const location = locationOf(path);
    const version = seen ?? (await currentVersion(this.#client, location));
    if (!version) throw notFound(location);
    return new ObjectReader(this.#client, location, version);
  }

  async #firstIn(folder: S3Location, verb: Verb, counts = (_: Listed): boolean => true): Promise<Listed | undefined> {
    for await (const listed of listingOf(this.#client, folder, verb, 2)) if (counts(listed)) return listed;
    return undefined;
  }

  /** The key that a console makes to show an empty folder does not count. */
  async #requireVacant(path: string): Promise<void> {
    if (!(await this.#firstIn(locationOf(path), 'write', ({ name }) => name !== ''))) return;
    const message = `The folder ${path} is not empty. Remove it, or choose another.`;
    throw new SchemacastError('PATH_ALREADY_EXISTS', printable(message));
  }

  async #delete(location: S3Location, cleansUp: boolean): Promise<void> {
    await this.#client.send({ method: 'DELETE', location, verb: 'write', accepts: [404], cleansUp });
  }

  /** Gives the status. */
  async #putIfAbsent(location: S3Location, body: Uint8Array, accepts: readonly number[]): Promise<number> {
    const headers = { 'if-none-match': '*' };
    return (await this.#client.send({ method: 'PUT', location, verb: 'write', headers, body, accepts })).status;
  }

  /** Some stores take `If-None-Match` and overwrite all the same. So a spare key beside the real one is put twice. */
  async #probe(beside: S3Location): Promise<void> {
    const key = `${beside.key.replace(/[^/]*$/, '')}.schemacast-probe-${crypto.randomUUID()}`;
    const put = (): Promise<number> => this.#putIfAbsent({ ...beside, key }, Uint8Array.of(0), [412, 501]);
    try {
      if ((await put()) !== 501 && (await put()) === 412) return;
    } finally {
      await this.#delete({ ...beside, key }, true).catch(() => {});
    }
    const message = `Cannot commit ${beside.path}: this store does not honour If-None-Match, so one writer could overwrite another's commit. Use a store that has conditional writes, or write plain Parquet.`;
    throw new SchemacastError('UNSUPPORTED_STORE', printable(message));
  }
}
