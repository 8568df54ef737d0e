import { getBit } from '../../../columns/bitmap.js';
import { blankColumn, type Column, int32s } from '../../../columns/column.js';
import { POINT, SPACE, trimmedEnd, trimmedStart, ZERO } from '../../../scalars/ascii.js';
import { SECONDS_PER_DAY } from '../../../scalars/calendar.js';
import { canonicalClock, canonicalDate, NOT_CANONICAL } from '../../../scalars/canonical-datetime.js';
import { readClock, readDate, readTimestamp } from '../../../scalars/datetime-text.js';
import { storeMicros } from '../../../scalars/micros.js';
import { Moment } from '../../../scalars/moment.js';
import { LETTER_T, LETTER_Z } from '../../../scalars/time-digits.js';
import { type Zone, zoneOf } from '../../../scalars/zone.js';
import type { DataType } from '../../../types/model.js';
import { type KernelSettings, Mark, type Marks } from '../../kernel.js';
import { isMoreThanDate, storeInstant, storeLocal } from './moments.js';

const DATE_BYTES = '2020-10-27'.length;
const TIMESTAMP_BYTES = '2020-10-27 01:02:03'.length;
/** By the count of digits in a fraction of a second. */
const MICROS_PER_UNIT = [0, 100_000, 10_000, 1000, 100, 10, 1];

const viewOf = (data: Uint8Array): DataView => new DataView(data.buffer, data.byteOffset, data.length);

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
    const days = end - start === DATE_BYTES ? canonicalDate(view, start) : NOT_CANONICAL;
    if (days !== NOT_CANONICAL) values[row] = days;
    else if (validity === null || getBit(validity, row)) {
      const mark = anyDate(data, start, end, moment, zone, marks.audited);
      values[row] = moment.days;
      if (mark !== Mark.Fits) marks.set(row, mark);
    }
  }
  return result;
}

/** The microseconds in a range that is empty, or holds a point and up to six digits. Otherwise -1. */
function canonicalFraction(data: Uint8Array, start: number, end: number): number {
  if (start === end) return 0;
  if (data[start] !== POINT || end - start > 7) return -1;
  let units = 0;
  for (let at = start + 1; at < end; at++) {
    const digit = data[at] - ZERO;
    if (digit >>> 0 > 9) return -1;
    units = (units * 10 + digit) | 0;
  }
  return Math.imul(units, MICROS_PER_UNIT[end - start - 1]);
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

export function textToTimestamp(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const { length, validity, data, offsets } = source;
  const { audited } = marks;
  const result = blankColumn(target, length, validity);
  const words = int32s(result);
  const view = viewOf(data);
  const zone = zoneOf(settings.timeZone);
  const isLocal = target.kind === 'timestamp_ntz';
  const isShifted = !isLocal && zone !== zoneOf('UTC');
  const takesZ = !isLocal || !audited || zone === zoneOf('UTC');
  const moment = new Moment();
  for (let row = 0; row < length; row++) {
    if (validity !== null && !getBit(validity, row)) continue;
    const start = offsets[row];
    const end = offsets[row + 1];
    if (end - start >= TIMESTAMP_BYTES) {
      const hasZ = takesZ && data[end - 1] === LETTER_Z && end - start > TIMESTAMP_BYTES;
      const separator = data[start + DATE_BYTES];
      const days = canonicalDate(view, start);
      const second = canonicalClock(view, start + DATE_BYTES + 1);
      const micros = canonicalFraction(data, start + TIMESTAMP_BYTES, hasZ ? end - 1 : end);
      if (days !== NOT_CANONICAL && (second | micros) >= 0 && (separator === SPACE || separator === LETTER_T)) {
        const local = days * SECONDS_PER_DAY + second;
        const offset = isShifted && !hasZ ? zone.offsetOfLocal(local) : 0;
        storeMicros(words, row, local - offset, micros);
        if (audited && isShifted && !hasZ && zone.offsetAt(local - offset) !== offset) marks.set(row, Mark.Lost);
        continue;
      }
    }
    const isRead = readTimestamp(data, start, end, moment);
    const mark = isRead ? storeAny(words, row, moment, zone, isLocal, audited) : Mark.Malformed;
    if (mark !== Mark.Fits) marks.set(row, mark);
  }
  return result;
}
