import { type Column, isValid } from '../../columns/column.js';
import { afterSign, isDigit, POINT, trimmedEnd, trimmedStart } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import { eightDigits, fourDigits, LOOK_BEHIND } from '../../scalars/digit-words.js';
import { Digits } from '../../scalars/numbers/digits.js';
import { Dropped, Magnitude } from '../../scalars/numbers/magnitude.js';
import { scanNumber } from '../../scalars/numbers/scan-number.js';
import type { DataType } from '../../types/model.js';
import { Mark, type Marks } from '../kernel.js';
import { bitsOf, resultOf } from './buffers.js';

/** Not imported, so that V8 folds it into the loops. */
const MINUS = 0x2d;

const digits = /* @__PURE__ */ new Digits();

/** Every form that Spark takes: padding, a sign, digits, and in legacy mode a fraction, which it cuts off. */
function readInteger({ data, offsets }: Column, row: number, bits: number, value: Magnitude): Mark {
  const start = trimmedStart(data, offsets[row], offsets[row + 1], true);
  const end = trimmedEnd(data, start, offsets[row + 1], true);
  const first = afterSign(data, start, end);
  let hasPoint = false;
  for (let at = first; at < end; at++) {
    if (isDigit(data[at])) continue;
    if (hasPoint || data[at] !== POINT) return Mark.Malformed;
    hasPoint = true;
  }
  if (Number.isNaN(scanNumber(data, start, end, digits))) {
    // A legacy cast reads a lone point as zero.
    value.loadLong(0, 0);
    return hasPoint ? Mark.CutFraction : Mark.Malformed;
  }
  if (digits.point > 19) return Mark.Overflow;
  const dropped = value.loadDigits(digits, 0);
  if (!value.fitsBits(bits)) return Mark.Overflow;
  if (!hasPoint) return Mark.Fits;
  return dropped === Dropped.Nothing ? Mark.ZeroFraction : Mark.CutFraction;
}

export function textToInteger(source: Column, target: DataType, marks: Marks): Column {
  const { data, offsets, length } = source;
  const view = viewOf(data);
  const values = new Int32Array(length);
  const bits = bitsOf(target);
  const largest = 2 ** (bits - 1) - 1;
  const slow = new Magnitude();
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (end > start && end - start <= 12 && end >= LOOK_BEHIND) {
      const minus = +(data[start] === MINUS);
      const count = end - start - minus;
      const lower = eightDigits(view, end, count);
      const upper = fourDigits(view, end - 8, count - 8);
      const size = upper * 1e8 + lower;
      if ((lower | upper) >= 0 && count > 0 && size <= largest) {
        values[row] = (size ^ -minus) + minus;
        continue;
      }
    }
    if (!isValid(source, row)) continue;
    const mark = readInteger(source, row, bits, slow);
    if (mark !== Mark.Fits) marks.set(row, mark);
    values[row] = slow.negative ? 0 - slow.words[0] : slow.words[0];
  }
  return resultOf(source, target, values);
}

export function textToLong(source: Column, target: DataType, marks: Marks): Column {
  const { data, offsets, length } = source;
  const view = viewOf(data);
  const words = new Int32Array(2 * length);
  const slow = new Magnitude();
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (end > start && end - start <= 20 && end >= LOOK_BEHIND) {
      const minus = +(data[start] === MINUS);
      const count = end - start - minus;
      const lower = eightDigits(view, end, count);
      const middle = eightDigits(view, end - 8, count - 8);
      const upper = count > 16 ? eightDigits(view, end - 16, count - 16) : 0;
      const size = (upper * 1e8 + middle) * 1e8 + lower;
      if ((lower | middle | upper) >= 0 && count > 0 && size < 9.223372e18) {
        // The low word is exact by wrapping arithmetic, and the rounded size is near enough to give the high one.
        const low = (Math.imul(Math.imul(upper, 1e8) + middle, 1e8) + lower) | 0;
        const high = ((size - (low >>> 0)) / 2 ** 32 + 0.5) | 0;
        words[2 * row] = (low ^ -minus) + minus;
        words[2 * row + 1] = (high ^ -minus) + (low === 0 ? minus : 0);
        continue;
      }
    }
    if (!isValid(source, row)) continue;
    const mark = readInteger(source, row, 64, slow);
    if (mark !== Mark.Fits) marks.set(row, mark);
    slow.storeLong(words, 2 * row);
  }
  return resultOf(source, target, words);
}
