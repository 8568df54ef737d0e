import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { formatOfName } from '../../formats/registry.js';
import { inFile } from '../../storage/errors.js';
import { isHiddenName, type Partition, partitionOf } from '../../storage/partitions.js';
import type { Resources } from '../../storage/resources.js';
import type { Entry, Storage } from '../../storage/storage.js';
import { abortable, unlessAborted } from '../abort.js';
import type { Host } from '../host.js';
import type { Input } from '../options.js';
import { placeInArchive, withArchivesOpened } from './archives.js';
import { givenPart } from './given.js';
import { filePart, type Part, streamPart, watched } from './part.js';
import { committedFiles, SINK_LOG } from './sink-log.js';
import { deltaParts, hasDeltaLog } from './table-part.js';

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

/** What `hadoop fs -put` calls a file until it is whole. */
const isBeingCopied = (name: string): boolean => name.endsWith('._COPYING_');

function refuseTables(folder: string, names: readonly string[]): void {
  const [kind] = TABLE_LOGS.find(([, log]) => names.some((name) => log.test(name))) ?? [];
  if (!kind) return;
  const cure = kind === 'Delta Lake' ? 'Name that folder itself as the input.' : 'Export the table to Parquet first.';
  const message = `${folder} belongs to a ${kind} table, whose files include old and deleted rows. ${cure}`;
  throw new SchemacastError('UNSUPPORTED_FORMAT', printable(message));
}

interface Listing {
  readonly storage: Storage;
  /** Receives a sentence for each file that looks like data and is passed over. */
  readonly notes: string[];
  readonly signal?: AbortSignal;
}

/** `above` holds the identities of the folders on the way here, so that a link to one of them is not followed again. */
async function filesWithin(
  listing: Listing,
  folder: string,
  partitions: readonly Partition[],
  above: readonly (string | undefined)[],
): Promise<Part[]> {
  const { storage, notes, signal } = listing;
  const isWanted = (name: string): boolean => {
    if (isBeingCopied(name))
      notes.push(printable(`${storage.join(folder, name)} is only half copied, and was not read.`));
    const isLog = name === SINK_LOG || TABLE_LOGS.some(([, log]) => log.test(name));
    return isLog || !(isHiddenName(name) || isBeingCopied(name));
  };
  const entries = await unlessAborted(storage.list(folder, isWanted), signal);
  const names = entries.map(({ name }) => name);
  refuseTables(folder, names);
  const files: Part[] = [];
  for (const entry of entries.sort((left, right) => inNaturalOrder(left.name, right.name))) {
    const { name, kind, size, identity } = entry;
    const path = storage.join(folder, name);
    if (kind === 'file' && size > 0)
      files.push(watched(filePart(storage, path, size, partitions), storage, path, entry));
    if (kind !== 'folder' || name === SINK_LOG || (identity !== undefined && above.includes(identity))) continue;
    const partition = partitionOf(name);
    const inner = partition ? [...partitions, partition] : partitions;
    for (const file of await filesWithin(listing, path, inner, [...above, identity])) files.push(file);
  }
  if (!names.includes(SINK_LOG)) return files;
  const committed = await committedFiles(storage, folder, files);
  const others = files.length - committed.length;
  if (others > 0)
    notes.push(printable(`${folder}: ${others} of its files are not listed in ${SINK_LOG}, and were not read.`));
  return committed;
}

async function partsOfFolder(
  storage: Storage,
  folder: string,
  { identity }: Entry,
  signal?: AbortSignal,
): Promise<Parts> {
  const notes: string[] = [];
  const files = await filesWithin({ storage, notes, signal }, folder, [], [identity]);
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
    notes: [
      ...notes,
      ...skipped.map(({ name }) => printable(`${name} is not named as a data file, and was not read.`)),
    ],
  };
}

async function findParts(input: Input, host: Host, resources: Resources, signal?: AbortSignal): Promise<Parts> {
  const only = (part: Part): Parts => ({ parts: [part], notes: [], totalBytes: part.size });

  if (typeof input !== 'string') return only(givenPart(input, host, resources));
  const storage = host.storageFor(input);
  const entry = await unlessAborted(storage.stat(input), signal);
  if (entry.kind === 'folder' && (await hasDeltaLog(input, host))) return deltaParts(input, host);
  if (entry.kind === 'folder') return partsOfFolder(storage, input, entry, signal);
  const part =
    entry.kind === 'file'
      ? filePart(storage, input, entry.size)
      : streamPart(storage.stream(input), host, resources, input === '-' ? undefined : input);
  return only(watched(part, storage, input, entry));
}

/** The files or the stream that an input stands for, in the order in which they are read. */
export async function partsOf(input: Input, host: Host, resources: Resources, signal?: AbortSignal): Promise<Parts> {
  signal?.throwIfAborted();
  const within = typeof input === 'string' ? await unlessAborted(placeInArchive(input, host), signal) : undefined;
  const listed = await findParts(within?.archive ?? input, host, resources, signal);
  async function listArchive(storage: Storage, root: string): Promise<Parts> {
    const path = root + (within?.inner ?? '');
    const entry = await storage.stat(path);
    if (entry.kind === 'folder') return partsOfFolder(storage, path, entry, signal);
    return { parts: [filePart(storage, path, entry.size)], notes: [] };
  }
  const unzipped = await unlessAborted(withArchivesOpened(listed, listArchive, host, resources), signal);
  if (within && !unzipped)
    throw new SchemacastError(
      'FAILED_READ_FILE',
      printable(`Cannot read ${input}: ${within.archive} is not a zip archive of files. Check the path.`),
    );
  const found = unzipped
    ? { ...unzipped, totalBytes: unzipped.parts.reduce((sum, { size = 0 }) => sum + size, 0) }
    : listed;
  return signal ? { ...found, parts: found.parts.map((part) => abortable(part, signal)) } : found;
}

/** Does `work` on each part in turn. An error names its part, and an empty part is passed over unless all are. */
export async function eachPart<Result>(
  parts: readonly Part[],
  work: (part: Part) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const part of parts) {
    try {
      results.push(await work(part).finally(() => part.requireUnchanged?.()));
    } catch (error) {
      const isEmpty = error instanceof SchemacastError && error.code === 'EMPTY_INPUT';
      if (!isEmpty || (results.length === 0 && part === parts.at(-1))) throw inFile(error, part.name);
    }
  }
  return results;
}
