import type { Batch } from '../columns/column.js';
import { type DataFrame, frameOf } from '../frame/data-frame.js';
import type { StructType } from '../types/model.js';
import type { Ledger } from './ledger.js';
import { originalRows } from './originals.js';
import type { Program } from './program.js';
import type { Place, Reject, Report } from './report.js';
import { judgeBatch } from './verdict.js';

export interface Outcome<Target extends StructType = StructType> {
  /** The rows that conform. */
  readonly frame: DataFrame<Target>;
  /** The rows that were set aside. */
  readonly rejects: readonly Reject[];
  readonly report: Report;
}

/** Runs a program on batches in memory, and enters them in the ledger. */
export function runBatches<Target extends StructType>(
  program: Program,
  batches: readonly Batch[],
  ledger: Ledger,
): Omit<Outcome<Target>, 'report'> {
  const rejects: Reject[] = [];
  ledger.open(program.tree);
  const outputs = batches.map((batch) => {
    const before = ledger.rowsRead;
    const placeOf = (row: number): Place => ({ row: before + row + 1 });
    const verdict = judgeBatch(program, batch);
    ledger.record(verdict.tally, placeOf);
    if (verdict.tally.rejected === 0) return verdict.output;
    const valuesAt = originalRows(batch);
    for (const { row, errors } of verdict.rejects) rejects.push({ ...placeOf(row), values: valuesAt(row), errors });
    return verdict.output;
  });
  const { output, timeZone } = program.tree;
  return { frame: frameOf(output, outputs, { timeZone }) as DataFrame<Target>, rejects };
}
