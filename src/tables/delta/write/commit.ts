// Makes one load one entry of the log, at the first version that no other writer has taken.

import { SchemacastError } from '../../../errors/error.js';
import { printable } from '../../../errors/quote.js';
import { CONSTRAINT_PREFIX } from '../definition.js';
import { LOG_FOLDER, pathIn, unlessMissing } from '../location.js';
import type { Action, AddFile, RemoveFile } from '../log/actions.js';
import { exactNumber, longOf, parseExact, stringifyExact } from '../log/exact-json.js';
import { commitName, latestSegment } from '../log/listing.js';
import { advance, loadSnapshot, readCommit, type Snapshot } from '../log/snapshot.js';
import { isActive, isSet, propertyOf, requireWritable, supports, type TableState } from '../protocol.js';

const ROW_TRACKING = 'delta.rowTracking';
const MAPPING_PREFIX = 'delta.columnMapping.';
const USUAL_CHECKPOINT_INTERVAL = 10;

/** Names a load, so that it is made once however often it is tried. */
export interface LoadId {
  readonly appId: string;
  readonly version: bigint;
}

export interface DataFile extends Pick<AddFile, 'path' | 'partitionValues' | 'size' | 'stats'> {
  readonly rows: number;
}

export interface Load {
  /** The version that the rows were fitted to. Undefined for a table that this load creates. */
  readonly base?: Snapshot;
  /** The table as the load leaves it. */
  readonly state: TableState;
  /** Without one, the table must be new. */
  readonly mode?: 'append' | 'overwrite';
  readonly id?: LoadId;
  readonly files: readonly DataFile[];
  /** Whether it gave out identity values, which a rival may have given out too. */
  readonly usesIdentities: boolean;
}

export interface Committed {
  readonly version: number;
  /** Whether the table already had a load of this id, so that nothing was added. */
  readonly skipped: boolean;
}

export function hasLoad({ transactions }: Snapshot, id: LoadId | undefined): boolean {
  const last = id && longOf(transactions.get(id.appId)?.version);
  return id !== undefined && last !== undefined && last >= id.version;
}

export function conflict({ table }: TableState, what: string): SchemacastError {
  const message = `Another writer ${what} while ${table.path} was being loaded. Nothing was committed: run the load again.`;
  return new SchemacastError('DELTA_CONCURRENT_WRITE', printable(message));
}

const propertiesUnder = ({ metadata }: TableState, prefix: string): [string, string][] =>
  Object.entries(metadata.configuration ?? {})
    .filter(([key]) => key.startsWith(prefix))
    .sort();

/** What the rows of a load were checked against and written for. */
const PREMISES: Readonly<Record<string, (state: TableState) => unknown>> = {
  protocol: ({ protocol }) => [
    protocol.minReaderVersion,
    protocol.minWriterVersion,
    protocol.writerFeatures?.toSorted() ?? [],
  ],
  'schema, or took identity values,': (state) => [state.metadata.schemaString, propertiesUnder(state, MAPPING_PREFIX)],
  partitioning: ({ metadata }) => metadata.partitionColumns,
  constraints: (state) => propertiesUnder(state, CONSTRAINT_PREFIX),
};

function changedPremise(before: TableState, after: TableState): string | undefined {
  const differs = ([, pick]: [string, (state: TableState) => unknown]): boolean =>
    JSON.stringify(pick(before)) !== JSON.stringify(pick(after));
  return Object.entries(PREMISES).find(differs)?.[0];
}

/** Throws unless the load may still follow `latest`. */
function requireNoConflict({ base, state, mode, usesIdentities }: Load, latest: Snapshot): void {
  if (!mode) throw conflict(state, 'created the table');
  if (base && base.metadata.id !== latest.metadata.id) throw conflict(state, 'replaced the table');
  // A rival that created or evolved the table just as this load would have is no obstacle.
  const isAsWanted = !usesIdentities && changedPremise(state, latest) === undefined;
  const changed = isAsWanted ? undefined : changedPremise(base ?? state, latest);
  if (changed) throw conflict(state, `changed the ${changed}`);
  requireWritable(latest, mode === 'overwrite');
  const replaced = [...(base?.files.keys() ?? [])];
  if (mode === 'overwrite' && (latest.files.size !== replaced.length || replaced.some((key) => !latest.files.has(key))))
    throw conflict(state, 'changed the rows to overwrite');
}

async function commitInfoOf({ table }: TableState, version: number): Promise<Action['commitInfo']> {
  const actions = await readCommit(table, version).catch(unlessMissing);
  return actions?.find(({ commitInfo }) => commitInfo)?.commitInfo;
}

function tableActions({ state }: Load, latest: Snapshot | undefined): Action[] {
  if (!latest) return [{ protocol: state.protocol }, { metaData: state.metadata }];
  const { schemaString } = state.metadata;
  if (schemaString === latest.metadata.schemaString) return [];
  const mapping = Object.fromEntries(propertiesUnder(state, MAPPING_PREFIX));
  const configuration = { ...latest.metadata.configuration, ...mapping };
  return [{ metaData: { ...latest.metadata, schemaString, configuration } }];
}

function removalOf(add: AddFile, now: number): RemoveFile & Pick<AddFile, 'stats'> {
  const { path, partitionValues, size, stats, deletionVector, baseRowId, defaultRowCommitVersion } = add;
  const kept = { path, partitionValues, size, stats, deletionVector, baseRowId, defaultRowCommitVersion };
  return { ...kept, deletionTimestamp: now, dataChange: true, extendedFileMetadata: true };
}

