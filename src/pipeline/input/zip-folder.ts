// A zip archive as a folder that can only be read, so that it is listed and read as any folder is.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { entryBytes, isDocumentArchive, readEntries, type ZipEntry } from '../../formats/zip/archive.js';
import type { Resources } from '../../storage/resources.js';
import type { ListedEntry, Storage } from '../../storage/storage.js';
import type { Host } from '../host.js';
import { type Part, type StoredFile, spool } from './part.js';

/** What each folder holds directly, by its path. The archive itself is `root`. */
function foldersOf(root: string, entries: Iterable<ZipEntry>): Map<string, Map<string, ListedEntry>> {
  const folders = new Map([[root, new Map<string, ListedEntry>()]]);
  for (const { name: path, size } of entries) {
    let folder = root;
    for (const [depth, name] of path.split('/').entries()) {
      const listed = folders.get(folder) ?? new Map<string, ListedEntry>();
      const entry: ListedEntry =
        `${folder}/${name}` === `${root}/${path}` ? { name, kind: 'file', size } : { name, kind: 'folder', size: 0 };
      if (depth > DEEPEST || (listed.get(name) ?? entry).kind !== entry.kind)
        throw new SchemacastError(
          'INVALID_ZIP_DATA',
          printable(`${root} has a path that no folder can have. Unpack it first.`),
        );
      folders.set(folder, listed.set(name, entry));
      folder = `${folder}/${name}`;
    }
  }
  return folders;
}

const DEEPEST = 100;
const MOST_NAMED = 10;

/** The archive that a part holds, under the path `root`; or nothing if it is a workbook, which is one file of data. */
export async function zipFolder(
  part: Part,
  root: string,
  host: Host,
  resources: Resources,
): Promise<Storage | undefined> {
  const archive = await part.file();
  const opened = await archive.storage.ranges(archive.path);
  const entries = await readEntries(opened).finally(() => opened.close());
  if (isDocumentArchive(entries)) return undefined;
  const folders = foldersOf(root, entries.values());
  const copies = new Map<string, Promise<StoredFile>>();

  function entryAt(path: string): ZipEntry {
    const entry = entries.get(path.slice(root.length + 1));
    if (entry) return entry;
    const names = Array.from(entries.keys()).slice(0, MOST_NAMED).join(', ');
    const held = entries.size > MOST_NAMED ? `${names} and ${entries.size - MOST_NAMED} more` : names;
    throw new SchemacastError(
      'PATH_NOT_FOUND',
      printable(`Cannot read ${path}: the archive has no such file. It holds ${held}.`),
    );
  }

  async function* stream(path: string): AsyncGenerator<Uint8Array> {
    const file = await archive.storage.ranges(archive.path);
    try {
      yield* entryBytes(file, entryAt(path));
    } finally {
      await file.close();
    }
  }

  async function refuse(): Promise<never> {
    throw new SchemacastError(
      'FAILED_WRITE_FILE',
      printable(`Cannot write within the zip archive ${root}. Choose another place.`),
    );
  }

  return {
    join: (...names) => names.join('/'),
    stat: async (path) =>
      folders.has(path) ? { kind: 'folder', size: 0 } : { kind: 'file', size: entryAt(path).size },
    list: async (folder, wanted = () => true) =>
      [...(folders.get(folder)?.values() ?? [])].filter(({ name }) => wanted(name)),
    stream,
    // Compressed bytes cannot be read in any order, so the entry is copied to a temporary file under a name of ours.
    async ranges(path) {
      const copy = copies.get(path) ?? spool(stream(path), host, resources);
      copies.set(path, copy);
      const stored = await copy;
      return stored.storage.ranges(stored.path);
    },
    create: refuse,
    createFolder: refuse,
    createIfAbsent: refuse,
    remove: refuse,
  };
}
