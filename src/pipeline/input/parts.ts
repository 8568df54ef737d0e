import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { formatOfName } from '../../formats/registry.js';
import { inFile } from '../../storage/errors.js';
import { type Partition, partitionOf } from '../../storage/partitions.js';
import type { Resources } from '../../storage/resources.js';
import type { Entry, Storage } from '../../storage/storage.js';
import type { Host } from '../host.js';
import type { Input } from '../options.js';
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

/** `above` holds the identities of the folders on the way here, so that a link to one of them is not followed again. */
async function* filesWithin(
  storage: Storage,
  folder: string,
  partitions: readonly Partition[],
  above: readonly (string | undefined)[],
): AsyncGenerator<Part> {
  const entries = await storage.list(folder, (name) => !isHidden(name) || TABLE_LOGS.some(([, log]) => log.test(name)));
  refuseTables(
    folder,
    entries.map(({ name }) => name),
  );
  for (const { name, kind, size, identity } of entries.sort((left, right) => inNaturalOrder(left.name, right.name))) {
    const path = storage.join(folder, name);
    if (kind === 'file' && size > 0) yield filePart(storage, path, size, partitions);
    if (kind !== 'folder' || (identity !== undefined && above.includes(identity))) continue;
    const partition = partitionOf(name);
    yield* filesWithin(storage, path, partition ? [...partitions, partition] : partitions, [...above, identity]);
  }
}

async function partsOfFolder(storage: Storage, folder: string, { identity }: Entry): Promise<Parts> {
  const files: Part[] = [];
  for await (const file of filesWithin(storage, folder, [], [identity])) files.push(file);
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
export async function partsOf(input: Input, host: Host, resources: Resources): Promise<Parts> {
  const only = (part: Part): Parts => ({ parts: [part], notes: [], totalBytes: part.size });

  if (Symbol.asyncIterator in Object(input))
    return only(streamPart(input as AsyncIterable<Uint8Array>, host, resources));
  if (typeof input !== 'string')
    throw new SchemacastError('INVALID_ARGUMENT', 'The input must be a path, "-" or a stream of bytes.');
  const storage = host.storageFor(input);
  const entry = await storage.stat(input);
  if (entry.kind === 'folder') return partsOfFolder(storage, input, entry);
  if (entry.kind === 'file') return only(filePart(storage, input, entry.size));
  return only(streamPart(storage.stream(input), host, resources, input === '-' ? undefined : input));
}

/** Does `work` on each part in turn. An error names its part, and an empty part is passed over unless all are. */
export async function eachPart<Result>(
  parts: readonly Part[],
  work: (part: Part) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const part of parts) {
    try {
      results.push(await work(part));
    } catch (error) {
      const isEmpty = error instanceof SchemacastError && error.code === 'EMPTY_INPUT';
      if (!isEmpty || (results.length === 0 && part === parts.at(-1))) throw inFile(error, part.name);
    }
  }
  return results;
}
