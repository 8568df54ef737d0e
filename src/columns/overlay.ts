import { type Bitmap, getBit, newBitmap } from './bitmap.js';
import { type Column, hasOffsets, int32s, makeColumn, widthOf } from './column.js';
import { concatColumns, takeRows } from './gather.js';

/** Bit by bit: `other` where `rows` is set, and `base` elsewhere. Null stands for all set. */
function blended(base: Bitmap | null, other: Bitmap | null, rows: Bitmap, length: number, step: number): Bitmap {
  const bits = newBitmap(length);
  const constant = other === null || getBit(other, 0) ? 0xff : 0;
  for (let at = 0; at < bits.length; at++) {
    const theirs = other === null || step === 0 ? constant : other[at];
    bits[at] = (theirs & rows[at]) | ((base === null ? 0xff : base[at]) & ~rows[at]);
  }
  return bits;
}

function overlaidWords(base: Column, other: Column, rows: Bitmap, step: number): Uint8Array {
  const size = widthOf(base.type) / 4;
  const [words, theirs] = [int32s(base).slice(), int32s(other)];
  for (let row = 0; row < base.length; row++)
    if (getBit(rows, row)) for (let at = 0; at < size; at++) words[size * row + at] = theirs[size * row * step + at];
  return new Uint8Array(words.buffer);
}

/**
 * A column with the values of `other` in the given rows, and its own in the rest. `other` has the same type, and
 * either the same length or one row, which then serves for all.
 */
export function overlaid(base: Column, other: Column, rows: Bitmap): Column {
  const { type, length } = base;
  const step = other.length === length ? 1 : 0;
  const isFlat = type.kind === 'boolean' || (!hasOffsets(type) && widthOf(type) >= 4);
  if (!isFlat) {
    const picks = new Int32Array(length);
    for (let row = 0; row < length; row++) picks[row] = getBit(rows, row) ? length + row * step : row;
    return takeRows(concatColumns(type, [base, other]), picks);
  }
  return makeColumn(type, length, {
    validity: blended(base.validity, other.validity, rows, length, step),
    data:
      type.kind === 'boolean'
        ? blended(base.data, other.data, rows, length, step)
        : overlaidWords(base, other, rows, step),
  });
}
