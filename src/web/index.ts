// `schemacast/web`: the pipeline of `schemacast/node`, for a page or a worker. Each format is loaded when it is first met.

import { type Frames, parquetOf, readFramesCall, reconcileCall, type WithOutputs } from '../pipeline/calls.js';
import type { Input, PlanOptions, RunOptions } from '../pipeline/options.js';
import type { InferOptions, SchemaFound } from '../pipeline/read-schema.js';
import type { Outcome } from '../reconcile/outcome.js';
import type { SchemaOf } from '../reconcile/plan/plan.js';
import type { Target } from '../reconcile/policy/target.js';
import type { Report } from '../reconcile/report.js';
import { webHost } from './host.js';

export type { PlanOptions, Progress } from '../pipeline/options.js';
export type { InferOptions, SchemaFound } from '../pipeline/read-schema.js';

/** A `File` or another `Blob`, bytes, or a stream of bytes. */
export type WebInput = Exclude<Input, string>;

export type WebOptions = WithOutputs<
  Pick<RunOptions, 'outputFormat' | 'excel' | 'onProgress' | 'onReject'> & PlanOptions,
  WritableStream<Uint8Array>
>;

/**
 * Makes a file conform to a schema or a contract. Without `out` the file is only checked.
 *
 * @example
 * const report = await reconcileFile(picker.files[0], contract, { onReject: (reject) => show(reject) });
 */
export function reconcileFile(input: WebInput, target: Target, options: WebOptions = {}): Promise<Report> {
  return reconcileCall(input, target, options, webHost());
}

/**
 * The schema of a file: as Parquet and Arrow state it, or inferred from all the rows of any other format.
 *
 * @example
 * const { schema, notes } = await readSchema(picker.files[0]);
 */
export async function readSchema(input: WebInput, options: InferOptions = {}): Promise<SchemaFound> {
  return (await import('../pipeline/read-schema.js')).readInputSchema(input, options, webHost());
}

/**
 * Reads a file batch by batch, made to conform. An input without rows gives one empty frame.
 *
 * @example
 * for await (const { frame } of readFrames(picker.files[0], contract)) show(frame.collect());
 */
export function readFrames<Given extends Target>(
  input: WebInput,
  target: Given,
  options: PlanOptions = {},
): AsyncGenerator<Outcome<SchemaOf<Given>>, void> {
  return readFramesCall(input, target, options, webHost()) as AsyncGenerator<Outcome<SchemaOf<Given>>, void>;
}

/**
 * The bytes of a Parquet file that holds a frame, or several of one schema.
 *
 * @example
 * const download = new Blob([await toParquet(reconcile(rows, contract).frame)]);
 */
export function toParquet(frames: Frames): Promise<Uint8Array> {
  return parquetOf(frames, webHost());
}
