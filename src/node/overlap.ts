import { fstatSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import type { Part } from '../pipeline/input/part.js';
import type { Input } from '../pipeline/options.js';
import { isHiddenName } from '../storage/partitions.js';
import { followLinks } from './local-paths.js';

/** The folders by which a table is known, and the names in them that show it to be one. */
const TABLE_LOGS: readonly (readonly [kind: string, folder: string, entry: RegExp])[] = [
  ['a Delta Lake table', '_delta_log', /^\d{20}\./],
  ['an Iceberg table', 'metadata', /^(v\d+|\d{5,}-[\da-f-]+)(\.gz)?\.metadata\.json/],
  ['a Hudi table', '.hoodie', /^hoodie\.properties$/],
  ['the output of a streaming query', '_spark_metadata', /^\d+(\.compact)?$/],
];

/** What two names of one file share, hard links and other spellings included. Only ordinary files have one. */
async function identity(path: string, descriptor: number): Promise<string | undefined> {
  const entry =
    path === '-' ? fstatSync(descriptor, { bigint: true }) : await stat(path, { bigint: true }).catch(() => undefined);
  return entry?.isFile() ? `${entry.dev}:${entry.ino}` : undefined;
}

function refuse(cause: string): never {
  throw new SchemacastError('UNSUPPORTED_OVERWRITE', printable(`${cause}. Choose another place for it.`));
}

/** A table's readers would never see a file that its log does not list, and its clean-up would delete it. */
async function refuseWithinTable(output: string, place: string): Promise<void> {
  for (let inner = place; dirname(inner) !== inner; inner = dirname(inner))
    for (const [kind, log, entry] of TABLE_LOGS) {
      if (isHiddenName(basename(inner)) && basename(inner) !== log) continue;
      const names = await readdir(join(dirname(inner), log)).catch(() => []);
      if (names.some((name) => entry.test(name)))
        refuse(`${output} lies within ${dirname(inner)}, which is ${kind} and holds only the files that its log lists`);
    }
}

async function refuseClash(out: string, rejects: string): Promise<void> {
  const [outPlace, rejectsPlace] = [await followLinks(out), await followLinks(rejects)];
  if (outPlace === rejectsPlace) refuse(`${out} is named for both the output and the rejects`);
  if (!rejectsPlace.startsWith(outPlace + sep)) return;
  const [first] = rejectsPlace.slice(outPlace.length + 1).split(sep);
  if (!isHiddenName(first) || first === '_SUCCESS')
    refuse(
      `The rejects file ${rejects} would be read as a part of ${out}, unless it had a name such as _rejects.jsonl`,
    );
}

/** Refuses outputs that would harm the input, a table or each other. */
export async function refuseOverlap(
  input: Input | undefined,
  parts: readonly Part[],
  out?: string,
  rejects?: string,
): Promise<void> {
  if (out !== undefined && rejects !== undefined) await refuseClash(out, rejects);
  const names = input === '-' ? ['-'] : parts.flatMap(({ name }) => name ?? []);
  const read = new Set(await Promise.all(names.map((name) => identity(name, 0))));
  for (const output of [out, rejects].filter((path) => path !== undefined)) {
    const own = await identity(output, 1);
    if (own !== undefined && read.has(own)) refuse(`The output ${output} is the input itself`);
    if (output === '-') continue;
    const place = await followLinks(output);
    if (typeof input === 'string' && place.startsWith((await followLinks(input)) + sep))
      refuse(`The output ${output} lies within the input ${input}, and the next run would read it`);
    await refuseWithinTable(output, place);
  }
}
