// Dates and timestamps in every spelling that Spark's cast takes without a pattern.

import { afterSign, COLON, MINUS, POINT, SPACE, trimmedEnd, trimmedStart } from '../ascii.js';
import { zoneIn } from '../zones/zone-lookup.js';
import { daysOf, isDate } from './calendar.js';
import type { Moment } from './moment.js';
import { digitsEnd, fractionIn, isBelowMicros, LETTER_T, numberIn } from './time-digits.js';

/** Reads `[+-]yyyy[-m[-d]]`, and returns its end or -1. Only a whole date may have more after it: a space or `T`. */
function readDay(bytes: Uint8Array, start: number, end: number, yearDigits: number, moment: Moment): number {
  const first = afterSign(bytes, start, end);
  let at = digitsEnd(bytes, first, end);
  if (at - first < 4 || at - first > yearDigits) return -1;
  const year = bytes[start] === MINUS ? 0 - numberIn(bytes, first, at) : numberIn(bytes, first, at);
  let month = 1;
  let day = 1;
  for (let part = 0; part < 2 && at < end; part++) {
    const next = digitsEnd(bytes, at + 1, end);
    if (bytes[at] !== MINUS || next > at + 3) return -1;
    if (part === 0) month = numberIn(bytes, at + 1, next);
    else day = numberIn(bytes, at + 1, next);
    at = next;
  }
  if (!isDate(year, month, day) || (at < end && bytes[at] !== SPACE && bytes[at] !== LETTER_T)) return -1;
  const days = daysOf(year, month, day);
  moment.setMidnight(days | 0);
  return moment.days === days ? at : -1;
}

/** Reads `h[:m[:s[.fraction][zone]]]`, which must fill the range. */
export function readClock(bytes: Uint8Array, start: number, end: number, moment: Moment): boolean {
  let at = start;
  for (let unit = 3600; ; unit = (unit / 60) | 0) {
    const next = digitsEnd(bytes, at, end);
    if (next === at || next > at + 2) return false;
    const value = numberIn(bytes, at, next);
    if (value >= (unit === 3600 ? 24 : 60)) return false;
    moment.second += value * unit;
    at = next;
    if (at === end || unit === 1) break;
    if (bytes[at++] !== COLON) return false;
  }
  if (at < end && bytes[at] === POINT) {
    const next = digitsEnd(bytes, at + 1, end);
    moment.micros = fractionIn(bytes, at + 1, next);
    moment.isCut = isBelowMicros(bytes, at + 1, next);
    at = next;
  }
  if (at === end) return true;
  while (at < end && bytes[at] <= SPACE) at++;
  moment.zone = zoneIn(bytes, at, end);
  return moment.zone !== null;
}

/** Reads a date from trimmed text. Returns where the rest starts, which Spark ignores, or -1. */
export function readDate(bytes: Uint8Array, start: number, end: number, moment: Moment): number {
  return readDay(bytes, start, end, 7, moment);
}

/** Reads a date, a date and a time, or a time alone. */
export function readTimestamp(bytes: Uint8Array, from: number, to: number, moment: Moment): boolean {
  const start = trimmedStart(bytes, from, to, true);
  const end = trimmedEnd(bytes, start, to, true);
  if (start === end) return false;
  const at = readDay(bytes, start, end, 6, moment);
  if (at >= 0) return at === end || readClock(bytes, at + 1, end, moment);

  moment.setMidnight(0);
  moment.isUndated = true;
  // Spark looks for the T before it trims.
  if (bytes[from] === LETTER_T) return readClock(bytes, start + 1, end, moment);
  return digitsEnd(bytes, start, end) < end && readClock(bytes, start, end, moment);
}
