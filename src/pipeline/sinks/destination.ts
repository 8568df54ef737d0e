// Where a run's rows go: a file, a new folder, more parts in an old one, or a Delta table.

import { advise, optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { Report } from '../../reconcile/report.js';
import type { Host } from '../host.js';
import { hasDeltaLog } from '../input/table-part.js';
import type { WriteOptions } from '../options.js';
import type { Job } from '../plan.js';
import type { RunSpec } from '../run-spec.js';
import { type OpenSink, sinkFor } from './sink.js';
import type { Sink, SinkContext } from './table-sink.js';

export interface Destination {
  /** What the run must do, now that a table has had its say. */
  readonly spec: RunSpec;
  /** The report of a load that the table already has, and that need not be run. */
  readonly done?: Report;
  /** Refuses a plan that does not suit it. Nothing is written yet. */
  settle(job: Job): Output;
}

export interface Output {
  /** What the load will change or assume, each a sentence. */
  readonly notes: readonly string[];
  /** Absent where the rows are only checked. */
  open?(context: SinkContext): Promise<Sink>;
  /** The report, once the sink has committed. */
  finish?(report: Report): Report;
}

function refuse(message: string): never {
  throw new SchemacastError('INVALID_OPTIONS', printable(message));
}

const kindAt = (path: string, host: Host): Promise<string | undefined> =>
  host
    .storageFor(path)
    .stat(path)
    .then(
      ({ kind }) => kind,
      // Whatever is wrong with the path is told when it is written.
      () => undefined,
    );

export async function isDeltaOutput(out: string, { outputFormat }: WriteOptions, host: Host): Promise<boolean> {
  return outputFormat === 'delta' || ((await kindAt(out, host)) === 'folder' && hasDeltaLog(out, host));
}

/** The sink for any output but a Delta table. */
export async function plainSink(out: string, options: WriteOptions, host: Host): Promise<OpenSink> {
  const { mode } = options;
  const forTables = (['txn', 'evolve'] as const).find((option) => options[option]);
  if (forTables)
    refuse(
      `${optionName(forTables)} is for a Delta table, and ${out} is none. To create one, ${advise('outputFormat', 'delta')}.`,
    );
  if (mode === undefined) return sinkFor(out, options);
  const kind = await kindAt(out, host);
  if (mode === 'append' && kind === 'folder') return (await import('./append.js')).appendingSink(out, options, host);
  if (kind === 'folder')
    refuse(`A plain folder cannot be replaced in one step. Remove ${out} first, or use a Delta table.`);
  const isFolder = /[\\/]$/.test(out) || (options.partitionBy ?? []).length > 0;
  if (!isFolder && (mode === 'append' || !(options.outputFormat || /\.\w+$|^-$/.test(out))))
    refuse(
      `${out} is neither a Delta table nor a folder. To create a table, ${advise('outputFormat', 'delta')}. For a plain folder, end its name in /.`,
    );
  return sinkFor(out, options);
}

export async function destinationOf(
  out: string | undefined,
  options: WriteOptions,
  spec: RunSpec,
  host: Host,
): Promise<Destination> {
  if (out === undefined) return { spec, settle: () => ({ notes: [] }) };
  if (!(await isDeltaOutput(out, options, host))) {
    const openSink = await plainSink(out, options, host);
    return {
      spec,
      settle: ({ output }) => ({ notes: [], open: (context) => openSink(output, context) }),
    };
  }
  const { outputFormat = 'delta', excel } = options;
  if (outputFormat !== 'delta' || excel)
    refuse(
      `${out} is a Delta table, which holds only Parquet. Leave ${optionName(excel ? 'excel' : 'outputFormat')} out.`,
    );
  if (out === '-' || ((await kindAt(out, host)) ?? 'folder') !== 'folder')
    refuse(`A Delta table is a folder, and ${out} is not one. Choose another place.`);
  return (await import('./delta-destination.js')).deltaDestination(out, options, spec, host);
}
