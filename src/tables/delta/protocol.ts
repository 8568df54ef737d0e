// The versions and features of the Delta protocol: which we read, which we write, and which a table has.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { TableLocation } from './location.js';
import type { Protocol, TableMetadata } from './log/actions.js';

/** What a table is apart from its files. */
export interface TableState {
  readonly table: TableLocation;
  readonly protocol: Protocol;
  readonly metadata: TableMetadata;
}

const READ = [
  'columnMapping',
  'deletionVectors',
  'timestampNtz',
  'typeWidening',
  'typeWidening-preview',
  'v2Checkpoint',
  'vacuumProtocolCheck',
  'variantShredding',
  'variantShredding-preview',
  'variantType',
  'variantType-preview',
];

/** Before writer version 7, each version brought its features whether or not a table used them. */
const SINCE_WRITER_VERSION: Readonly<Record<string, number>> = {
  appendOnly: 2,
  invariants: 2,
  checkConstraints: 3,
  changeDataFeed: 4,
  generatedColumns: 4,
  columnMapping: 5,
  identityColumns: 6,
};

const WRITTEN = [
  ...READ,
  ...Object.keys(SINCE_WRITER_VERSION),
  'allowColumnDefaults',
  // It guards the clean-up of old log entries, which we never do.
  'checkpointProtection',
  'clustering',
  'domainMetadata',
  'inCommitTimestamp',
  'rowTracking',
];

const OF_A_CATALOG = /^(catalogManaged|catalogOwned|coordinatedCommits|managedCommit)/;

export function supports({ minWriterVersion, writerFeatures }: Protocol, feature: string): boolean {
  if (minWriterVersion >= 7) return writerFeatures?.includes(feature) ?? false;
  return minWriterVersion >= (SINCE_WRITER_VERSION[feature] ?? Infinity);
}

export const propertyOf = ({ metadata }: TableState, name: string): string | undefined =>
  metadata.configuration?.[name] ?? undefined;

export const isSet = (state: TableState, name: string): boolean => propertyOf(state, name)?.toLowerCase() === 'true';

/** A feature is active when the protocol has it and its property turns it on. */
export const isActive = (state: TableState, feature: string, property: string): boolean =>
  supports(state.protocol, feature) && isSet(state, property);

export function refusal(state: TableState, verb: 'read' | 'write', cause: string): SchemacastError {
  const code = verb === 'read' ? 'DELTA_UNSUPPORTED_FEATURES_FOR_READ' : 'DELTA_UNSUPPORTED_FEATURES_FOR_WRITE';
  return new SchemacastError(code, printable(`Cannot ${verb} the Delta table ${state.table.path}: ${cause}`));
}

function requireKnown(state: TableState, verb: 'read' | 'write', stated: readonly string[], known: string[]): void {
  const unknown = stated.filter((feature) => !known.includes(feature));
  const managed = unknown.find((feature) => OF_A_CATALOG.test(feature));
  if (managed) throw refusal(state, verb, `its commits belong to a catalog (${managed}). Go through that catalog.`);
  if (unknown.length > 0)
    throw refusal(
      state,
      verb,
      `it needs the feature ${unknown.join(' and ')}, which is not supported. Use Spark for it.`,
    );
}

export function requireReadable(state: TableState): void {
  const { minReaderVersion, readerFeatures } = state.protocol;
  if (minReaderVersion > 3)
    throw refusal(
      state,
      'read',
      `it needs reader version ${minReaderVersion}, and 3 is the latest known. Use Spark for it.`,
    );
  requireKnown(state, 'read', readerFeatures ?? [], READ);
  const provider = String(state.metadata.format?.provider ?? 'parquet');
  if (provider.toLowerCase() !== 'parquet')
    throw refusal(state, 'read', `its files are ${provider}, and not Parquet. Use Spark for it.`);
}

export function requireWritable(state: TableState, overwrites: boolean): void {
  const { minWriterVersion, writerFeatures } = state.protocol;
  if (minWriterVersion > 7)
    throw refusal(
      state,
      'write',
      `it needs writer version ${minWriterVersion}, and 7 is the latest known. Use Spark for it.`,
    );
  requireKnown(state, 'write', writerFeatures ?? [], WRITTEN);
  if (overwrites && isSet(state, 'delta.appendOnly')) {
    const message = `The Delta table ${state.table.path} is append-only (delta.appendOnly), so it cannot be overwritten. Append to it.`;
    throw new SchemacastError('DELTA_CANNOT_MODIFY_APPEND_ONLY', printable(message));
  }
}

/** How the columns of data files are found. The property counts only where the protocol has the feature. */
export function mappingModeOf(state: TableState): 'none' | 'name' | 'id' {
  const { minReaderVersion, readerFeatures } = state.protocol;
  const isSupported =
    minReaderVersion === 2 || readerFeatures?.includes('columnMapping') || supports(state.protocol, 'columnMapping');
  const mode = (isSupported && propertyOf(state, 'delta.columnMapping.mode')?.toLowerCase()) || 'none';
  if (mode === 'none' || mode === 'name' || mode === 'id') return mode;
  throw refusal(state, 'read', `its column mapping mode, ${mode}, is not known. Use Spark for it.`);
}
