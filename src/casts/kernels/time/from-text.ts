import { getBit } from '../../../columns/bitmap.js';
import { blankColumn, type Column, int32s, isValid } from '../../../columns/column.js';
import { POINT, SPACE, trimmedEnd, trimmedStart } from '../../../scalars/ascii.js';
import { viewOf } from '../../../scalars/bytes.js';
import { eightDigits } from '../../../scalars/digit-words.js';
import { SECONDS_PER_DAY } from '../../../scalars/time/calendar.js';
import {
  canonicalClock,
  canonicalDate,
  canonicalOffset,
  NOT_CANONICAL,
} from '../../../scalars/time/canonical-datetime.js';
import { readClock, readDate, readTimestamp } from '../../../scalars/time/datetime-text.js';
import { storeMicros } from '../../../scalars/time/micros.js';
import { Moment } from '../../../scalars/time/moment.js';
import { digitsEnd, LETTER_T } from '../../../scalars/time/time-digits.js';
import type { Zone } from '../../../scalars/zones/zone.js';
import { zoneOf } from '../../../scalars/zones/zone-lookup.js';
import type { DataType } from '../../../types/model.js';
import { type KernelSettings, Mark, type Marks } from '../../kernel.js';
import { endsInMisreadZone } from '../../plausible.js';
import { isMoreThanDate, storeInstant, storeLocal } from './moments.js';

const DATE_BYTES = '2020-10-27'.length;
const TIMESTAMP_BYTES = '2020-10-27 01:02:03'.length;
/** By the count of digits in a fraction of a second. */
const MICROS_PER_UNIT = /* @__PURE__ */ Int32Array.of(0, 100_000, 10_000, 1000, 100, 10, 1);

/** The second of the day in the ` 01:02:03` or `T01:02:03` after a date, or `NOT_CANONICAL`. */
function clockAfterDate(view: DataView, start: number): number {
  const separator = view.getUint8(start + DATE_BYTES);
  return separator === SPACE || separator === LETTER_T ? canonicalClock(view, start + DATE_BYTES + 1) : NOT_CANONICAL;
}

function anyDate(data: Uint8Array, from: number, to: number, moment: Moment, zone: Zone, audited: boolean): Mark {
  const start = trimmedStart(data, from, to, true);
  const end = trimmedEnd(data, start, to, true);
  const rest = readDate(data, start, end, moment);
  if (rest < 0) return Mark.Malformed;
  if (!audited || rest + 1 >= end) return Mark.Fits;
  return readClock(data, rest + 1, end, moment) && !isMoreThanDate(moment, zone) ? Mark.Fits : Mark.Lost;
}

export function textToDate(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const { length, validity, data, offsets } = source;
  const result = blankColumn(target, length, validity);
  const values = int32s(result);
  const view = viewOf(data);
  const zone = zoneOf(settings.timeZone);
  const moment = new Moment();
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    const isDay = end - start === DATE_BYTES || (end - start === TIMESTAMP_BYTES && clockAfterDate(view, start) === 0);
    const days = isDay ? canonicalDate(view, start) : NOT_CANONICAL;
    if (days !== NOT_CANONICAL) values[row] = days;
    else if (isValid(source, row)) {
      const mark = anyDate(data, start, end, moment, zone, marks.audited);
      values[row] = moment.days;
      if (mark !== Mark.Fits) marks.set(row, mark);
    }
  }
  return result;
}

function storeAny(words: Int32Array, row: number, moment: Moment, zone: Zone, local: boolean, audited: boolean): Mark {
  if (moment.isUndated) {
    if (local) return Mark.Malformed;
    const now = Math.floor(Date.now() / 1000);
    moment.days = Math.floor((now + (moment.zone ?? zone).offsetAt(now)) / SECONDS_PER_DAY) | 0;
  }
  const mark = local ? storeLocal(words, row, moment, zone, audited) : storeInstant(words, row, moment, zone, audited);
  // Spark calls text past the last timestamp malformed.
  if (mark === Mark.Overflow) return Mark.Malformed;
  return audited && moment.isUndated ? Mark.Lost : mark;
}

/**
 * Stores the rows that are spelled canonically, from `first` on, and returns the first that is not. It stands apart
 * from the general reader so that the compiler has room to inline all that it calls.
 */
function storeCanonical(
  source: Column,
  view: DataView,
  words: Int32Array,
  first: number,
  zone: Zone | null,
  isLocal: boolean,
  marks: Marks,
): number {
  const { length, validity, data, offsets } = source;
  for (let row = first; row < length; row++) {
    if (validity !== null && !getBit(validity, row)) continue;
    const start = offsets[row];
    const end = offsets[row + 1];
    const second = end - start >= TIMESTAMP_BYTES ? clockAfterDate(view, start) : end - start === DATE_BYTES ? 0 : -1;
    const days = second < 0 ? NOT_CANONICAL : canonicalDate(view, start);
    if (days === NOT_CANONICAL) return row;
    let at = start + TIMESTAMP_BYTES;
    let micros = 0;
    if (at < end && data[at] === POINT) {
      // Most often the fraction runs to the end, and can be read without a loop.
      const digits = ++at;
      micros = end - digits <= 6 ? eightDigits(view, end, end - digits) : -1;
      at = micros >= 0 ? end : digitsEnd(data, digits, Math.min(end, digits + 6));
      if (micros < 0) micros = eightDigits(view, at, at - digits);
      micros = Math.imul(micros, MICROS_PER_UNIT[at - digits]);
    }
    const local = days * SECONDS_PER_DAY + second;
    let offset = 0;
    if (at < end) {
      offset = canonicalOffset(data, at, end);
      if (offset === NOT_CANONICAL || (isLocal && (offset !== 0 || zone !== null))) return row;
    } else if (zone !== null && !isLocal) {
      offset = zone.offsetOfLocal(local);
      if (marks.audited && zone.offsetAt(local - offset) !== offset) return row;
    }
    storeMicros(words, row, local - offset, micros);
  }
  return length;
}

export function textToTimestamp(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const { length, validity, data, offsets } = source;
  const result = blankColumn(target, length, validity);
  const words = int32s(result);
  const view = viewOf(data);
  const zone = zoneOf(settings.timeZone);
  const unlessUtc = zone === zoneOf('UTC') ? null : zone;
  const isLocal = target.kind === 'timestamp_ntz';
  const moment = new Moment();
  for (let row = 0; ; row++) {
    row = storeCanonical(source, view, words, row, unlessUtc, isLocal, marks);
    if (row === length) return result;
    const isRead = readTimestamp(data, offsets[row], offsets[row + 1], moment);
    const mark = isRead ? storeAny(words, row, moment, zone, isLocal, marks.audited) : Mark.Malformed;
    if (mark <= Mark.Lost && marks.audited && !isLocal && endsInMisreadZone(data, offsets[row], offsets[row + 1]))
      marks.setWithCondition(row, Mark.Corrupted, 'CAST_INVALID_INPUT');
    else if (mark !== Mark.Fits) marks.set(row, mark);
  }
}
