// An output folder on the local disk. Its files are written in a hidden staging folder, and then moved into place.

import { readdirSync, renameSync, rmSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { fileError, systemCode } from '../storage/errors.js';
import { Resources } from '../storage/resources.js';
import type { PendingFolder } from '../storage/storage.js';
import { createLocalFile } from './local-output.js';
import { followLinks, syncFolder } from './local-paths.js';
import { isTemporaryName, temporaryPath } from './temporary.js';

const MARKER = '_SUCCESS';

/** A fresh volume holds `lost+found`, and a run that was killed leaves its staging folder. Neither is anybody's data. */
function requireVacant(path: string, names: readonly string[]): void {
  if (names.every((name) => name === 'lost+found' || isTemporaryName(name))) return;
  const message = `The folder ${path} is not empty. Remove it, or choose another.`;
  throw new SchemacastError('PATH_ALREADY_EXISTS', printable(message));
}

/** Moves all or nothing, the marker last. The calls are synchronous, so that no signal handler runs between them. */
function moveEntries(staging: string, folder: string): void {
  const names = readdirSync(staging).sort((left, right) => Number(left === MARKER) - Number(right === MARKER));
  const moved: string[] = [];
  try {
    for (const name of names) {
      renameSync(join(staging, name), join(folder, name));
      moved.push(name);
    }
  } catch (error) {
    for (const name of moved) rmSync(join(folder, name), { force: true, recursive: true });
    throw error;
  }
}

export interface StagedFolder {
  /** Where to write. It exists, and is removed with the resources. */
  readonly staging: string;
  publish(): Promise<void>;
}

/**
 * A new folder is staged beside its place and renamed. One that exists is staged within itself and filled, never
 * replaced: it may be a mount point or the working folder, and it keeps its mode, its owner and the links to it.
 */
export async function stageFolder(path: string, resources: Resources): Promise<StagedFolder> {
  const folder = await followLinks(path);
  const names = await readdir(folder).catch((error) => {
    if (systemCode(error) !== 'ENOENT') throw error;
  });
  if (names) requireVacant(path, names);
  const staging = temporaryPath(resources, names ? join(folder, 'schemacast') : folder);
  await mkdir(staging);
  return {
    staging,
    async publish() {
      if (names) {
        requireVacant(path, readdirSync(folder));
        moveEntries(staging, folder);
      } else renameSync(staging, folder);
      await syncFolder(dirname(staging));
    },
  };
}

export async function createLocalFolder(path: string): Promise<PendingFolder> {
  const resources = new Resources();
  const fail = async (error: unknown): Promise<never> => {
    await resources.release();
    throw fileError(error, 'write', path);
  };
  const { staging, publish } = await stageFolder(path, resources).catch(fail);
  return {
    create: (within) => createLocalFile(join(staging, within), { makesFolders: true }, join(path, within)),
    commit: () => publish().then(() => resources.release(), fail),
    abort: () => resources.release(),
  };
}
