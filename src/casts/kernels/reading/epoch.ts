// Numbers that count from an epoch. They are read by their decimal digits, so none is rounded on the way.

import { type Bitmap, newBitmap, setBit } from '../../../columns/bitmap.js';
import { blankColumn, type Column, int32s, isValid, makeColumn, wasUnquoted } from '../../../columns/column.js';
import { COMMA, isDigit, MINUS, POINT, trimmedEnd, trimmedStart, ZERO } from '../../../scalars/ascii.js';
import { viewOf } from '../../../scalars/bytes.js';
import { eightDigits } from '../../../scalars/digit-words.js';
import { Digits } from '../../../scalars/numbers/digits.js';
import { scanNumber } from '../../../scalars/numbers/scan-number.js';
import { numberOfWords } from '../../../scalars/numbers/small-words.js';
import { SECONDS_PER_DAY } from '../../../scalars/time/calendar.js';
import { MICROS_PER_SECOND, storeMicros } from '../../../scalars/time/micros.js';
import type { DataType } from '../../../types/model.js';
import { TIMESTAMP, TIMESTAMP_NTZ } from '../../../types/nodes.js';
import { Mark, type Marks } from '../../kernel.js';
import { FIRST_SECOND, LAST_SECOND } from '../../plausible.js';
import type { Epoch } from '../../text-parsing.js';
import { integersOf } from '../buffers.js';

/** Excel's serial for 1970-01-01, and for 1900-02-29, a day that only Excel has. */
export const [EXCEL_1970, EXCEL_LEAP_DAY] = [25_569, 60];
/** For the units that count an instant: the digits of a count that lie below the second. */
export const SUBSECOND_DIGITS: Readonly<Partial<Record<Epoch, number>>> = {
  seconds: 0,
  millis: 3,
  micros: 6,
  nanos: 9,
};

const MILLIS_PER_DAY = 1000 * SECONDS_PER_DAY;

/** A count of days names a wall-clock time, and any other an instant. */
export const epochType = (epoch: Epoch): DataType => (epoch in SUBSECOND_DIGITS ? TIMESTAMP : TIMESTAMP_NTZ);

const digits = /* @__PURE__ */ new Digits();

/** The whole number that the digits from one place up to another spell, with zeros outside those that are held. */
function digitsBetween(from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) value = value * 10 + (at >= 0 && at < digits.count ? digits.bytes[at] - ZERO : 0);
  return value;
}

/** A count outside the years 1 to 9999 is in another unit. */
function store(words: Int32Array, row: number, seconds: number, micros: number, isCut: boolean): Mark {
  if (!(seconds >= FIRST_SECOND && seconds <= LAST_SECOND)) return Mark.Overflow;
  storeMicros(words, row, seconds, micros);
  return isCut ? Mark.Lost : Mark.Fits;
}

/** Stores a size that may be negative. What is cut off leaves the earlier microsecond. */
function storeSigned(words: Int32Array, row: number, seconds: number, micros: number, isCut: boolean): Mark {
  if (!digits.negative) return store(words, row, seconds, micros, isCut);
  const back = micros + Number(isCut);
  return store(words, row, back > 0 ? -seconds - 1 : 0 - seconds, back > 0 ? MICROS_PER_SECOND - back : 0, isCut);
}

function storeInstant(words: Int32Array, row: number, subsecondDigits: number): Mark {
  const point = digits.point - subsecondDigits;
  if (point > 12) return Mark.Overflow;
  return storeSigned(
    words,
    row,
    digitsBetween(0, point),
    digitsBetween(point, point + 6),
    digits.count > Math.max(0, point + 6),
  );
}

/** Whether the last `fractionTimes` dropped anything. */
let wasInexact = false;

/** The fraction of `digits` times a factor, rounded down: long multiplication from the last digit. */
function fractionTimes(factor: number): number {
  let product = 0;
  wasInexact = false;
  for (let at = digits.count - 1; at >= digits.point && (at >= 0 || product > 0); at--) {
    const sum = product + (at >= 0 ? (digits.bytes[at] - ZERO) * factor : 0);
    product = Math.floor(sum / 10);
    if (product * 10 !== sum) wasInexact = true;
  }
  return product;
}

function storeDays(words: Int32Array, row: number): Mark {
  if (digits.point > 7) return Mark.Overflow;
  const micros = fractionTimes(1000 * MILLIS_PER_DAY);
  const second = Math.floor(micros / MICROS_PER_SECOND);
  const seconds = digitsBetween(0, digits.point) * SECONDS_PER_DAY + second;
  return storeSigned(words, row, seconds, micros - second * MICROS_PER_SECOND, wasInexact);
}

function storeSerial(words: Int32Array, row: number, serial: number, millis: number): Mark {
  if (serial < 1) return Mark.Overflow;
  if (serial === EXCEL_LEAP_DAY) return Mark.Malformed;
  const second = Math.floor(millis / 1000);
  const days = serial - EXCEL_1970 + Number(serial < EXCEL_LEAP_DAY);
  return store(words, row, days * SECONDS_PER_DAY + second, 1000 * (millis - 1000 * second), false);
}

/** A serial is a double in Excel, whose last digits are noise. So rounding it to the millisecond is no loss. */
function storeExcel(words: Int32Array, row: number): Mark {
  if (digits.point > 7 || digits.negative) return Mark.Overflow;
  const millis = (fractionTimes(2 * MILLIS_PER_DAY) + 1) >> 1;
  const carry = Number(millis === MILLIS_PER_DAY);
  return storeSerial(words, row, digitsBetween(0, digits.point) + carry, carry ? 0 : millis);
}

