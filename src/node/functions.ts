// The functions of `schemacast/node`: the pipeline's, on the local disk, S3 and worker threads.

import type { Contract } from '../contracts/contract.js';
import type { ContractOptions } from '../dialects/registry.js';
import { isObject } from '../errors/described.js';
import { executeInput } from '../pipeline/apply.js';
import type { Frames, WithOutputs } from '../pipeline/calls.js';
import {
  againstTarget,
  parquetOf,
  readFramesCall,
  reconcileCall,
  withStreams,
  writeFramesCall,
} from '../pipeline/calls.js';
import type { Host } from '../pipeline/host.js';
import type { Input, PlanOptions, RunOptions, WriteOptions } from '../pipeline/options.js';
import { onlyPlan, planInput } from '../pipeline/plan.js';
import { readContractFrom } from '../pipeline/read-contract.js';
import type { InferOptions, SchemaFound } from '../pipeline/read-schema.js';
import { readInputSchema } from '../pipeline/read-schema.js';
import type { Outcome } from '../reconcile/outcome.js';
import type { Plan, SchemaOf } from '../reconcile/plan/plan.js';
import type { Target } from '../reconcile/policy/target.js';
import type { Report } from '../reconcile/report.js';
import type { OutputStream } from '../storage/output-streams.js';
import type { S3Options } from '../storage/s3/settings.js';
import { nodeHostWith } from './host.js';

export interface StoreOptions {
  /** For `s3://` paths. What it leaves out comes from the AWS variables. */
  readonly s3?: S3Options;
}

/** The options of `executeFile`. */
export type ExecuteFileOptions = WithOutputs<RunOptions> & StoreOptions;

/** The options of `reconcileFile`. */
export type ReconcileFileOptions = ExecuteFileOptions & PlanOptions;

/** The options of a call, and its host. Only the host sees `s3`, so no plan or report can come to hold a secret. */
function withHost<Options extends object>(given: Options & StoreOptions): [Options, Host] {
  if (!isObject(given as unknown)) return [given, nodeHostWith()];
  const { s3, ...options } = given;
  return [options as Options, nodeHostWith(s3, (options as RunOptions).signal)];
}

/**
 * Makes a file, a folder of parts, bytes or a stream conform to a schema or a contract, in bounded memory. A file
 * appears only on success; an output stream is ended on success, and destroyed on failure.
 *
 * @example
 * const report = await reconcileFile('orders.csv', Order, { out: 'orders.parquet', rejects: 'rejects.jsonl' });
 */
export function reconcileFile(input: Input, target: Target, options: ReconcileFileOptions = {}): Promise<Report> {
  return reconcileCall(input, target, ...withHost(options));
}

/**
 * As `reconcileFile`, by a plan that was made and reviewed earlier. An input with other columns is refused.
 *
 * @example
 * await executeFile(JSON.parse(await readFile('plan.json', 'utf8')), 'orders.csv', { out: 'orders.parquet' });
 */
export function executeFile(plan: Plan, input: Input, options: ExecuteFileOptions = {}): Promise<Report> {
  return withStreams<RunOptions, Report>(...withHost(options), (run, host) => executeInput(plan, input, run, host));
}

/**
 * The plan by which `reconcileFile` would convert an input, with the spellings that a sample of it shows.
 *
 * @example
 * const { steps } = await planFile('orders.csv', Order);
 */
export async function planFile<Given extends Target>(
  input: Input,
  target: Given,
  options: PlanOptions & StoreOptions = {},
): Promise<Plan<SchemaOf<Given>>> {
  const [planning, host] = withHost<PlanOptions>(options);
  return onlyPlan(await planInput(input, ...againstTarget(target, planning), host));
}

/**
 * Reads an input batch by batch, made to conform as `reconcileStream` does. An input without rows gives one empty frame.
 *
 * @example
 * for await (const { frame, rejects } of readFrames('orders.csv', Order)) await save(frame.collect());
 */
export function readFrames<Given extends Target>(
  input: Input,
  target: Given,
  options: PlanOptions & StoreOptions = {},
): AsyncGenerator<Outcome<SchemaOf<Given>>, void> {
  return readFramesCall(input, target, ...withHost(options)) as AsyncGenerator<Outcome<SchemaOf<Given>>, void>;
}

/**
 * Writes frames of one schema to a stream, or to a file, which appears only on success.
 *
 * @example
 * await writeFrames('orders.parquet', reconcile(rows, Order).frame);
 */
export function writeFrames(
  out: string | OutputStream,
  frames: Frames,
  options: WriteOptions & StoreOptions = {},
): Promise<void> {
  return writeFramesCall(out, frames, ...withHost(options));
}

/**
 * The bytes of a Parquet file that holds a frame, or several of one schema.
 *
 * @example
 * response.end(await toParquet(reconcile(rows, Order).frame));
 */
export function toParquet(frames: Frames): Promise<Uint8Array> {
  return parquetOf(frames, nodeHostWith());
}

/**
 * The schema of an input: as Parquet and Arrow state it, or inferred from all the rows of CSV and JSON.
 *
 * @example
 * const { schema, notes } = await readSchema('orders.csv');
 */
export function readSchema(input: Input, options: InferOptions & StoreOptions = {}): Promise<SchemaFound> {
  return readInputSchema(input, ...withHost(options));
}

/**
 * Reads whatever `--schema` takes: DDL text, or the path of DDL, Spark JSON, a contract, or data to take the schema from.
 *
 * @example
 * const { schema, policy } = await readContract('orders.yaml');
 */
export function readContract(source: string, options: ContractOptions & StoreOptions = {}): Promise<Contract> {
  return readContractFrom(source, ...withHost(options));
}
