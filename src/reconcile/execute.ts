import type { Batch } from '../columns/column.js';
import { batchOfRows } from '../columns/rows-in.js';
import { withAbsentKeys } from '../rows/loose/by-row.js';
import type { StructType } from '../types/model.js';
import { tableOfObjects } from './by-row.js';
import { asRows, asTable, type Data, type Table } from './data.js';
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
  const read = (rows: readonly unknown[]): Batch => batchOfRows(rows, source, { timeZone, refuseUnknownKeys: true });
  const ofRows = (rows: readonly unknown[]): Pick<Table, 'batches' | 'malformed'> =>
    program.tree.byRow
      ? tableOfObjects(rows, (objects) => withAbsentKeys(read(objects), objects))
      : { batches: [read(rows)] };
  const builder = new ReportBuilder(maxRejects);
  const { frame, rejects } = runBatches<Target>(program, table ?? ofRows(asRows(data)), builder);
  return { frame, rejects, report: builder.close() };
}
