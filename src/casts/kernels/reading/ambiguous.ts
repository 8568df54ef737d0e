// Finds numbers such as `1.250` and `1,250`, whose one mark may be a decimal mark or may part two groups.

import { type Bitmap, newBitmap, setBit } from '../../../columns/bitmap.js';
import { type Column, isValid, wasUnquoted } from '../../../columns/column.js';
import { isDigit, POINT, ZERO } from '../../../scalars/ascii.js';

const COMMA = 0x2c;

/** The same test as a pattern, for messages and for Spark. Signs and symbols may stand around the digits. */
export const AMBIGUOUS_NUMBER = /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/;

function isAmbiguous(data: Uint8Array, start: number, end: number): boolean {
  let [first, last] = [start, end - 1];
  while (first <= last && !isDigit(data[first])) first++;
  while (first <= last && !isDigit(data[last])) last--;
  const mark = last - 3;
  if (mark <= first || mark > first + 3 || data[first] === ZERO) return false;
  if (data[mark] !== POINT && data[mark] !== COMMA) return false;
  for (let at = first; at < last; at++) if (at !== mark && !isDigit(data[at])) return false;
  return true;
}

/** The rows of such numbers, or null if there are none. A number that JSON does not quote has one reading. */
export function findAmbiguous(source: Column): Bitmap | null {
  const { data, offsets, length } = source;
  if (!data.includes(POINT) && !data.includes(COMMA)) return null;
  let found: Bitmap | null = null;
  for (let row = 0; row < length; row++) {
    if (!isAmbiguous(data, offsets[row], offsets[row + 1]) || !isValid(source, row) || wasUnquoted(source, row))
      continue;
    found ??= newBitmap(length);
    setBit(found, row);
  }
  return found;
}
