import { andBits, type Bitmap, clearBit, getBit, newBitmap } from './bitmap.js';
import { type Column, withValidity } from './column.js';

/** Which of a nested column's child positions lie under one of `rows`. Null stands for all, in and out. */
export function childPositions(column: Column, rows: Bitmap | null): Bitmap | null {
  if (rows === null || column.type.kind === 'struct') return rows;
  const { offsets, length } = column;
  let positions: Bitmap | null = null;
  for (let row = 0; row < length; row++) {
    if (offsets[row] === offsets[row + 1] || getBit(rows, row)) continue;
    positions ??= newBitmap(offsets[length], true);
    for (let at = offsets[row]; at < offsets[row + 1]; at++) clearBit(positions, at);
  }
  return positions;
}

/** A nested column's children, with whatever lies under a null parent nulled too, since it does not count. */
export function visibleChildren(column: Column): readonly Column[] {
  const visible = childPositions(column, column.validity);
  return column.children.map((child) => withValidity(child, andBits(child.validity, visible, child.length)));
}

/** The row of a nested column that holds a position of its children. */
export function parentIndex(column: Column, position: number): number {
  if (column.type.kind === 'struct') return position;
  let low = 0;
  let high = column.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (column.offsets[middle + 1] > position) high = middle;
    else low = middle + 1;
  }
  return low;
}
