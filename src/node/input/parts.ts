import { createReadStream } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { fileError } from '../file-errors.js';
import { formatOfName } from '../format-names.js';
import { type Partition, partitionOf } from '../hive.js';
import type { Input } from '../options.js';
import type { Resources } from '../resources.js';
import { filePart, type Part, streamPart } from './part.js';

/** Logs that say which of a table's files are current. Without them, deleted and rewritten rows would be read. */
const TABLE_LOGS: readonly (readonly [string, RegExp])[] = [
  ['Delta Lake', /(^|[\\/])_delta_log$/],
  ['Iceberg', /\.metadata\.json$/],
  ['Hudi', /(^|[\\/])\.hoodie$/],
];
const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

export interface Parts {
  readonly parts: readonly Part[];
  readonly notes: readonly string[];
  /** Unknown for a stream. */
  readonly totalBytes?: number;
}

/** As in Spark: `_SUCCESS` and `.part.crc` are no data, but `_id=1` is a partition. */
const isHidden = (name: string): boolean => name.startsWith('.') || (name.startsWith('_') && !name.includes('='));

function refuseTables(folder: string, names: readonly string[]): void {
  const [kind] = TABLE_LOGS.find(([, log]) => names.some((name) => log.test(name))) ?? [];
  if (!kind) return;
  const message = `${folder} belongs to a ${kind} table, whose files include old and deleted rows. Export the table to Parquet first.`;
  throw new SchemacastError('UNSUPPORTED_FORMAT', printable(message));
}

async function* filesWithin(
  folder: string,
  partitions: readonly Partition[],
  above: readonly string[],
): AsyncGenerator<Part> {
  const real = await realpath(folder);
  if (above.includes(real)) return;
  const names = await readdir(folder);
  refuseTables(folder, names);
  for (const name of names.filter((entry) => !isHidden(entry)).sort(inNaturalOrder)) {
    const path = join(folder, name);
    const entry = await stat(path);
    if (entry.isDirectory())
      yield* filesWithin(
        path,
        [...partitions, partitionOf(name)].filter((partition) => partition !== undefined),
        [...above, real],
      );
    else if (entry.isFile() && entry.size > 0) yield filePart(path, entry.size, partitions);
  }
}

async function partsOfFolder(folder: string): Promise<Parts> {
  const files: Part[] = [];
  for await (const file of filesWithin(folder, [], [])) files.push(file);
  if (files.length === 0)
    throw new SchemacastError('EMPTY_INPUT', printable(`${folder} holds no data files. Check the path.`));
  // Hive names its parts with no extension at all, so only a foreign extension beside known ones marks a bystander.
  const isForeign = ({ name = '' }: Part): boolean =>
    !formatOfName(name) && /\.(md|html?|pdf|png|log|ya?ml|py|sql|sh|txt|crc)$/i.test(name);
  const skipped = files.some(({ name = '' }) => formatOfName(name)) ? files.filter(isForeign) : [];
  const parts = files.filter((file) => !skipped.includes(file));
  return {
    parts,
    totalBytes: parts.reduce((sum, { size = 0 }) => sum + size, 0),
    notes: skipped.map(({ name }) => printable(`${name} is not named as a data file, and was not read.`)),
  };
}

/** The files or the stream that an input stands for, in the order in which they are read. */
export async function partsOf(input: Input, resources: Resources): Promise<Parts> {
  const only = (part: Part): Parts => ({ parts: [part], notes: [], totalBytes: part.size });
  if (input === '-') return only(streamPart(process.stdin, resources));
  if (Symbol.asyncIterator in Object(input)) return only(streamPart(input as AsyncIterable<Uint8Array>, resources));
  if (typeof input !== 'string')
    throw new SchemacastError('INVALID_ARGUMENT', 'The input must be a path, "-" or a stream of bytes.');
  try {
    const entry = await stat(input);
    if (entry.isDirectory()) return await partsOfFolder(input);
    return only(entry.isFile() ? filePart(input, entry.size) : streamPart(createReadStream(input), resources, input));
  } catch (error) {
    throw fileError(error, 'read', (error as NodeJS.ErrnoException).path ?? input);
  }
}
