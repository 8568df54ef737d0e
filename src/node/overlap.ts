import { fstatSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import type { Part } from '../pipeline/input/part.js';
import type { Input } from '../pipeline/options.js';
import { isHiddenName } from '../storage/partitions.js';
import { isS3Path, joinS3, locationOf } from '../storage/s3/location.js';
import type { Storage } from '../storage/storage.js';
import { followLinks } from './local-paths.js';

/** The folders by which a table is known, and the names in them that show it to be one. */
const TABLE_LOGS: readonly (readonly [kind: string, folder: string, entry: RegExp])[] = [
  ['a Delta Lake table', '_delta_log', /^\d{20}\./],
  ['an Iceberg table', 'metadata', /^(v\d+|\d{5,}-[\da-f-]+)(\.gz)?\.metadata\.json/],
  ['a Hudi table', '.hoodie', /^hoodie\.properties$/],
  ['the output of a streaming query', '_spark_metadata', /^\d+(\.compact)?$/],
];

/** The one spelling of a path, with `/` between its parts. */
async function placeOf(path: string): Promise<string> {
  if (!isS3Path(path)) return (await followLinks(path)).replaceAll(sep, '/');
  const { bucket, key } = locationOf(path);
  return `s3://${bucket}/${key}`.replace(/\/$/, '');
}

/** What two names of one file share, hard links and other spellings included. Only ordinary files have one. */
async function identity(path: string, descriptor: number): Promise<string | undefined> {
  if (isS3Path(path)) return placeOf(path);
  const entry =
    path === '-' ? fstatSync(descriptor, { bigint: true }) : await stat(path, { bigint: true }).catch(() => undefined);
  return entry?.isFile() ? `${entry.dev}:${entry.ino}` : undefined;
}

function refuse(cause: string): never {
  throw new SchemacastError('UNSUPPORTED_OVERWRITE', printable(`${cause}. Choose another place for it.`));
}

/** A table's readers would never see a file that its log does not list, and its clean-up would delete it. */
async function refuseWithinTable(output: string, place: string, s3: Storage): Promise<void> {
  const holds = async (folder: string, log: string, entry: RegExp): Promise<boolean> =>
    isS3Path(place)
      ? (await s3.list(joinS3(folder, log), (name) => entry.test(name))).length > 0
      : (await readdir(join(folder, log))).some((name) => entry.test(name));
  const checks: Promise<void>[] = [];
  for (let inner = place; dirname(inner) !== inner && !/^s3:\/\/[^/]*$/.test(inner); inner = dirname(inner))
    for (const [kind, log, entry] of TABLE_LOGS) {
      if (isHiddenName(basename(inner)) && basename(inner) !== log) continue;
      const cause = `${output} lies within ${dirname(inner)}, which is ${kind} and holds only the files that its log lists`;
      // A folder that cannot be listed is taken to be no table.
      const isTable = holds(dirname(inner), log, entry).catch(() => false);
      checks.push(isTable.then((found) => (found ? refuse(cause) : undefined)));
    }
  await Promise.all(checks);
}

async function refuseClash(out: string, rejects: string): Promise<void> {
  const [outPlace, rejectsPlace] = [await placeOf(out), await placeOf(rejects)];
  if (outPlace === rejectsPlace) refuse(`${out} is named for both the output and the rejects`);
  if (!rejectsPlace.startsWith(`${outPlace}/`)) return;
  const [first] = rejectsPlace.slice(outPlace.length + 1).split('/');
  if (!isHiddenName(first) || first === '_SUCCESS')
    refuse(
      `The rejects file ${rejects} would be read as a part of ${out}, unless it had a name such as _rejects.jsonl`,
    );
}

/** Refuses outputs that would harm the input, a table or each other. */
export async function refuseOverlap(
  input: Input | undefined,
  parts: readonly Part[],
  out: string | undefined,
  rejects: string | undefined,
  s3: Storage,
): Promise<void> {
  if (out !== undefined && rejects !== undefined) await refuseClash(out, rejects);
  const names = input === '-' ? ['-'] : parts.flatMap(({ name, archive }) => archive ?? name ?? []);
  const read = new Set(await Promise.all(names.map((name) => identity(name, 0))));
  for (const output of [out, rejects].filter((path) => path !== undefined)) {
    const own = await identity(output, 1);
    if (own !== undefined && read.has(own)) refuse(`The output ${output} is the input itself`);
    if (output === '-') continue;
    const place = await placeOf(output);
    if (typeof input === 'string' && place.startsWith(`${await placeOf(input)}/`))
      refuse(`The output ${output} lies within the input ${input}, and the next run would read it`);
    await refuseWithinTable(output, place, s3);
  }
}
