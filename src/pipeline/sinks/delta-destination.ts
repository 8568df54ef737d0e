// A load into a Delta table, from the first look at its log to the commit.

import { advise, capitalized, optionName } from '../../errors/advice.js';
import type { ErrorCode } from '../../errors/codes.js';
import { SchemacastError } from '../../errors/error.js';
import { printable, quote } from '../../errors/quote.js';
import type { Report } from '../../reconcile/report.js';
import { ReportBuilder } from '../../reconcile/run/report-builder.js';
import { isHiddenName } from '../../storage/partitions.js';
import type { Storage } from '../../storage/storage.js';
import { clusteringOf } from '../../tables/delta/definition.js';
import { type TableLocation, unlessMissing } from '../../tables/delta/location.js';
import { loadSnapshot, type Snapshot } from '../../tables/delta/log/snapshot.js';
import { requireWritable, type TableState } from '../../tables/delta/protocol.js';
import { storedSchema } from '../../tables/delta/schema.js';
import type { Committed, LoadId } from '../../tables/delta/write/commit.js';
import { checkpointIfDue, commitLoad, hasLoad, isUncommitted } from '../../tables/delta/write/commit.js';
import { newTable, withNewColumns, withWiderTypes } from '../../tables/delta/write/evolution.js';
import { TableRows } from '../../tables/delta/write/rows.js';
import { indexedColumns } from '../../tables/delta/write/statistics.js';
import { fitToTable, requireFittingSource } from '../../tables/delta/write/target.js';
import type { StructType } from '../../types/model.js';
import type { Host } from '../host.js';
import type { WriteOptions } from '../options.js';
import type { RunSpec } from '../run-spec.js';
import { DATA_FILE, DeltaFiles } from './delta-files.js';
import type { Destination } from './destination.js';
import { partitionKeys } from './partition-buffer.js';

const LARGEST_LONG = 2n ** 63n - 1n;

function refuse(code: ErrorCode, message: string): never {
  throw new SchemacastError(code, printable(message));
}

export function loadIdOf(txn: string): LoadId {
  const [, appId, digits] = /^(.+):(\d+)$/s.exec(txn) ?? [];
  if (appId !== undefined && BigInt(digits) <= LARGEST_LONG) return { appId, version: BigInt(digits) };
  const form = 'a name and a whole number that grows with each load, as in orders-feed:20240131';
  return refuse('INVALID_OPTIONS', `${optionName('txn')} takes ${form}, not ${quote(txn)}.`);
}

