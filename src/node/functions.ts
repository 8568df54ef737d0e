// The functions of `schemacast/node`: the pipeline's, on the local disk and worker threads.

import type { Contract } from '../contracts/contract.js';
import type { ContractOptions } from '../dialects/registry.js';
import type { DataFrame } from '../frame/data-frame.js';
import { executeInput, reconcileInput } from '../pipeline/apply.js';
import { readInputFrames, writeFramesTo } from '../pipeline/frames.js';
import type { Input, PlanOptions, RunOptions, WriteOptions } from '../pipeline/options.js';
import { onlyPlan, planInput } from '../pipeline/plan.js';
import { readContractFrom } from '../pipeline/read-contract.js';
import type { InferOptions, SchemaFound } from '../pipeline/read-schema.js';
import { readInputSchema } from '../pipeline/read-schema.js';
import type { Outcome } from '../reconcile/outcome.js';
import type { Plan, SchemaOf } from '../reconcile/plan/plan.js';
import type { Report } from '../reconcile/report.js';
import type { SchemaLike } from '../types/parse.js';
import { nodeHost } from './host.js';

/**
 * Makes a file, a folder of parts or a stream conform to a schema, in bounded memory. Output appears only on success.
 *
 * @example
 * const report = await reconcileFile('orders.csv', Order, { out: 'orders.parquet', rejects: 'rejects.jsonl' });
 */
export function reconcileFile(
  input: Input,
  target: SchemaLike,
  options: RunOptions & PlanOptions = {},
): Promise<Report> {
  return reconcileInput(input, target, options, nodeHost);
}

/**
 * As `reconcileFile`, by a plan that was made and reviewed earlier. An input with other columns is refused.
 *
 * @example
 * await executeFile(JSON.parse(await readFile('plan.json', 'utf8')), 'orders.csv', { out: 'orders.parquet' });
 */
export function executeFile(plan: Plan, input: Input, options: RunOptions = {}): Promise<Report> {
  return executeInput(plan, input, options, nodeHost);
}

/**
 * The plan by which `reconcileFile` would convert an input, with the spellings that a sample of it shows.
 *
 * @example
 * const { steps } = await planFile('orders.csv', Order);
 */
export async function planFile<Target extends SchemaLike>(
  input: Input,
  target: Target,
  options: PlanOptions = {},
): Promise<Plan<SchemaOf<Target>>> {
  return onlyPlan(await planInput(input, target, options, nodeHost));
}

/**
 * Reads an input batch by batch, made to conform as `reconcileStream` does. An input without rows gives one empty frame.
 *
 * @example
 * for await (const { frame, rejects } of readFrames('orders.csv', Order)) await save(frame.collect());
 */
export function readFrames<Target extends SchemaLike>(
  input: Input,
  target: Target,
  options: PlanOptions = {},
): AsyncGenerator<Outcome<SchemaOf<Target>>, void> {
  return readInputFrames(input, target, options, nodeHost) as AsyncGenerator<Outcome<SchemaOf<Target>>, void>;
}

/**
 * Writes frames of one schema to a file, which appears only on success.
 *
 * @example
 * await writeFrames('orders.parquet', reconcile(rows, Order).frame);
 */
export function writeFrames(
  out: string,
  frames: DataFrame | Iterable<DataFrame> | AsyncIterable<DataFrame>,
  options: WriteOptions = {},
): Promise<void> {
  return writeFramesTo(out, frames, options, nodeHost);
}

/**
 * The schema of an input: as Parquet and Arrow state it, or inferred from all the rows of CSV and JSON.
 *
 * @example
 * const { schema, notes } = await readSchema('orders.csv');
 */
export function readSchema(input: Input, options: InferOptions = {}): Promise<SchemaFound> {
  return readInputSchema(input, options, nodeHost);
}

/**
 * Reads whatever `--schema` takes: DDL text, or the path of DDL, Spark JSON, a contract, or data to take the schema from.
 *
 * @example
 * const { schema, policy } = await readContract('orders.yaml');
 */
export function readContract(source: string, options: ContractOptions = {}): Promise<Contract> {
  return readContractFrom(source, options, nodeHost);
}
