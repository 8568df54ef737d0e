import { type Bitmap, newBitmap, setBit, withoutBits } from '../../../columns/bitmap.js';
import { type Column, isValid, makeColumn } from '../../../columns/column.js';
import { afterWhiteSpace, beforeWhiteSpace } from '../../../scalars/white-space.js';

export interface Trimmed {
  /** The texts without white space around them, and null where nothing is left. */
  readonly column: Column;
  /** The values that lost white space and still hold text, or null if none did. */
  readonly shortened: Bitmap | null;
  /** The values that became null, or null if none did. */
  readonly emptied: Bitmap | null;
}

function needsTrimming(source: Column): boolean {
  const { data, offsets, length } = source;
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    const isBare = afterWhiteSpace(data, start, end) === start && beforeWhiteSpace(data, start, end) === end;
    if ((start === end || !isBare) && isValid(source, row)) return true;
  }
  return false;
}

/** Drops the white space around each text. A column that has none is not copied. */
export function trimTexts(source: Column): Trimmed {
  if (!needsTrimming(source)) return { column: source, shortened: null, emptied: null };
  const { type, data, offsets, length, unquoted } = source;
  const output = new Uint8Array(data.length);
  const ends = new Int32Array(length + 1);
  let shortened: Bitmap | null = null;
  let emptied: Bitmap | null = null;
  let written = 0;
  for (let row = 0; row < length; row++) {
    if (isValid(source, row)) {
      const start = afterWhiteSpace(data, offsets[row], offsets[row + 1]);
      const end = beforeWhiteSpace(data, start, offsets[row + 1]);
      for (let at = start; at < end; at++) output[written++] = data[at];
      if (start === end) {
        emptied ??= newBitmap(length);
        setBit(emptied, row);
      } else if (end - start < offsets[row + 1] - offsets[row]) {
        shortened ??= newBitmap(length);
        setBit(shortened, row);
      }
    }
    ends[row + 1] = written;
  }
  const validity = emptied ? withoutBits(source.validity, emptied, length) : source.validity;
  const column = makeColumn(type, length, { validity, data: output.subarray(0, written), offsets: ends, unquoted });
  return { column, shortened, emptied };
}
