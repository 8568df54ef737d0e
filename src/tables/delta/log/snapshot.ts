// A table's state at one version, from replaying its log.

import { decodedPath, LOG_FOLDER, pathIn, resolveUri, type TableLocation, unlessMissing } from '../location.js';
import { requireReadable } from '../protocol.js';
import {
  type Action,
  type AddFile,
  type AppTransaction,
  type DomainMetadata,
  damagedTable,
  type FileAction,
  type Protocol,
  parseAction,
  type RemoveFile,
  type TableMetadata,
} from './actions.js';
import { commitName, latestSegment, linesOf, type Segment } from './listing.js';

const TABLE_ACTIONS = ['protocol', 'metaData', 'txn', 'domainMetadata'];
const FILE_ACTIONS = ['add', 'remove', 'sidecar'];
/** How many commits are fetched at once. */
const COMMITS_AHEAD = 8;

export interface Snapshot {
  readonly table: TableLocation;
  readonly version: number;
  readonly protocol: Protocol;
  readonly metadata: TableMetadata;
  readonly transactions: ReadonlyMap<string, AppTransaction>;
  readonly domains: ReadonlyMap<string, DomainMetadata>;
  /** Whether `files` and `tombstones` were kept. A schema or an append needs neither. */
  readonly hasFiles: boolean;
  /** By path and deletion vector. */
  readonly files: ReadonlyMap<string, AddFile>;
  readonly tombstones: ReadonlyMap<string, RemoveFile>;
}

function keyOf({ path, deletionVector: vector }: FileAction): string {
  const id = vector ? `${vector.storageType}${vector.pathOrInlineDv}@${vector.offset ?? ''}` : '';
  return `${decodedPath(path)}\0${id}`;
}

export async function readCommit(table: TableLocation, version: number): Promise<Action[]> {
  const path = pathIn(table, LOG_FOLDER, commitName(version));
  const actions: Action[] = [];
  for await (const line of linesOf(table, path)) actions.push(parseAction(line, path));
  return actions;
}

class Replay {
  readonly #table: TableLocation;
  readonly #hasFiles: boolean;
  readonly #files: Map<string, AddFile>;
  readonly #tombstones: Map<string, RemoveFile>;
  readonly #transactions: Map<string, AppTransaction>;
  readonly #domains: Map<string, DomainMetadata>;
  #protocol?: Protocol;
  #metadata?: TableMetadata;

  constructor(start: Pick<Snapshot, 'table' | 'hasFiles'> & Partial<Snapshot>) {
    this.#table = start.table;
    this.#hasFiles = start.hasFiles;
    this.#files = new Map(start.files);
    this.#tombstones = new Map(start.tombstones);
    this.#transactions = new Map(start.transactions);
    this.#domains = new Map(start.domains);
    this.#protocol = start.protocol;
    this.#metadata = start.metadata;
  }

  apply({ protocol, metaData, txn, domainMetadata, add, remove }: Action): void {
    this.#protocol = protocol ?? this.#protocol;
    this.#metadata = metaData ?? this.#metadata;
    if (txn) this.#transactions.set(txn.appId, txn);
    if (domainMetadata?.removed) this.#domains.delete(domainMetadata.domain);
    else if (domainMetadata) this.#domains.set(domainMetadata.domain, domainMetadata);
    if (add && this.#hasFiles) {
      this.#files.set(keyOf(add), add);
      this.#tombstones.delete(keyOf(add));
    }
    if (remove && this.#hasFiles) {
      this.#files.delete(keyOf(remove));
      this.#tombstones.set(keyOf(remove), remove);
    }
  }

  async checkpoint(names: readonly string[]): Promise<void> {
    const table = this.#table;
    const paths = names.map((name) => pathIn(table, LOG_FOLDER, name));
    const apply = (action: Action): void => {
      if (action.sidecar && this.#hasFiles) paths.push(resolveUri(table, action.sidecar.path, LOG_FOLDER, '_sidecars'));
      this.apply(action);
    };
    const wanted = this.#hasFiles ? [...TABLE_ACTIONS, ...FILE_ACTIONS] : TABLE_ACTIONS;
    // Sidecars join the list as they are met. They hold only files, and so name no further sidecar.
    for (const [index, path] of paths.entries()) {
      const isSidecar = index >= names.length;
      if (!isSidecar && path.endsWith('.json'))
        for await (const line of linesOf(table, path)) apply(parseAction(line, path));
      else {
        const { readCheckpointFile } = await import('./read-checkpoint.js');
        await readCheckpointFile(table, path, isSidecar ? ['add', 'remove'] : wanted, apply);
      }
    }
  }

  finish(version: number): Snapshot {
    const [table, protocol, metadata] = [this.#table, this.#protocol, this.#metadata];
    if (!protocol) throw damagedTable(pathIn(table, LOG_FOLDER), 'it states no protocol');
    if (!metadata?.schemaString) throw damagedTable(pathIn(table, LOG_FOLDER), 'it states no schema');
    const snapshot = {
      table,
      version,
      protocol,
      metadata,
      transactions: this.#transactions,
      domains: this.#domains,
      hasFiles: this.#hasFiles,
      files: this.#files,
      tombstones: this.#tombstones,
    };
    requireReadable(snapshot);
    return snapshot;
  }
}

async function replaySegment(
  table: TableLocation,
  { checkpoint, version }: Segment,
  hasFiles: boolean,
): Promise<Snapshot> {
  const replay = new Replay({ table, hasFiles });
  if (checkpoint) await replay.checkpoint(checkpoint.names);
  for (let first = (checkpoint?.version ?? -1) + 1; first <= version; first += COMMITS_AHEAD) {
    const length = Math.min(COMMITS_AHEAD, version + 1 - first);
    const commits = await Promise.all(Array.from({ length }, (_, nth) => readCommit(table, first + nth)));
    for (const action of commits.flat()) replay.apply(action);
  }
  return replay.finish(version);
}

/** The latest version of a table up to `last`, or undefined where there is none. */
export async function loadSnapshot(
  table: TableLocation,
  hasFiles: boolean,
  last = Infinity,
): Promise<Snapshot | undefined> {
  const segment = await latestSegment(table, last);
  return segment && replaySegment(table, segment, hasFiles);
}

/** The snapshot with the commits that have been made since. */
export async function advance(snapshot: Snapshot): Promise<Snapshot> {
  const replay = new Replay(snapshot);
  let { version } = snapshot;
  for (; ; version++) {
    const actions = await readCommit(snapshot.table, version + 1).catch(unlessMissing);
    if (!actions) break;
    for (const action of actions) replay.apply(action);
  }
  return replay.finish(version);
}
