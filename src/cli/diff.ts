import { levelOf } from '../contracts/compatibility/check.js';
import type { ContractOptions } from '../dialects/options.js';
import { nodeHost } from '../node/host.js';
import { passes, runGate, type Side } from '../pipeline/gate/gate.js';
import type { Host } from '../pipeline/host.js';
import { DIFF_PRINTERS } from '../reports/diff.js';
import { TABLES_PRINTERS } from '../reports/diff-tables.js';
import type { ReportFormat } from '../reports/markup.js';
import { renamesOf } from './renames.js';
import { contractOptionsOf, usageError } from './settings.js';
import { paintFor, warn } from './terminal.js';

interface Flags extends ContractOptions {
  readonly require?: string;
  readonly format?: ReportFormat;
  readonly base?: string;
  readonly rename?: readonly string[];
}

/** A path as it was at a commit, and as it is. It may be new, or gone, but must be in one of them. */
async function sinceCommit(path: string, ref: string): Promise<Side[]> {
  const storage = await (await import('../node/git-storage.js')).gitStorage(ref, path);
  const ifItHolds = (host: Host): Promise<Host | undefined> =>
    host
      .storageFor(path)
      .stat(path)
      .then(
        () => host,
        (error) => (error.code === 'PATH_NOT_FOUND' ? undefined : Promise.reject(error)),
      );
  const [before, now] = [await ifItHolds({ ...nodeHost, storageFor: () => storage }), await ifItHolds(nodeHost)];
  if (!before && !now) await nodeHost.storageFor(path).stat(path);
  return [
    { source: path, label: `${ref}:${path}`, host: before },
    { source: path, label: path, host: now },
  ];
}

async function historiesOf(operands: readonly string[], base: string | undefined): Promise<Side[][]> {
  if (base !== undefined) return Promise.all(operands.map((path) => sinceCommit(path, base)));
  if (operands.length < 2)
    throw usageError('Name the later version too, or pass --base to compare a path with its state in git.');
  // The text of a schema is too long to name it by.
  return [
    operands.map((source, index) => ({
      source,
      label: /[\s{]/.test(source) ? `version ${index + 1}` : source,
      host: nodeHost,
    })),
  ];
}

export async function run(old: string, newer: readonly string[], flags: Flags): Promise<number> {
  const isRequired = flags.require !== undefined;
  const level = levelOf(flags.require ?? 'full');
  const options = { ...contractOptionsOf(flags), level, isRequired, renames: renamesOf(flags.rename) };
  const { single, tables, passedOver, notes } = await runGate(await historiesOf([old, ...newer], flags.base), options);
  const [format, paint] = [flags.format ?? 'text', paintFor(process.stdout)];
  const compatible = single?.compatible ?? tables.every((table) => passes(table, level));
  const lines = single
    ? DIFF_PRINTERS[format]({ ...single, isRequired, hasSteps: newer.length > 1 }, paint)
    : TABLES_PRINTERS[format](
        { tables, passedOver, level, compatible, isRequired, hasSteps: newer.length > 1 && !flags.base },
        paint,
      );
  warn(notes);
  console.log(lines.join('\n'));
  if (tables.some((table) => table.status === 'unreadable' && !table.isSame)) return 2;
  return isRequired && !compatible ? 1 : 0;
}
