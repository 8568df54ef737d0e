import { open, readlink, realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';

/** As many as Linux follows. A longer chain is a loop, which the call that uses the path reports. */
const MOST_LINKS = 40;

/** The absolute path with every link followed, also where what it names does not exist yet. */
export async function followLinks(path: string, linksLeft = MOST_LINKS): Promise<string> {
  const real = await realpath(path).catch(() => undefined);
  if (real !== undefined) return real;
  if (dirname(path) === path) return resolve(path);
  const folder = await followLinks(dirname(path), linksLeft);
  const own = join(folder, basename(path));
  const target = linksLeft > 0 ? await readlink(own).catch(() => undefined) : undefined;
  return target === undefined ? own : followLinks(resolve(folder, target), linksLeft - 1);
}

/** Makes a rename within a folder outlast a power cut, on the systems that can sync a folder. */
export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}
