import { type DataFrame, frameOf } from '../frame/data-frame.js';
import type { StructType } from '../types/model.js';
import type { Table } from './data.js';
import type { Reject, RejectError, Report, SourceLocation } from './report.js';
import { keyChecks } from './rules/keys.js';
import { recordsOf, rejectsWith, tallyWith } from './run/malformed.js';
import { originalRows } from './run/originals.js';
import type { Program } from './run/program.js';
import type { ReportBuilder } from './run/report-builder.js';
import { processBatch } from './run/settle.js';

export interface Outcome<Target extends StructType = StructType> {
  /** The rows that conform. */
  readonly frame: DataFrame<Target>;
  /** The rows that were set aside. */
  readonly rejects: readonly Reject[];
  readonly report: Report;
}

/** The errors column by column as they are, and within a column in an order that the rest of the batch has no part in. */
function inFixedOrder(errors: readonly RejectError[]): RejectError[] {
  const columns = errors.map(({ column }) => column);
  return errors.toSorted(
    (left, right) =>
      columns.indexOf(left.column) - columns.indexOf(right.column) ||
      Number(left.message > right.message) - Number(left.message < right.message),
  );
}

/** Runs a program on batches in memory, and adds them to the report. */
export function runBatches<Target extends StructType>(
  program: Program,
  { batches, malformed }: Pick<Table, 'batches' | 'malformed'>,
  builder: ReportBuilder,
): Omit<Outcome<Target>, 'report'> {
  const rejects: Reject[] = [];
  builder.open(program.tree);
  const outputs = batches.map((batch) => {
    const before = builder.rowsRead;
    const locationOf = (row: number): SourceLocation => ({ row: before + row + 1 });
    const settled = processBatch(program, batch, keyChecks(program.tree.rules, builder.seenKeys.findRepeats));
    const records = malformed && recordsOf({ batch, lines: new Uint32Array(batch.length), malformed });
    const tally = records ? tallyWith(settled.tally, records, program.tree.onInvalid) : settled.tally;
    builder.record(tally, locationOf);
    if (tally.rejected === 0) return settled.output;
    const valuesAt = originalRows(batch);
    for (const { row, index, errors } of rejectsWith(settled.rejects, records))
      rejects.push({
        ...locationOf(row),
        values: index === undefined ? {} : valuesAt(index),
        errors: records ? inFixedOrder(errors) : errors,
      });
    return settled.output;
  });
  const { output, timeZone } = program.tree;
  return { frame: frameOf(output, outputs, { timeZone }) as DataFrame<Target>, rejects };
}
