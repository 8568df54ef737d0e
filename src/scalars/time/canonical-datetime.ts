// The fast path for `2020-10-27` and `01:02:03`, four bytes at a time. XOR with a template such as `0000` leaves each
// digit's value, and zero for a separator. Adding 0x76 (or 0x7f) then sets the top bit of any byte that is too large.

import { COLON, MINUS, PLUS, SPACE } from '../ascii.js';
import { universalPrefix } from '../zones/zone-lookup.js';
import { daysOf, isDate } from './calendar.js';
import { LETTER_Z, twoDigitsAt } from './time-digits.js';

/** No day of a four-digit year. Small enough to stay an unboxed integer. */
export const NOT_CANONICAL = -1_000_000;

const TOP_BITS = 0x80808080 | 0;

/** The days in the ten bytes at `at`, or `NOT_CANONICAL`. */
export function canonicalDate(view: DataView, at: number): number {
  const years = view.getInt32(at, true) ^ 0x30303030;
  const months = view.getInt32(at + 4, true) ^ 0x2d30302d;
  const days = view.getUint16(at + 8, true) ^ 0x3030;
  const excess = (years + 0x76767676) | 0 | ((months + 0x7f76767f) | 0) | (days + 0x7676);
  if (((years | months | days | excess) & TOP_BITS) !== 0) return NOT_CANONICAL;
  const pairs = (Math.imul(years, 10) + (years >> 8)) | 0;
  const year = (pairs & 0xff) * 100 + ((pairs >> 16) & 0xff);
  const month = ((months >> 8) & 0xff) * 10 + (months >> 16);
  const day = (days & 0xff) * 10 + (days >> 8);
  return isDate(year, month, day) ? daysOf(year, month, day) : NOT_CANONICAL;
}

/** The second of the day in the eight bytes at `at`, or `NOT_CANONICAL`. */
export function canonicalClock(view: DataView, at: number): number {
  const front = view.getInt32(at, true) ^ 0x303a3030;
  const back = view.getInt32(at + 4, true) ^ 0x30303a30;
  // The tens of minutes and of seconds may not pass 5.
  const excess = (front + 0x7a7f7676) | 0 | ((back + 0x767a7f76) | 0);
  const hour = (front & 0xff) * 10 + ((front >> 8) & 0xff);
  if (((front | back | excess) & TOP_BITS) !== 0 || hour > 23) return NOT_CANONICAL;
  return hour * 3600 + (front >> 24) * 600 + (back & 0xff) * 60 + ((back >> 16) & 0xff) * 10 + (back >> 24);
}

/** The seconds of the `Z`, ` UTC`, `+hh` or `+hh:mm` that fills a range, or `NOT_CANONICAL`. */
export function canonicalOffset(bytes: Uint8Array, at: number, end: number): number {
  const sign = bytes[at];
  if (end - at === 1) return sign === LETTER_Z ? 0 : NOT_CANONICAL;
  if (sign === SPACE) return end - at === 4 && universalPrefix(bytes, at + 1, end) === 3 ? 0 : NOT_CANONICAL;
  const hours = twoDigitsAt(bytes, at + 1, end);
  const hasMinutes = end - at === 6 && bytes[at + 3] === COLON;
  if (!hasMinutes && end - at !== 3) return NOT_CANONICAL;
  const minutes = hasMinutes ? twoDigitsAt(bytes, at + 4, end) : 0;
  if (hours >>> 0 > 17 || minutes >>> 0 > 59) return NOT_CANONICAL;
  const size = hours * 3600 + minutes * 60;
  return sign === PLUS ? size : sign === MINUS ? 0 - size : NOT_CANONICAL;
}
