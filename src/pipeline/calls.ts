// From what callers may give to what the pipeline takes. A contract becomes a schema and a policy, and each output stream
// a file of the run's host. The entries for Node and for the browser share these, and differ in their hosts.

import { isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { checkOptions, oneOf } from '../errors/options.js';
import type { DataFrame } from '../frame/data-frame.js';
import type { Outcome } from '../reconcile/outcome.js';
import { contractOf, type Target } from '../reconcile/policy/target.js';
import type { Report } from '../reconcile/report.js';
import { ByteSink } from '../scalars/byte-sink.js';
import { memoryStorage } from '../storage/memory.js';
import { isOutputStream, type OutputStream, type StreamFile, streamFile } from '../storage/output-streams.js';
import type { StructType } from '../types/model.js';
import { reconcileInput } from './apply.js';
import type { Host } from './host.js';
import { type Input, PLAN_KEYS, type PlanOptions, type RunOptions, type WriteOptions } from './options.js';

const REJECTS_FORMATS = ['jsonl', 'json', 'csv', 'tsv'] as const;

/** Where the rows of a run go. */
export interface Outputs<Place = string | OutputStream> {
  /** Without it the data is only checked. A stream gets JSON Lines, unless `outputFormat` says otherwise. */
  readonly out?: Place;
  /** For the rejected rows. It turns `onInvalid: fail` into `reject`. */
  readonly rejects?: Place;
  /** The format of a stream of rejects: JSON Lines by default. That of a file follows from its name. */
  readonly rejectsFormat?: (typeof REJECTS_FORMATS)[number];
}

/** Options in which `out` and `rejects` are of the kinds that an entry takes. */
export type WithOutputs<Options, Place = string | OutputStream> = Omit<Options, 'out' | 'rejects'> & Outputs<Place>;

export type Frames = DataFrame | Iterable<DataFrame> | AsyncIterable<DataFrame>;

function misuse(message: string): never {
  throw new SchemacastError('INVALID_OPTIONS', message);
}

/** The schema of a target, and options whose policy lies over the contract's. */
export function againstTarget<Options extends PlanOptions>(target: Target, options: Options): [StructType, Options] {
  if (!isObject(options as unknown)) checkOptions(options, PLAN_KEYS);
  const { schema, policy } = contractOf(target, options.policy);
  return [schema, { ...options, policy }];
}

/** Does `work` with paths in the place of streams. If it fails, for whatever reason, the streams are destroyed. */
export async function withStreams<Options extends RunOptions, Result>(
  given: WithOutputs<Options>,
  host: Host,
  work: (options: Options, host: Host) => Promise<Result>,
): Promise<Result> {
  if (!isObject(given as unknown)) return work(given as Options, host);
  const { rejectsFormat, ...rest } = given;
  const options = rest as RunOptions & Outputs;
  const files = new Map<string, StreamFile>();

  /** The path's ending tells the format. */
  function pathOf(option: 'out' | 'rejects', format: string): Pick<RunOptions, 'out' | 'rejects'> {
    const stream = given[option];
    if (!isOutputStream(stream)) return {};
    const path = `<${option}>.${format}`;
    files.set(path, streamFile(stream, `the stream \`${option}\``));
    return { [option]: path };
  }

  try {
    const out = pathOf('out', options.excel ? 'csv' : 'jsonl');
    if (out.out && given.out === given.rejects) misuse('`out` and `rejects` are the same stream. Give each its own.');
    const rejects = pathOf('rejects', rejectsFormat ?? 'jsonl');
    checkOptions({ rejectsFormat }, { rejectsFormat: oneOf(...REJECTS_FORMATS) });
    if (rejectsFormat !== undefined && !rejects.rejects)
      misuse('`rejectsFormat` is for a stream of rejects. The name of a file tells its format.');
    if (out.out && (options.partitionBy?.length || String(options.outputFormat) === 'delta'))
      misuse('Partitions and tables are folders, so they cannot go to a stream. Name a folder.');
    const storage = { ...memoryStorage(new Map()), create: async (path: string) => files.get(path) as StreamFile };
    const ifStored = (path?: string): string | undefined => (files.has(path ?? '') ? undefined : path);
    const result = await work({ ...rest, ...out, ...rejects } as Options, {
      ...host,
      storageFor: (path) => (files.has(path) ? storage : host.storageFor(path)),
      refuseOverlap: (input, parts, ...outputs) => host.refuseOverlap(input, parts, ...outputs.map(ifStored)),
    });
    // A load that a table already has writes nothing, but its streams must end all the same.
    for (const file of files.values()) await file.commit();
    return result;
  } catch (error) {
    for (const file of files.values()) file.fail(error);
    throw error;
  }
}

export function reconcileCall(
  input: Input,
  target: Target,
  given: WithOutputs<RunOptions & PlanOptions>,
  host: Host,
): Promise<Report> {
  return withStreams<RunOptions & PlanOptions, Report>(given, host, (options, withFiles) =>
    reconcileInput(input, ...againstTarget(target, options), withFiles),
  );
}

// Frames bring in apache-arrow, so they are loaded only by the calls that have to do with them.

export async function* readFramesCall(
  input: Input,
  target: Target,
  options: PlanOptions,
  host: Host,
): AsyncGenerator<Outcome, void> {
  const { readInputFrames } = await import('./frames.js');
  yield* readInputFrames(input, ...againstTarget(target, options), host);
}

export async function writeFramesCall(
  place: string | OutputStream,
  frames: Frames,
  given: WriteOptions,
  host: Host,
): Promise<void> {
  const { writeFramesTo } = await import('./frames.js');
  if (!isOutputStream(place)) {
    if (typeof place === 'string') return writeFramesTo(place, frames, given, host);
    throw new SchemacastError('INVALID_ARGUMENT', 'writeFrames takes a path or a stream first, and then the frames.');
  }
  return withStreams<RunOptions, void>({ ...given, out: place }, host, ({ out, ...options }, withFiles) =>
    writeFramesTo(out as string, frames, options, withFiles),
  );
}

export async function parquetOf(frames: Frames, host: Host): Promise<Uint8Array> {
  const bytes = new ByteSink();
  const out = new WritableStream<Uint8Array>({ write: (chunk) => bytes.copy(chunk) });
  await writeFramesCall(out, frames, { outputFormat: 'parquet' }, host);
  return bytes.written().slice();
}
