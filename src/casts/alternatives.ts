// Conversions that try one reading after another on each value.

import { andBits, type Bitmap, countBits, getBit, withoutBits } from '../columns/bitmap.js';
import { type Column, int32s, makeColumn, widthOf, withValidity } from '../columns/column.js';
import type { Conversion, Convert } from './convert.js';

export function eitherBits(left: Bitmap | null, right: Bitmap | null): Bitmap | null {
  return left && right ? left.map((bits, at) => bits | right[at]) : (left ?? right);
}

/** A column of fixed width with the values of `other` in the given rows. */
export function overlaid(base: Column, other: Column, rows: Bitmap): Column {
  const { type, length } = base;
  const result = makeColumn(type, length, {
    validity: base.validity && eitherBits(base.validity, rows),
    data: new Uint8Array(base.data),
  });
  const isWide = widthOf(type) >= 4;
  const [to, from] = isWide ? [int32s(result), int32s(other)] : [result.data, other.data];
  const size = isWide ? widthOf(type) / 4 : widthOf(type);
  for (let row = 0; row < length; row++)
    if (getBit(rows, row)) for (let at = size * row; at < size * (row + 1); at++) to[at] = from[at];
  return result;
}

/** Gives each value to the first conversion that it fits. One that fits none has the first one's condition. */
export function firstFitting([first, ...others]: readonly Convert[]): Convert {
  if (others.length === 0) return first;
  return (source) => {
    const { length } = source;
    let result: Conversion = first(source);
    for (const convert of others) {
      const unread = result.invalid;
      if (unread === null) break;
      const next = convert(withValidity(source, andBits(source.validity, unread, length)));
      const read = next.invalid ? withoutBits(unread, next.invalid, length) : unread;
      if (countBits(read, length) === 0) continue;
      result = {
        column: overlaid(result.column, next.column, read),
        invalid: next.invalid,
        lost: eitherBits(result.lost, next.lost),
        codeAt: result.codeAt,
      };
    }
    return result;
  };
}
