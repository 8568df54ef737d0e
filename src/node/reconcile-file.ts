import { type Plan, programOf } from '../reconcile/plan.js';
import { rejecting } from '../reconcile/policy.js';
import { settlePolicy } from '../reconcile/policy-schema.js';
import type { Report } from '../reconcile/report.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import { partsOf } from './input/parts.js';
import { checkOptions, type Input, PLAN_KEYS, type PlanOptions, RUN_KEYS, type RunOptions } from './options.js';
import { refuseOverlap } from './output/overlap.js';
import { rejectSinkFor } from './output/reject-sink.js';
import { sinkFor } from './output/sink.js';
import { aimOf, planJob } from './pipeline/job.js';
import { Pool } from './pipeline/pool.js';
import { ledgerOf, runJob } from './pipeline/run.js';
import type { Aim } from './pipeline/survey.js';
import { type Resources, withResources } from './resources.js';

async function runFile(input: Input, stated: Aim, options: RunOptions, resources: Resources): Promise<Report> {
  const { out, rejects, signal, onProgress } = options;
  const openSink = out === undefined ? undefined : sinkFor(out, options);
  const rejectsTo = rejects === undefined ? undefined : rejectSinkFor(rejects);
  const aim = rejectsTo ? { ...stated, policy: rejecting(stated.policy) } : stated;
  const found = await partsOf(input, resources);
  await refuseOverlap(input, found.parts, out, rejects);

  const pool = new Pool(options.threads);
  resources.defer(() => pool.close());
  const { totalBytes } = found;
  pool.expect(totalBytes ?? 0);
  const job = await planJob(found, aim, options, rejectsTo?.needsEveryColumn);
  const sink = await openSink?.(job.output, pool, resources);
  const rejectSink = await rejectsTo?.open(job, resources);

  const ledger = ledgerOf(job);
  let bytes = 0;
  const onBytes = (count: number): void => {
    bytes += count;
    pool.expect(bytes);
  };
  const run = { job, ledger, pool, onBytes, wantsOutput: sink !== undefined, rejects: rejectSink?.form };
  for await (const piece of runJob(run)) {
    signal?.throwIfAborted();
    for (const handful of piece.rejects) await rejectSink?.write(handful, piece);
    if (piece.output) await sink?.write(piece.output);
    onProgress?.({ rows: ledger.rowsRead, bytes: Math.min(bytes, totalBytes ?? bytes), totalBytes });
  }
  const report = ledger.close();
  // Both outputs are whole before either takes its name.
  for (const output of [rejectSink, sink]) await output?.close();
  signal?.throwIfAborted();
  for (const output of [rejectSink, sink]) await output?.publish();
  return report;
}

/**
 * Makes a file, a folder of parts or a stream conform to a schema, in bounded memory. Output appears only on success.
 *
 * @example
 * const report = await reconcileFile('orders.csv', Order, { out: 'orders.parquet', rejects: 'rejects.jsonl' });
 */
export async function reconcileFile(
  input: Input,
  target: SchemaLike,
  options: RunOptions & PlanOptions = {},
): Promise<Report> {
  checkOptions(options, { ...RUN_KEYS, ...PLAN_KEYS });
  return withResources((resources) => runFile(input, aimOf(target, options), options, resources));
}

/**
 * As `reconcileFile`, by a plan that was made and reviewed earlier. An input with other columns is refused.
 *
 * @example
 * await executeFile(JSON.parse(await readFile('plan.json', 'utf8')), 'orders.csv', { out: 'orders.parquet' });
 */
export async function executeFile(plan: Plan, input: Input, options: RunOptions = {}): Promise<Report> {
  checkOptions(options, RUN_KEYS);
  const aim = {
    source: programOf(plan).tree.source,
    target: parseSchema(plan.target),
    policy: settlePolicy(plan.policy),
  };
  return withResources((resources) => runFile(input, aim, options, resources));
}