/** A file that is not the work of a rival load, nor of one that was killed. A new table's clean-up would delete it. */
async function foreignFile(storage: Storage, folder: string): Promise<string | undefined> {
  const listing = storage.list(folder, (name) => !isHiddenName(name) && !DATA_FILE.test(name));
  for (const { name, kind } of (await listing.catch(unlessMissing)) ?? []) {
    const path = storage.join(folder, name);
    const found = kind === 'folder' && name.includes('=') ? await foreignFile(storage, path) : path;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The table as it is now, once it is known to take this load. Undefined for one that is to be created. */
async function baseOf(table: TableLocation, options: WriteOptions): Promise<Snapshot | undefined> {
  const { mode, outputFormat, partitionBy, txn } = options;
  const { path, platform } = table;
  const base = await loadSnapshot(table, mode === 'overwrite');
  if (!base) {
    if (outputFormat !== 'delta')
      refuse('PATH_NOT_FOUND', `${path} is no Delta table yet. To create it, ${advise('outputFormat', 'delta')}.`);
    const foreign = await foreignFile(platform.storageFor(path), path);
    // A rival may have created the table in the meantime, with files of its own naming.
    if (foreign !== undefined && (await loadSnapshot(table, false))) return baseOf(table, options);
    if (foreign !== undefined)
      refuse(
        'PATH_ALREADY_EXISTS',
        `${path} is no Delta table, and it holds ${foreign}. Choose a new or empty folder.`,
      );
    return undefined;
  }
  if (mode === undefined && !(txn !== undefined && hasLoad(base, loadIdOf(txn))))
    refuse('PATH_ALREADY_EXISTS', `${path} is a Delta table. ${capitalized(advise('mode', 'append', 'overwrite'))}.`);
  requireWritable(base, mode === 'overwrite');
  const own = base.metadata.partitionColumns;
  if (partitionBy && partitionBy.join('\0').toLowerCase() !== own.join('\0').toLowerCase()) {
    const layout = own.length > 0 ? `is partitioned by ${own.join(', ')}` : 'has no partitions';
    refuse('INVALID_PARTITION_COLUMN', `The table ${path} ${layout}. Leave ${optionName('partitionBy')} out.`);
  }
  return base;
}

function skippedReport(version: number, txn: string | undefined): Report {
  const builder = new ReportBuilder(undefined);
  builder.note(printable(`The table already has the load ${txn}, or a later one, so nothing was written.`));
  return { ...builder.close(), table: { version, skipped: true } };
}

/** The columns of a new table, as far as they are known before the input is seen. */
function draftTable(table: TableLocation, target: StructType, partitionBy: readonly string[]): TableState {
  const keys = target.fields.filter(({ name }) => partitionBy.some((key) => key.toLowerCase() === name.toLowerCase()));
  return newTable(
    table,
    target,
    keys.map(({ name }) => name),
  ).state;
}

export async function deltaDestination(
  path: string,
  options: WriteOptions,
  stated: RunSpec,
  host: Host,
): Promise<Destination> {
  const { mode, txn, evolve = false, partitionBy = [] } = options;
  const id = txn === undefined ? undefined : loadIdOf(txn);
  const table = { path, platform: host };
  const base = await baseOf(table, options);
  const widened = base && evolve ? withWiderTypes(base, stated.target) : undefined;
  const start = widened?.state ?? base ?? draftTable(table, stated.target, partitionBy);
  const keepsExtras = evolve && stated.policy.extra === 'drop';
  const fitted = fitToTable(start, stated.target, keepsExtras ? { ...stated.policy, extra: 'keep' } : stated.policy);

  return {
    spec: { ...stated, target: fitted.target, policy: fitted.policy },
    done: base && hasLoad(base, id) ? skippedReport(base.version, txn) : undefined,
    settle({ output, parts }) {
      for (const { program } of parts) requireFittingSource(start, fitted, program.tree);
      const keyNames = (): string[] => partitionKeys(output, partitionBy).map((index) => output.fields[index].name);
      const { state, notes } = base ? withNewColumns(start, output, evolve) : newTable(table, output, keyNames());
      const rows = new TableRows(state, output, fitted, stated.policy.timeZone);
      const stored = storedSchema(state);
      const indexed = indexedColumns(state, stored, base ? clusteringOf(base, stored) : []);
      let committed: Committed;
      const afterwards: string[] = [];
      return {
        notes: [...(widened?.notes ?? []), ...notes, ...fitted.notes],
        async open(context) {
          const data = new DeltaFiles(table, rows, indexed, context);
          let mayBeInLog = false;
          context.resources.defer(() => mayBeInLog || data.discard());
          return {
            write: (batch) => data.write(batch),
            close: () => data.close(),
            async commit() {
              const marked = rows.withIdentityMarks();
              const load = { base, state: marked ?? state, mode, id, files: data.files, usesIdentities: !!marked };
              mayBeInLog = true;
              committed = await commitLoad(load).catch((error) => {
                mayBeInLog = !isUncommitted(error);
                throw error;
              });
              mayBeInLog = !committed.skipped;
              if (committed.skipped) return;
              // The rows are in the table by now, so a failure here must not look like one of the load.
              await checkpointIfDue(state, committed.version).catch((error: Error) =>
                afterwards.push(`The rows were committed, but the checkpoint that was due failed: ${error.message}`),
              );
            },
          };
        },
        finish: (report) =>
          committed.skipped
            ? skippedReport(committed.version, txn)
            : { ...report, notes: [...report.notes, ...afterwards], table: committed },
      };
    },
  };
}
