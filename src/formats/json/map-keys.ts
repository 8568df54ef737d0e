import { cellsOf } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import { sliceRows } from '../../columns/gather.js';

/** Up to this many keys, comparing each pair costs less than making a set. */
const FEW_KEYS = 24;

function areEqual({ data, offsets }: Column, left: number, right: number): boolean {
  const length = offsets[left + 1] - offsets[left];
  if (offsets[right + 1] - offsets[right] !== length) return false;
  // Keys tend to share their start, so they are compared from the end.
  for (let at = length - 1; at >= 0; at--) if (data[offsets[left] + at] !== data[offsets[right] + at]) return false;
  return true;
}

/** Whether two of the texts or binary values from `start` up to `end` are equal. */
export function hasRepeat(keys: Column, start: number, end: number): boolean {
  if (end - start > FEW_KEYS) {
    const cells = cellsOf(sliceRows(keys, start, end));
    return new Set(cells.map(String)).size < cells.length;
  }
  for (let left = start; left < end; left++)
    for (let right = left + 1; right < end; right++) if (areEqual(keys, left, right)) return true;
  return false;
}
