import { afterSign, isDigit, LOWER_CASE, MINUS, POINT, ZERO } from '../ascii.js';
import type { Digits } from './digits.js';

const LETTER_E = 0x65;
/** Past every type's range, and small enough to keep `point` a small integer. */
const FARTHEST_POINT = 1_000_000;

/** The signed whole number that fills a range, or NaN. */
function scanExponent(bytes: Uint8Array, start: number, end: number): number {
  const first = afterSign(bytes, start, end);
  if (first === end) return Number.NaN;
  let exponent = 0;
  for (let at = first; at < end; at++) {
    if (!isDigit(bytes[at])) return Number.NaN;
    exponent = Math.min(exponent * 10 + (bytes[at] - ZERO), 1e15);
  }
  return bytes[start] === MINUS ? -exponent : exponent;
}

/**
 * Reads text such as `-12.50e3`, which must fill the range, into `digits`, in one pass and no memory.
 * Returns the scale as written (the digits after the point, less the exponent), or NaN if it is no number.
 */
export function scanNumber(bytes: Uint8Array, start: number, end: number, digits: Digits): number {
  if (start === end) return Number.NaN;
  const kept = digits.bytes;
  const last = kept.length - 1;
  const first = afterSign(bytes, start, end);
  let pointAt = -1;
  let leadingZeros = 0;
  let count = 0;
  let at = first;
  for (; at < end; at++) {
    const byte = bytes[at];
    if ((byte - ZERO) >>> 0 > 9) {
      if (byte !== POINT || pointAt >= 0) break;
      pointAt = at;
    } else if (count === 0 && byte === ZERO) leadingZeros++;
    else if (count < last) kept[count++] = byte;
    else if (byte !== ZERO) {
      // One digit stands for all that are not kept: rounding needs to know only that they are not all 0.
      kept[last] = byte;
      count = last + 1;
    }
  }
  const whole = (pointAt < 0 ? at : pointAt) - first;
  const fraction = pointAt < 0 ? 0 : at - pointAt - 1;
  if (whole + fraction === 0 || (at < end && (bytes[at] | LOWER_CASE) !== LETTER_E)) return Number.NaN;
  const exponent = at < end ? scanExponent(bytes, at + 1, end) : 0;
  digits.negative = bytes[start] === MINUS;
  digits.settle(count, Math.max(-FARTHEST_POINT, Math.min(FARTHEST_POINT, whole - leadingZeros + exponent)) | 0);
  return fraction - exponent;
}
