// Inputs that give batches and have no bytes of their own: a Delta table, or frames in memory.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { LOG_FOLDER, unlessMissing } from '../../tables/delta/location.js';
import type { Host } from '../host.js';
import type { Part } from './part.js';
import type { Parts } from './parts.js';

export function tablePart(table: NonNullable<Part['table']>, name?: string, size?: number): Part {
  const noBytes = (): never => {
    throw new SchemacastError('INTERNAL_ERROR', 'A table has no bytes of its own.');
  };
  return { name, size, partitions: [], table, bytes: noBytes, file: noBytes };
}

/** Whether a folder has a Delta log, which may still be empty. */
export async function hasDeltaLog(folder: string, host: Host): Promise<boolean> {
  const storage = host.storageFor(folder);
  return (await storage.stat(storage.join(folder, LOG_FOLDER)).catch(unlessMissing))?.kind === 'folder';
}

export function noCommits(path: string): SchemacastError {
  const message = `${path} has a ${LOG_FOLDER} without a commit, so it is no Delta table yet. Check the path.`;
  return new SchemacastError('INVALID_DELTA_TABLE', printable(message));
}

/** A Delta table as one part. Every opening reads the version that is the latest now. */
export async function deltaParts(path: string, host: Host): Promise<Parts> {
  const [{ loadSnapshot }, { scanSnapshot }] = await Promise.all([
    import('../../tables/delta/log/snapshot.js'),
    import('../../tables/delta/scan.js'),
  ]);
  const snapshot = await loadSnapshot({ path, platform: host }, true);
  if (!snapshot) throw noCommits(path);
  let totalBytes = 0;
  for (const { size } of snapshot.files.values()) totalBytes += size ?? 0;
  return { parts: [tablePart((options) => scanSnapshot(snapshot, options), path, totalBytes)], notes: [], totalBytes };
}
