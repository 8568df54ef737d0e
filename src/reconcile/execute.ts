import { batchOfRows } from '../columns/rows-in.js';
import type { StructType } from '../types/model.js';
import { asRows, asTable, type Data } from './data.js';
import { type Outcome, runBatches } from './outcome.js';
import { type Plan, programOf } from './plan/plan.js';
import { requireSource } from './plan/source-check.js';
import { ReportBuilder } from './run/report-builder.js';

/**
 * Runs a plan on data of the plan's source schema, and refuses any other. A plan is compiled once, so reuse it.
 *
 * @example
 * const steps = plan('id STRING', 'id INT', { onInvalid: 'reject' });
 * const { frame, rejects, report } = execute(steps, [{ id: '1' }, { id: 'two' }]);
 */
export function execute<Target extends StructType>(plan: Plan<Target>, data: Data): Outcome<Target> {
  const program = programOf(plan);
  const { source, timeZone, maxRejects } = program.tree;
  const table = asTable(data);
  if (table) requireSource(source, table.schema, table.batches);
  const batches = table?.batches ?? [batchOfRows(asRows(data), source, { timeZone, refuseUnknownKeys: true })];
  const builder = new ReportBuilder(maxRejects);
  const { frame, rejects } = runBatches<Target>(program, batches, builder);
  return { frame, rejects, report: builder.close() };
}
