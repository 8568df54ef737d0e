// Puts the files of each zip archive in its place among the parts of an input.

import { inFile } from '../../storage/errors.js';
import type { Resources } from '../../storage/resources.js';
import type { Storage } from '../../storage/storage.js';
import type { Host } from '../host.js';
import type { Part } from './part.js';

interface Found {
  readonly parts: readonly Part[];
  readonly notes: readonly string[];
}

const ZIP_START = [0x50, 0x4b, 3, 4];

async function startsAsZip(part: Part): Promise<boolean> {
  if (part.table) return false;
  const head: number[] = [];
  for await (const chunk of part.bytes(false)) if (head.push(...chunk.subarray(0, 4)) >= 4) break;
  return ZIP_START.every((byte, at) => head[at] === byte);
}

/** For a path such as `feed.zip/stops.txt`, which leads through a file: that file, and the path within it. */
export async function placeInArchive(
  path: string,
  host: Host,
): Promise<{ archive: string; inner: string } | undefined> {
  for (const { index } of path.matchAll(/(?<=\.zip)[\\/]/gi)) {
    const archive = path.slice(0, index);
    const entry = await host
      .storageFor(archive)
      .stat(archive)
      .catch(() => undefined);
    if (entry?.kind === 'file') return { archive, inner: path.slice(index).replaceAll('\\', '/').replace(/\/+$/, '') };
  }
  return undefined;
}

/** Nothing if there is no archive. Among several files one is known by its name, so that not all must be looked into. */
export async function withArchivesOpened(
  found: Found,
  listFolder: (storage: Storage, folder: string) => Promise<Found>,
  host: Host,
  resources: Resources,
): Promise<Found | undefined> {
  async function open(part: Part): Promise<Found | undefined> {
    if ((found.parts.length > 1 && !/\.zip$/i.test(part.name ?? '')) || !(await startsAsZip(part))) return undefined;
    const root = part.name ?? 'input.zip';
    const storage = await (await import('./zip-folder.js')).zipFolder(part, root, host, resources);
    if (!storage) return undefined;
    const { parts, notes } = await listFolder(storage, root);
    const { requireUnchanged } = part;
    return {
      notes,
      parts: parts.map((inner) => ({
        ...inner,
        partitions: [...part.partitions, ...inner.partitions],
        archive: root,
        requireUnchanged,
      })),
    };
  }

  const opened: (Found | undefined)[] = [];
  for (const part of found.parts)
    opened.push(await open(part).catch((error) => Promise.reject(inFile(error, part.name))));
  if (!opened.some(Boolean)) return undefined;
  return {
    parts: found.parts.flatMap((part, index) => opened[index]?.parts ?? part),
    notes: [...found.notes, ...opened.flatMap((each) => each?.notes ?? [])],
  };
}
