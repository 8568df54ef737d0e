// Conversions that read some of a column's values in one way, and the rest in another.

import { type Bitmap, countBits, eitherBits, getBit, withoutBits } from '../columns/bitmap.js';
import { withValidity } from '../columns/column.js';
import { overlaid } from '../columns/overlay.js';
import type { Conversion, Convert } from './convert.js';

/** One conversion from two that saw different rows. `rows` are those of the second. */
export function joined(first: Conversion, second: Conversion, rows: Bitmap): Conversion {
  return {
    column: overlaid(first.column, second.column, rows),
    invalid: eitherBits(first.invalid, second.invalid),
    lost: eitherBits(first.lost, second.lost),
    codeAt: (index) => (getBit(rows, index) ? second : first).codeAt(index),
  };
}

/** Gives each value to the first conversion that it fits. One that fits none has the first one's condition. */
export function firstFitting([first, ...others]: readonly Convert[]): Convert {
  if (others.length === 0) return first;
  return (source) => {
    const { length } = source;
    let result = first(source);
    for (const convert of others) {
      const unread = result.invalid;
      if (unread === null) break;
      const next = convert(withValidity(source, unread));
      const read = next.invalid ? withoutBits(unread, next.invalid, length) : unread;
      if (countBits(read, length) > 0) result = { ...joined(result, next, read), invalid: next.invalid };
    }
    return result;
  };
}
