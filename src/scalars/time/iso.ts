// Dates and timestamps as text. A year outside 0 to 9999 carries a sign, as in ISO 8601's expanded form.

import { COLON, MINUS, PLUS } from '../ascii.js';
import { ByteSink } from '../byte-sink.js';
import { decodeUtf8 } from '../utf8.js';
import { type CivilDate, civilOf, SECONDS_PER_DAY } from './calendar.js';
import { microsPast, secondsOf } from './micros.js';
import { LETTER_T, LETTER_Z, putFraction, putNumber, putTwoDigits } from './time-digits.js';

/** Room for the longest text, `+294247-01-10T04:00:54.775807Z`. */
export const MOST_DATETIME_BYTES = 32;

const date: CivilDate = { year: 0, month: 0, day: 0 };
let scratch: ByteSink | undefined;

/** Writes `2020-10-27`, and returns its end. */
function putDate(bytes: Uint8Array, start: number, days: number): number {
  const { year, month, day } = civilOf(days, date);
  let at = start + 4;
  if (year >= 0 && year <= 9999) {
    putTwoDigits(bytes, start, (year / 100) | 0);
    putTwoDigits(bytes, start + 2, year % 100);
  } else {
    bytes[start] = year < 0 ? MINUS : PLUS;
    at = putNumber(bytes, start + 1, Math.abs(year), 4);
  }
  bytes[at] = MINUS;
  putTwoDigits(bytes, at + 1, month);
  bytes[at + 3] = MINUS;
  putTwoDigits(bytes, at + 4, day);
  return at + 6;
}

/** Writes the date, `separator` and `01:02:03`, and returns their end. */
export function putDateAndClock(bytes: Uint8Array, start: number, seconds: number, separator: number): number {
  const days = Math.floor(seconds / SECONDS_PER_DAY) | 0;
  const second = (seconds - days * SECONDS_PER_DAY) | 0;
  const minute = (second / 60) | 0;
  const at = putDate(bytes, start, days);
  bytes[at] = separator;
  putTwoDigits(bytes, at + 1, (minute / 60) | 0);
  bytes[at + 3] = COLON;
  putTwoDigits(bytes, at + 4, minute % 60);
  bytes[at + 6] = COLON;
  putTwoDigits(bytes, at + 7, second % 60);
  return at + 9;
}

export function writeIsoDate(sink: ByteSink, days: number): void {
  sink.length = putDate(sink.reserve(MOST_DATETIME_BYTES), sink.length, days);
}

/** Appends `2020-10-27T01:02:03.120Z`. The fraction has no, three or six digits; `utc` adds the `Z`. */
export function writeIsoTimestamp(sink: ByteSink, lowWord: number, highWord: number, utc: boolean): void {
  const bytes = sink.reserve(MOST_DATETIME_BYTES);
  const seconds = secondsOf(lowWord, highWord);
  const micros = microsPast(lowWord, seconds);
  let at = putDateAndClock(bytes, sink.length, seconds, LETTER_T);
  putFraction(bytes, at, micros);
  if (micros !== 0) at += micros % 1000 === 0 ? '.120'.length : '.120001'.length;
  if (utc) bytes[at++] = LETTER_Z;
  sink.length = at;
}

function emptyScratch(): ByteSink {
  scratch ??= new ByteSink(MOST_DATETIME_BYTES);
  scratch.length = 0;
  return scratch;
}

export function isoDate(days: number): string {
  const sink = emptyScratch();
  writeIsoDate(sink, days);
  return decodeUtf8(sink.bytes, 0, sink.length);
}

export function isoTimestamp(micros: bigint, utc: boolean): string {
  const sink = emptyScratch();
  writeIsoTimestamp(sink, Number(BigInt.asIntN(32, micros)), Number(micros >> 32n), utc);
  return decodeUtf8(sink.bytes, 0, sink.length);
}
