// The files of `_delta_log`: which checkpoint to start from, and which commits follow it.

import { SchemacastError } from '../../../errors/error.js';
import { LIMITS } from '../../../errors/limits.js';
import { printable } from '../../../errors/quote.js';
import { fileError } from '../../../storage/errors.js';
import type { ListedEntry } from '../../../storage/storage.js';
import { LOG_FOLDER, pathIn, type TableLocation, unlessMissing } from '../location.js';
import { damagedTable } from './actions.js';

export const LAST_CHECKPOINT = '_last_checkpoint';

const COMMIT = /^\d{20}\.json$/;
/** Classic, or one of several parts, or named by a UUID. */
const CHECKPOINT = /^\d{20}\.checkpoint(?:\.parquet|\.\d{10}\.(\d{10})\.parquet|\.[\w-]+\.(?:json|parquet))$/;

const padded = (version: number): string => String(version).padStart(20, '0');
const versionOf = (name: string): number => Number(name.slice(0, 20));

export const commitName = (version: number): string => `${padded(version)}.json`;
export const checkpointName = (version: number): string => `${padded(version)}.checkpoint.parquet`;

/** What must be read for a table's latest version. */
export interface Segment {
  readonly checkpoint?: { readonly version: number; readonly names: readonly string[] };
  readonly version: number;
}

/** The lines of a file that are not blank. */
export async function* linesOf({ platform }: TableLocation, path: string): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  try {
    for await (const chunk of platform.storageFor(path).stream(path)) {
      const lines = decoder.decode(chunk, { stream: true }).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      if (rest.length > LIMITS.recordBytes)
        throw new SchemacastError('LIMIT_EXCEEDED', printable(`A line of ${path} is longer than 64 MiB.`));
      yield* lines.filter((line) => line.trim() !== '');
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  if (rest.trim() !== '') yield rest;
}

/** The version that `_last_checkpoint` names. It is only a hint, so one that cannot be read counts for nothing. */
async function hintedVersion(table: TableLocation): Promise<number> {
  try {
    for await (const line of linesOf(table, pathIn(table, LOG_FOLDER, LAST_CHECKPOINT)))
      return Number(JSON.parse(line).version) || 0;
  } catch {}
  return 0;
}

function latestCheckpoint(entries: readonly ListedEntry[]): Segment['checkpoint'] {
  const partsFound = new Map<string, string[]>();
  let latest: Segment['checkpoint'];
  for (const { name, size } of entries) {
    const match = CHECKPOINT.exec(name);
    if (!match || size === 0) continue;
    const [version, parts] = [versionOf(name), Number(match[1] ?? 1)];
    const key = match[1] ? `${version} ${parts}` : name;
    const names = partsFound.get(key) ?? [];
    partsFound.set(key, names);
    if (names.push(name) === parts && version > (latest?.version ?? -1)) latest = { version, names: names.sort() };
  }
  return latest;
}

/** The segment among the files from version `first` on, and the first commit that it lacks. */
async function listFrom(
  table: TableLocation,
  first: number,
  last: number,
): Promise<Segment & { readonly gap?: number }> {
  const wanted = (name: string): boolean =>
    (COMMIT.test(name) || CHECKPOINT.test(name)) && versionOf(name) >= first && versionOf(name) <= last;
  const listing = table.platform.storageFor(table.path).list(pathIn(table, LOG_FOLDER), wanted);
  const entries = (await listing.catch(unlessMissing)) ?? [];
  const checkpoint = latestCheckpoint(entries);
  const commits = new Set(entries.filter(({ name }) => COMMIT.test(name)).map(({ name }) => versionOf(name)));
  let version = checkpoint?.version ?? -1;
  while (commits.has(version + 1)) version++;
  const goesOn = entries.some(({ name }) => versionOf(name) > version);
  return { checkpoint, version, gap: goesOn ? version + 1 : undefined };
}

/** Undefined where there is no log, or one without a commit. */
export async function latestSegment(table: TableLocation, last = Infinity): Promise<Segment | undefined> {
  const hinted = await listFrom(table, await hintedVersion(table), last);
  if (hinted.version >= 0 && hinted.gap === undefined) return hinted;
  // The hint may be wrong, and a listing that is made while others commit may skip a name.
  const { gap, ...segment } = await listFrom(table, 0, last);
  if (gap !== undefined) throw damagedTable(pathIn(table, LOG_FOLDER), `the commit ${commitName(gap)} is missing`);
  return segment.version < 0 ? undefined : segment;
}
