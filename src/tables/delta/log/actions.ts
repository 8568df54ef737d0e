// The actions that a Delta log is made of, under the names that the protocol gives them.

import { isObject } from '../../../errors/described.js';
import { SchemacastError } from '../../../errors/error.js';
import { printable } from '../../../errors/quote.js';
import type { Json } from '../../../types/model.js';
import { longOf, parseExact } from './exact-json.js';

export interface Protocol {
  readonly minReaderVersion: number;
  readonly minWriterVersion: number;
  readonly readerFeatures?: readonly string[];
  readonly writerFeatures?: readonly string[];
}

export interface TableMetadata {
  readonly id: string;
  readonly name?: string;
  readonly description?: string;
  readonly format?: { readonly provider: string; readonly options?: Readonly<Record<string, string>> };
  readonly schemaString: string;
  readonly partitionColumns: readonly string[];
  readonly createdTime?: number;
  readonly configuration?: Readonly<Record<string, string>>;
}

export interface DeletionVector {
  readonly storageType: string;
  readonly pathOrInlineDv: string;
  readonly offset?: number;
  readonly sizeInBytes: number;
  readonly cardinality: number;
}

/** What `add` and `remove` share. */
export interface FileAction {
  /** A URI, most often relative to the table. */
  readonly path: string;
  /** By physical name. */
  readonly partitionValues?: Readonly<Record<string, string | null>>;
  readonly size?: number;
  readonly dataChange: boolean;
  readonly deletionVector?: DeletionVector;
  readonly baseRowId?: Json;
  readonly defaultRowCommitVersion?: number;
}

export interface AddFile extends FileAction {
  readonly modificationTime: number;
  /** JSON text. */
  readonly stats?: string;
}

export interface RemoveFile extends FileAction {
  readonly deletionTimestamp?: number;
  readonly extendedFileMetadata?: boolean;
}

export interface AppTransaction {
  readonly appId: string;
  /** A number of 64 bits. */
  readonly version: Json;
  readonly lastUpdated?: number;
}

export interface DomainMetadata {
  readonly domain: string;
  readonly configuration: string;
  readonly removed: boolean;
}

/** One line of a commit, or one row of a checkpoint. It has one key; those that we do not know are ignored. */
export interface Action {
  readonly protocol?: Protocol;
  readonly metaData?: TableMetadata;
  readonly add?: AddFile;
  readonly remove?: RemoveFile;
  readonly txn?: AppTransaction;
  readonly domainMetadata?: DomainMetadata;
  readonly commitInfo?: Readonly<Record<string, Json>>;
  readonly sidecar?: { readonly path: string };
}

export function damagedTable(path: string, cause: string): SchemacastError {
  const message = `The Delta table is damaged at ${path}: ${cause}. Copy the table again whole, or restore it.`;
  return new SchemacastError('INVALID_DELTA_TABLE', printable(message));
}

type Test = (value: unknown) => boolean;

const isString: Test = (value) => typeof value === 'string';
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isNames: Test = (value) => Array.isArray(value) && value.every(isString);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || value === null || test(value);
const isTexts: Test = (value) => isObject(value) && Object.values(value).every(optional(isString));
const isVector: Test = (value) =>
  isObject(value) &&
  [value.storageType, value.pathOrInlineDv].every(isString) &&
  [value.offset ?? 0, value.sizeInBytes, value.cardinality].every(isCount);

const FILE = {
  path: isString,
  partitionValues: optional(isTexts),
  size: optional(isCount),
  deletionVector: optional(isVector),
};

/** The members that we rely on. */
const MEMBERS: Readonly<Record<string, Readonly<Record<string, Test>>>> = {
  protocol: {
    minReaderVersion: isCount,
    minWriterVersion: isCount,
    readerFeatures: optional(isNames),
    writerFeatures: optional(isNames),
  },
  metaData: { schemaString: optional(isString), partitionColumns: isNames, configuration: optional(isTexts) },
  add: { ...FILE, stats: optional(isString) },
  remove: FILE,
  txn: { appId: isString, version: (value) => longOf(value) !== undefined },
  domainMetadata: { domain: isString, configuration: isString },
  sidecar: { path: isString },
};

export function checkedAction(action: unknown, path: string): Action {
  if (!isObject(action)) throw damagedTable(path, 'an action is not a JSON object');
  for (const [kind, body] of Object.entries(action)) {
    if (body === null || !Object.hasOwn(MEMBERS, kind)) continue;
    for (const [member, test] of Object.entries(MEMBERS[kind]))
      if (!isObject(body) || !test(body[member])) throw damagedTable(path, `its ${kind} action has no valid ${member}`);
  }
  return action;
}

const LONG_NUMBER = /":\s*-?\d{16}/;

export function parseAction(line: string, path: string): Action {
  try {
    return checkedAction(LONG_NUMBER.test(line) ? parseExact(line) : JSON.parse(line), path);
  } catch (error) {
    throw error instanceof SyntaxError ? damagedTable(path, 'a line is not JSON') : error;
  }
}
