// A time of day is a count of nanoseconds since midnight, which a double holds exactly.

import { COLON, LOWER_CASE, POINT, SPACE, trimmedEnd, trimmedStart, ZERO } from '../ascii.js';
import type { ByteSink } from '../byte-sink.js';
import { digitsEnd, LETTER_T, numberIn, putNumber, putTwoDigits } from './time-digits.js';

export const NANOS_PER_SECOND = 1_000_000_000;
export const NANOS_PER_DAY = 86_400 * NANOS_PER_SECOND;
export const NOT_A_TIME = -1;

const [LETTER_A, LETTER_M, LETTER_P] = [0x61, 0x6d, 0x70];

/** The nanoseconds in the last digit of a time of this precision. */
export const nanosPerDigit = (precision: number): number => Math.round(10 ** (9 - precision));

/** Reads `h[:m[:s[.fraction]]]`, which must fill the range. Digits past the ninth add a half. */
function readClock(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  let seconds = 0;
  for (let unit = 3600; ; unit /= 60) {
    const next = digitsEnd(bytes, at, end);
    const value = numberIn(bytes, at, next);
    if (next === at || next > at + 2 || value >= (unit === 3600 ? 24 : 60)) return NOT_A_TIME;
    seconds += value * unit;
    if (next === end) return seconds * NANOS_PER_SECOND;
    if (bytes[next] !== (unit === 1 ? POINT : COLON)) return NOT_A_TIME;
    at = next + 1;
    if (unit === 1) break;
  }
  if (digitsEnd(bytes, at, end) !== end) return NOT_A_TIME;
  const kept = Math.min(end, at + 9);
  const nanos = seconds * NANOS_PER_SECOND + numberIn(bytes, at, kept) * nanosPerDigit(kept - at);
  return numberIn(bytes, kept, end) > 0 ? nanos + 0.5 : nanos;
}

/**
 * Reads a time as Spark's cast does: `13:45`, `T13`, `1:45:07.25 PM`. Gives `NOT_A_TIME` for other text, and no whole
 * number where the text has digits below the nanosecond.
 */
export function readTime(bytes: Uint8Array, from: number, to: number): number {
  let last = to;
  while (last > from && bytes[last - 1] === SPACE) last--;
  const half = last - from > 2 && (bytes[last - 1] | LOWER_CASE) === LETTER_M ? bytes[last - 2] | LOWER_CASE : 0;
  const hasHalf = half === LETTER_A || half === LETTER_P;
  if (hasHalf) last -= 2;
  const start = trimmedStart(bytes, from, last, true);
  const end = trimmedEnd(bytes, start, last, true);
  // Spark looks for the T before it trims, and without one takes a lone number for a year.
  const hasT = start < end && bytes[from] === LETTER_T;
  if (!hasT && digitsEnd(bytes, start, end) === end) return NOT_A_TIME;
  const nanos = readClock(bytes, hasT ? start + 1 : start, end);
  if (!hasHalf || nanos === NOT_A_TIME) return nanos;
  const hour = Math.floor(nanos / (3600 * NANOS_PER_SECOND));
  if (hour < 1 || hour > 12) return NOT_A_TIME;
  return nanos + ((half === LETTER_P ? 12 : 0) - (hour === 12 ? 12 : 0)) * 3600 * NANOS_PER_SECOND;
}

/** Appends `13:45:07.25`. The fraction ends at the first multiple of `digitsAtOnce` digits that holds it all. */
export function writeTime(sink: ByteSink, nanos: number, digitsAtOnce: 1 | 3 = 1): void {
  const bytes = sink.reserve('13:45:07.123456789'.length);
  const at = sink.length;
  const fraction = nanos % NANOS_PER_SECOND;
  const seconds = (nanos - fraction) / NANOS_PER_SECOND;
  putTwoDigits(bytes, at, (seconds / 3600) | 0);
  bytes[at + 2] = COLON;
  putTwoDigits(bytes, at + 3, ((seconds / 60) | 0) % 60);
  bytes[at + 5] = COLON;
  putTwoDigits(bytes, at + 6, seconds % 60);
  sink.length = at + 8;
  if (fraction === 0) return;
  bytes[at + 8] = POINT;
  let digits = putNumber(bytes, at + 9, fraction, 9) - (at + 9);
  while (bytes[at + 8 + digits] === ZERO) digits--;
  sink.length = at + 9 + Math.ceil(digits / digitsAtOnce) * digitsAtOnce;
}