/** Stores a whole count that a double holds exactly. `perSecond` is 0 for the units that count days. */
function storeWhole(words: Int32Array, row: number, count: number, perSecond: number, isExcel: boolean): Mark {
  if (isExcel) return storeSerial(words, row, count, 0);
  if (perSecond === 0) return store(words, row, count * SECONDS_PER_DAY, 0, false);
  let seconds = Math.floor(count / perSecond);
  if (seconds * perSecond > count) seconds--;
  const rest = count - seconds * perSecond;
  if (perSecond <= MICROS_PER_SECOND) return store(words, row, seconds, rest * (MICROS_PER_SECOND / perSecond), false);
  return store(words, row, seconds, Math.floor(rest / 1000), rest % 1000 !== 0);
}

const perSecondOf = (epoch: Epoch): number => (epoch in SUBSECOND_DIGITS ? 10 ** (SUBSECOND_DIGITS[epoch] ?? 0) : 0);

/** Stores a long that no double holds exactly, as with the nanoseconds of today. */
function storeLarge(words: Int32Array, row: number, counts: Int32Array, epoch: Epoch): Mark {
  if (epoch !== 'nanos' && epoch !== 'micros') return Mark.Overflow;
  const perSecond = epoch === 'nanos' ? 1e9 : 1e6;
  let seconds = Math.floor(numberOfWords(counts, 2 * row) / perSecond);
  // The estimate is off by one at most, so the low word alone gives the rest.
  let rest = (counts[2 * row] - Math.imul(seconds | 0, perSecond)) | 0;
  const correction = rest < 0 ? -1 : rest >= perSecond ? 1 : 0;
  seconds += correction;
  rest -= correction * perSecond;
  return epoch === 'micros'
    ? store(words, row, seconds, rest, false)
    : store(words, row, seconds, Math.floor(rest / 1000), rest % 1000 !== 0);
}

/** A column of integers as values of `epochType`. */
export function integersFromEpoch(source: Column, epoch: Epoch, marks: Marks): Column {
  const result = blankColumn(epochType(epoch), source.length, source.validity);
  const words = int32s(result);
  const isLong = source.type.kind === 'long';
  const counts = isLong ? int32s(source) : integersOf(source);
  const [perSecond, isExcel] = [perSecondOf(epoch), epoch === 'excel'];
  for (let row = 0; row < source.length; row++) {
    const count = isLong ? numberOfWords(counts, 2 * row) : counts[row];
    const mark =
      Math.abs(count) < 2 ** 52
        ? storeWhole(words, row, count, perSecond, isExcel)
        : storeLarge(words, row, counts, epoch);
    if (mark !== Mark.Fits && isValid(source, row)) marks.set(row, mark);
  }
  return result;
}

/** Reads a row into `digits`, if it is a number. */
function scanCount(source: Column, row: number, hasComma: boolean): boolean {
  const { data, offsets } = source;
  const start = trimmedStart(data, offsets[row], offsets[row + 1], false);
  const end = trimmedEnd(data, start, offsets[row + 1], false);
  // Most dates that stand among counts show themselves by the dash after their year.
  if (end - start >= 8 && data[start + 4] === MINUS && isDigit(data[start + 3])) return false;
  if (!hasComma || wasUnquoted(source, row)) return !Number.isNaN(scanNumber(data, start, end, digits));
  const swapped = data.subarray(start, end).map((byte) => (byte === COMMA ? POINT : byte === POINT ? COMMA : byte));
  return !Number.isNaN(scanNumber(swapped, 0, swapped.length, digits));
}

export interface Counted {
  /** Values of `epochType`, null where the text is no number. */
  readonly column: Column;
  /** The texts that are no numbers, or null if all are. */
  readonly others: Bitmap | null;
}

/** Reads the texts that are numbers. `hasComma` says that their decimal mark is a comma. */
export function textsFromEpoch(source: Column, epoch: Epoch, hasComma: boolean, marks: Marks): Counted {
  const { data, offsets, length } = source;
  const view = viewOf(data);
  const words = new Int32Array(2 * length);
  const validity = newBitmap(length);
  const [perSecond, isExcel, subsecondDigits] = [perSecondOf(epoch), epoch === 'excel', SUBSECOND_DIGITS[epoch] ?? -1];
  let others: Bitmap | null = null;
  for (let row = 0; row < length; row++) {
    if (!isValid(source, row)) continue;
    const end = offsets[row + 1];
    const size = end - offsets[row];
    const isShort = size > 0 && size <= 15 && end >= 16;
    const lower = isShort ? eightDigits(view, end, size) : -1;
    const upper = lower >= 0 ? eightDigits(view, end - 8, size - 8) : -1;
    let mark: Mark;
    if (upper >= 0) mark = storeWhole(words, row, upper * 1e8 + lower, perSecond, isExcel);
    else if (!scanCount(source, row, hasComma)) {
      others ??= newBitmap(length);
      setBit(others, row);
      continue;
    } else if (subsecondDigits >= 0) mark = storeInstant(words, row, subsecondDigits);
    else mark = isExcel ? storeExcel(words, row) : storeDays(words, row);
    setBit(validity, row);
    if (mark !== Mark.Fits) marks.set(row, mark);
  }
  return { column: makeColumn(epochType(epoch), length, { validity, data: new Uint8Array(words.buffer) }), others };
}
