// Converts a table without decoding the columns that its plan drops. Their values are still counted, from the file's
// own counts, and a rejected row still gets them all.

import { takeWithFlaws } from '../../columns/arrow/flaws.js';
import { getBit } from '../../columns/bitmap.js';
import { batchOf, type Column, countNulls } from '../../columns/column.js';
import type { TypedTable } from '../../formats/table.js';
import type { FindRepeats } from '../../reconcile/rules/keys.js';
import type { Rejected } from '../../reconcile/run/malformed.js';
import type { RejectedRow } from '../../reconcile/run/settle.js';
import { sameType } from '../../types/children.js';
import { formatPath } from '../../types/path.js';
import { rejectChunksOf } from '../rejects/forms.js';
import type { Converted, PartConverter } from './convert.js';

/** A value that its reader had to null was there all the same. */
function countHeld(column: Column): number {
  const nulled = (column.flaws ?? []).flatMap(({ kind, indices }) => (kind === 'invalid' ? indices : []));
  return column.length - countNulls(column) + new Set(nulled).size;
}

function* numbered(rejects: Iterable<RejectedRow>): Generator<Rejected> {
  let index = 0;
  for (const reject of rejects) yield { ...reject, index: index++ };
}

/** Nothing where the table cannot leave columns out, or the plan uses them all. */
export function convertPruned(
  table: TypedTable,
  converter: PartConverter,
  findRepeats: FindRepeats,
): AsyncGenerator<Converted> | undefined {
  const { schema, pruned } = table;
  const { spec } = converter;
  // A stored plan looks for nulls in a source of other nullability, and would find those of the blank columns.
  if (!pruned || (spec.sourceIsFixed && !sameType(schema, spec.source))) return undefined;
  const dropped = converter.droppedColumns().filter((index) => index < schema.fields.length);
  if (dropped.length === 0) return undefined;
  const batches = pruned(dropped);

  async function* convert(): AsyncGenerator<Converted> {
    const inRejects = new Map<number, number>();
    for await (const { batch: piece, valueCounts, skippedColumns } of batches) {
      const { batch, settled } = converter.settle(piece, findRepeats);
      const { kept, tally } = settled;
      let rejects: Converted['rejects'] = [];
      if (kept && !tally.failure) {
        const rows = Array.from({ length: batch.length }, (_, row) => row).filter((row) => !getBit(kept, row));
        const skipped = await skippedColumns(rows);
        for (const [index, column] of skipped) inRejects.set(index, (inRejects.get(index) ?? 0) + countHeld(column));
        const columns = batch.children.map(
          (column, index) => skipped.get(index) ?? takeWithFlaws(column, Int32Array.from(rows)),
        );
        if (spec.rejects)
          rejects = rejectChunksOf(numbered(settled.rejects), batchOf(batch.type, rows.length, columns), spec.rejects);
      }
      const counts = Array.from(
        valueCounts ?? [],
        ([index, count]) =>
          [formatPath([schema.fields[index].name]), 'dropped', count - (inRejects.get(index) ?? 0)] as const,
      );
      if (valueCounts) inRejects.clear();
      yield {
        output: spec.wantsOutput ? settled.output : undefined,
        tally: { ...tally, counts: [...tally.counts, ...counts] },
        rejects,
      };
    }
  }
  return convert();
}
