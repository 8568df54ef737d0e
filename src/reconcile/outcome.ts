import type { Batch } from '../columns/column.js';
import { type DataFrame, frameOf } from '../frame/data-frame.js';
import type { StructType } from '../types/model.js';
import type { Reject, Report, SourceLocation } from './report.js';
import { keyChecks } from './rules/keys.js';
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

/** Runs a program on batches in memory, and adds them to the report. */
export function runBatches<Target extends StructType>(
  program: Program,
  batches: readonly Batch[],
  builder: ReportBuilder,
): Omit<Outcome<Target>, 'report'> {
  const rejects: Reject[] = [];
  builder.open(program.tree);
  const outputs = batches.map((batch) => {
    const before = builder.rowsRead;
    const locationOf = (row: number): SourceLocation => ({ row: before + row + 1 });
    const settled = processBatch(program, batch, keyChecks(program.tree.rules, builder.seenKeys.findRepeats));
    builder.record(settled.tally, locationOf);
    if (settled.tally.rejected === 0) return settled.output;
    const valuesAt = originalRows(batch);
    for (const { row, errors } of settled.rejects) rejects.push({ ...locationOf(row), values: valuesAt(row), errors });
    return settled.output;
  });
  const { output, timeZone } = program.tree;
  return { frame: frameOf(output, outputs, { timeZone }) as DataFrame<Target>, rejects };
}
