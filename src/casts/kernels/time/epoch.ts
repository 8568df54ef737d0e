// Timestamps as numbers of seconds since 1970.

import { getBit, setBit } from '../../../columns/bitmap.js';
import { blankColumn, type Column, int32s, int64s, isValid } from '../../../columns/column.js';
import { numberOfWords, putClampedLong, putLongWords } from '../../../scalars/numbers/small-words.js';
import { floatingText } from '../../../scalars/numbers/write-floating.js';
import { fitsMicros, MICROS_PER_SECOND, microsPast, secondsOf, storeMicros } from '../../../scalars/time/micros.js';
import type { DataType } from '../../../types/model.js';
import { Mark, type Marks } from '../../kernel.js';
import { bitsOf, doublesOf, integersOf, resultOf } from '../buffers.js';

/** Below this many seconds, doubles lie less than a microsecond apart. */
const FINE_SECONDS = 2 ** 33;

/** Whether `seconds`, taken as its shortest decimal text, is the timestamp in a row, which is near `micros`. */
function isSameTime(seconds: number, isFloat: boolean, micros: number, timestamps: Column, row: number): boolean {
  const nearest = micros / MICROS_PER_SECOND;
  if (nearest !== seconds) return isFloat && Number(floatingText(seconds, 'float')) === nearest;
  if (Math.abs(seconds) < FINE_SECONDS) return true;
  const [whole, fraction = ''] = String(seconds).split('.');
  return BigInt(whole + fraction.padEnd(6, '0')) === int64s(timestamps)[row];
}

export function integerToTimestamp(source: Column, target: DataType, marks: Marks): Column {
  const result = blankColumn(target, source.length, source.validity);
  const words = int32s(result);
  const isLong = source.type.kind === 'long';
  const values = isLong ? int32s(source) : integersOf(source);
  for (let row = 0; row < source.length; row++) {
    const seconds = isLong ? numberOfWords(values, 2 * row) : values[row];
    if (fitsMicros(seconds, 0)) storeMicros(words, row, seconds, 0);
    else if (isValid(source, row)) {
      putClampedLong(words, 2 * row, seconds < 0);
      marks.set(row, Mark.Corrupted);
    }
  }
  return result;
}

export function timestampToInteger(source: Column, target: DataType, marks: Marks): Column {
  const words = int32s(source);
  const isLong = target.kind === 'long';
  const values = new Int32Array(isLong ? 2 * source.length : source.length);
  const limit = 2 ** (bitsOf(target) - 1);
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const seconds = secondsOf(words[2 * row], words[2 * row + 1]);
    if (isLong) putLongWords(values, 2 * row, seconds);
    else values[row] = seconds;
    if (seconds < -limit || seconds >= limit) marks.set(row, Mark.Overflow);
    else if (marks.audited && microsPast(words[2 * row], seconds) !== 0) marks.set(row, Mark.Lost);
  }
  return resultOf(source, target, values);
}

export function floatingToTimestamp(source: Column, target: DataType, marks: Marks): Column {
  const result = blankColumn(target, source.length, source.validity);
  const words = int32s(result);
  const isFloat = source.type.kind === 'float';
  const values = doublesOf(source);
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const seconds = values[row];
    const micros = Math.trunc(seconds * MICROS_PER_SECOND);
    if (!Number.isFinite(seconds)) marks.set(row, Mark.Malformed);
    else if (micros < -(2 ** 63) || micros >= 2 ** 63) {
      putClampedLong(words, 2 * row, micros < 0);
      // Spark's test compares doubles, so it lets 2^63 itself through.
      marks.set(row, micros === 2 ** 63 ? Mark.Corrupted : Mark.Wrapped);
    } else {
      putLongWords(words, 2 * row, micros);
      if (marks.audited && !isSameTime(seconds, isFloat, micros, result, row)) marks.set(row, Mark.Lost);
    }
  }
  return result;
}

export function timestampToFloating(source: Column, target: DataType, marks: Marks): Column {
  const words = int32s(source);
  const isFloat = target.kind === 'float';
  const values = new Float64Array(source.length);
  for (let row = 0; row < source.length; row++) {
    const micros = numberOfWords(words, 2 * row);
    values[row] = isFloat ? Math.fround(micros / MICROS_PER_SECOND) : micros / MICROS_PER_SECOND;
    if (marks.audited && isValid(source, row) && !isSameTime(values[row], isFloat, micros, source, row))
      marks.set(row, Mark.Lost);
  }
  return resultOf(source, target, values);
}

export function booleanToTimestamp(source: Column, target: DataType): Column {
  const result = blankColumn(target, source.length, source.validity);
  const words = int32s(result);
  // True is one microsecond, not one second.
  for (let row = 0; row < source.length; row++) words[2 * row] = getBit(source.data, row) ? 1 : 0;
  return result;
}

export function timestampToBoolean(source: Column, target: DataType, marks: Marks): Column {
  const result = blankColumn(target, source.length, source.validity);
  const words = int32s(source);
  for (let row = 0; row < source.length; row++) {
    const micros = numberOfWords(words, 2 * row);
    if (micros === 0 || !isValid(source, row)) continue;
    setBit(result.data, row);
    if (marks.audited && micros !== 1) marks.set(row, Mark.Lost);
  }
  return result;
}

/** A legacy cast takes a date to any number, and gives null. */
export function dateToNull(source: Column, target: DataType, marks: Marks): Column {
  for (let row = 0; row < source.length; row++) if (isValid(source, row)) marks.set(row, Mark.Vanished);
  return blankColumn(target, source.length, source.validity);
}
