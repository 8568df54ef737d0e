import { withType } from '../../columns/column.js';
import { sameType } from '../../types/children.js';
import type { ParsedBlock, TextBlock } from '../table.js';
import { structColumn } from './columns.js';
import { TooSparse } from './fields.js';
import type { Framing, JsonLayout } from './layout.js';
import { type Records, readRecords } from './records.js';

/**
 * Builds columns of a block's records. Every key takes room in every row, so where the keys are many and sparse, only the
 * first records are taken, and `mostRows` says so.
 */
export function inSlices<Result>(
  block: TextBlock,
  framing: Framing,
  build: (records: Records, canSlice: boolean) => Result,
): Result {
  for (let { mostRows = Infinity } = block; ; ) {
    const records = readRecords({ ...block, mostRows }, framing);
    mostRows = Math.floor(Math.min(mostRows, records.rows.length) / 2);
    try {
      return build(records, mostRows > 0);
    } catch (error) {
      if (!(error instanceof TooSparse)) throw error;
    }
  }
}

export function parseJsonBlock(block: TextBlock, layout: JsonLayout): ParsedBlock {
  const { expected, match, byRow, schema } = layout;
  return inSlices(block, layout, ({ tape, rows, ...placement }, canSlice) => {
    const batch = structColumn({ tape, match, byRow, isSample: false, canSlice }, rows, expected, schema);
    return { batch: sameType(batch.type, schema) ? withType(batch, schema) : batch, ...placement };
  });
}