const tracksRows = (state: TableState): boolean =>
  supports(state.protocol, 'rowTracking') && !isSet(state, 'delta.rowTrackingSuspended');

function additions({ files }: Load, latest: Snapshot | undefined, now: number): Action[] {
  const adds = files.map(({ rows: _rows, ...file }) => ({ ...file, modificationTime: now, dataChange: true }));
  if (!latest || !tracksRows(latest) || files.length === 0) return adds.map((add) => ({ add }));
  const stated = parseExact(latest.domains.get(ROW_TRACKING)?.configuration ?? '{}');
  let lastId = longOf(Reflect.get(Object(stated), 'rowIdHighWaterMark')) ?? -1n;
  const tracked = adds.map((add, index) => {
    const baseRowId = exactNumber(lastId + 1n);
    lastId += BigInt(files[index].rows);
    return { add: { ...add, baseRowId, defaultRowCommitVersion: latest.version + 1 } };
  });
  const configuration = `{"rowIdHighWaterMark":${lastId}}`;
  return [...tracked, { domainMetadata: { domain: ROW_TRACKING, configuration, removed: false } }];
}

/** Whole files are only added and removed, so a change data feed needs no files of its own. */
async function entryFor(load: Load, latest: Snapshot | undefined, txnId: string): Promise<Uint8Array> {
  const { state, mode, id, files } = load;
  const now = Date.now();
  const isTimed = latest && isActive(latest, 'inCommitTimestamp', 'delta.enableInCommitTimestamps');
  const previous = isTimed ? Number((await commitInfoOf(latest, latest.version))?.inCommitTimestamp ?? 0) : 0;
  const total = (key: 'rows' | 'size'): string => String(files.reduce((sum, file) => sum + (file[key] ?? 0), 0));
  const commitInfo = {
    ...(isTimed && { inCommitTimestamp: Math.max(now, previous + 1) }),
    timestamp: now,
    operation: 'WRITE',
    operationParameters: {
      mode: mode === undefined ? 'ErrorIfExists' : mode === 'append' ? 'Append' : 'Overwrite',
      partitionBy: JSON.stringify(state.metadata.partitionColumns),
    },
    ...(latest && { readVersion: latest.version }),
    isolationLevel: 'Serializable',
    isBlindAppend: mode !== 'overwrite',
    operationMetrics: { numFiles: String(files.length), numOutputRows: total('rows'), numOutputBytes: total('size') },
    ...(latest && tracksRows(latest) && { tags: { 'delta.rowTracking.preserved': 'true' } }),
    engineInfo: 'schemacast',
    txnId,
  };
  const replaced = mode === 'overwrite' && latest ? [...latest.files.values()] : [];
  const actions: Action[] = [
    { commitInfo },
    ...tableActions(load, latest),
    ...(id ? [{ txn: { appId: id.appId, version: exactNumber(id.version), lastUpdated: now } }] : []),
    ...replaced.map((add) => ({ remove: removalOf(add, now) })),
    ...additions(load, latest, now),
  ];
  return new TextEncoder().encode(actions.map((action) => `${stringifyExact(action)}\n`).join(''));
}

/**
 * Commits a load whose files are in place. After an error that `isUncommitted` accepts, the log does not name them;
 * after any other it may, since a store can fail in answering a write that it has made.
 */
export async function commitLoad(load: Load): Promise<Committed> {
  const { base, state, mode, id } = load;
  const { table } = state;
  const txnId = crypto.randomUUID();
  if (base && ((await latestSegment(table))?.version ?? -1) < base.version) throw conflict(state, 'removed the table');
  for (let latest = base, lost = -1; ; ) {
    latest = await (latest ? advance(latest) : loadSnapshot(table, mode === 'overwrite'));
    const version = (latest?.version ?? -1) + 1;
    const path = pathIn(table, LOG_FOLDER, commitName(version));
    if (version <= lost)
      throw new SchemacastError(
        'FAILED_WRITE_FILE',
        printable(`${path} exists, but cannot be read. Check the storage.`),
      );
    if (latest && hasLoad(latest, id)) return { version: latest.version, skipped: true };
    if (latest && latest.version !== base?.version) requireNoConflict(load, latest);
    const entry = await entryFor(load, latest, txnId);
    // A store that repeats a request may find the entry that its own first try made, or fail after making it.
    const isOurs = async (): Promise<boolean> => (await commitInfoOf(state, version))?.txnId === txnId;
    const isNew = await table.platform
      .storageFor(path)
      .createIfAbsent(path, entry)
      .catch(async (error) => (await isOurs().catch(() => false)) || Promise.reject(error));
    if (isNew || (await isOurs())) return { version, skipped: false };
    lost = version;
  }
}

export const isUncommitted = (error: unknown): boolean =>
  error instanceof SchemacastError && (error.code.startsWith('DELTA_') || error.code === 'UNSUPPORTED_STORE');

/** Writes a checkpoint if the table's interval calls for one at this version. */
export async function checkpointIfDue(state: TableState, version: number): Promise<void> {
  const interval = Number(propertyOf(state, 'delta.checkpointInterval')) || USUAL_CHECKPOINT_INTERVAL;
  if (version === 0 || version % interval !== 0) return;
  const snapshot = await loadSnapshot(state.table, true, version);
  if (snapshot) await (await import('./checkpoint.js')).writeCheckpoint(snapshot);
}
