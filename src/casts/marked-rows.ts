import { type Bitmap, newBitmap, withoutBits } from '../columns/bitmap.js';
import { type Column, withValidity } from '../columns/column.js';
import type { Mark, Marks } from './kernel.js';

/** Some of the marks, one bit for each. */
export type MarkSet = number;

export function markSet(...marks: readonly Mark[]): MarkSet {
  return marks.reduce<MarkSet>((set, mark) => set | (1 << mark), 0);
}

/** The rows that have one of the marks, or null if none has. */
export function rowsMarked({ flags }: Marks, set: MarkSet): Bitmap | null {
  if (flags === null || set === 0) return null;
  const rows = newBitmap(flags.length);
  let found = 0;
  for (let row = 0; row < flags.length; row++) {
    const bit = (set >> flags[row]) & 1;
    rows[row >> 3] |= bit << (row & 7);
    found |= bit;
  }
  return found ? rows : null;
}

/** The first row that has one of the marks, or -1. */
export function firstMarked({ flags }: Marks, set: MarkSet): number {
  if (flags === null || set === 0) return -1;
  for (let row = 0; row < flags.length; row++) if ((set >> flags[row]) & 1) return row;
  return -1;
}

export function withNulls(column: Column, rows: Bitmap | null): Column {
  return rows === null ? column : withValidity(column, withoutBits(column.validity, rows, column.length));
}
