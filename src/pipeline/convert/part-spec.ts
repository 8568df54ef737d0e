import { columnOfCells } from '../../columns/cells.js';
import { type Batch, batchOf } from '../../columns/column.js';
import { takeRows } from '../../columns/gather.js';
import type { ResolvedPolicy } from '../../reconcile/policy/policy.js';
import type { Partition } from '../../storage/partitions.js';
import type { StructType } from '../../types/model.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import type { RejectForm } from '../rejects/forms.js';

/** All that any thread needs to convert a piece of one part. Plain data. */
export interface PartSpec {
  /** Tells specs apart once they have been copied to a worker. */
  readonly id: number;
  /** The part's columns as far as they are known, partitions included. */
  readonly source: StructType;
  /** Whether a piece with further columns is refused, as it is under a stored plan. */
  readonly sourceIsFixed: boolean;
  readonly partitions: readonly Partition[];
  /** Whether empty text is null in a column that is cast to another type, as a quoted empty CSV field is. */
  readonly emptyIsNull: boolean;
  readonly target: StructType;
  readonly policy: ResolvedPolicy;
  readonly wantsOutput: boolean;
  readonly rejects?: RejectForm;
}

/** The batch with a column of text for each partition that it does not hold itself. */
export function withPartitions(batch: Batch, partitions: readonly Partition[]): Batch {
  const added = partitions.filter(
    ([partition]) => !batch.type.fields.some(({ name }) => name.toLowerCase() === partition.toLowerCase()),
  );
  if (added.length === 0) return batch;
  const everyRow = new Int32Array(batch.length);
  return batchOf(structOf([...batch.type.fields, ...added.map(([name]) => fieldOf(name, STRING))]), batch.length, [
    ...batch.children,
    ...added.map(([, value]) => takeRows(columnOfCells(STRING, [value]), everyRow)),
  ]);
}
