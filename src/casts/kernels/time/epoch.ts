// Timestamps as numbers of seconds since 1970.

import { getBit, setBit } from '../../../columns/bitmap.js';
import {
  blankColumn,
  type Column,
  float32s,
  float64s,
  int8s,
  int16s,
  int32s,
  int64s,
  isValid,
  widthOf,
} from '../../../columns/column.js';
import { floatingText } from '../../../scalars/numbers/write-floating.js';
import { fitsMicros, MICROS_PER_SECOND, microsPast, secondsOf, storeMicros } from '../../../scalars/time/micros.js';
import type { DataType } from '../../../types/model.js';
import { Mark, type Marks } from '../../kernel.js';

const WORD = 2 ** 32;
/** Below this many seconds, doubles lie less than a microsecond apart. */
const FINE_SECONDS = 2 ** 33;

/** The double nearest to a long: the sum is the only step that rounds. */
const longAt = (words: Int32Array, row: number): number => words[2 * row + 1] * WORD + (words[2 * row] >>> 0);

function storeClamped(words: Int32Array, row: number, isNegative: boolean): void {
  words[2 * row] = isNegative ? 0 : -1;
  words[2 * row + 1] = isNegative ? 1 << 31 : ~(1 << 31);
}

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
  const width = widthOf(source.type);
  const values = width >= 4 ? int32s(source) : Int32Array.from(width === 1 ? int8s(source) : int16s(source));
  for (let row = 0; row < source.length; row++) {
    const seconds = width === 8 ? longAt(values, row) : values[row];
    if (fitsMicros(seconds, 0)) storeMicros(words, row, seconds, 0);
    else if (isValid(source, row)) {
      storeClamped(words, row, seconds < 0);
      marks.set(row, Mark.Corrupted);
    }
  }
  return result;
}

export function timestampToInteger(source: Column, target: DataType, marks: Marks): Column {
  const result = blankColumn(target, source.length, source.validity);
  const words = int32s(source);
  const width = widthOf(target);
  const values = width >= 4 ? int32s(result) : new Int32Array(source.length);
  const limit = 2 ** (8 * width - 1);
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const seconds = secondsOf(words[2 * row], words[2 * row + 1]);
    if (width === 8) {
      values[2 * row] = seconds;
      values[2 * row + 1] = Math.floor(seconds / WORD);
    } else values[row] = seconds;
    if (seconds < -limit || seconds >= limit) marks.set(row, Mark.Overflow);
    else if (marks.audited && microsPast(words[2 * row], seconds) !== 0) marks.set(row, Mark.Lost);
  }
  if (width < 4) (width === 1 ? int8s(result) : int16s(result)).set(values);
  return result;
}

export function floatingToTimestamp(source: Column, target: DataType, marks: Marks): Column {
  const result = blankColumn(target, source.length, source.validity);
  const words = int32s(result);
  const isFloat = source.type.kind === 'float';
  const values = isFloat ? Float64Array.from(float32s(source)) : float64s(source);
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const seconds = values[row];
    const micros = Math.trunc(seconds * MICROS_PER_SECOND);
    if (!Number.isFinite(seconds)) marks.set(row, Mark.Malformed);
    else if (micros < -(2 ** 63) || micros >= 2 ** 63) {
      storeClamped(words, row, micros < 0);
      // Spark's test compares doubles, so it lets 2^63 itself through.
      marks.set(row, micros === 2 ** 63 ? Mark.Corrupted : Mark.Wrapped);
    } else {
      words[2 * row] = micros;
      words[2 * row + 1] = Math.floor(micros / WORD);
      if (marks.audited && !isSameTime(seconds, isFloat, micros, result, row)) marks.set(row, Mark.Lost);
    }
  }
  return result;
}

export function timestampToFloating(source: Column, target: DataType, marks: Marks): Column {
  const result = blankColumn(target, source.length, source.validity);
  const words = int32s(source);
  const isFloat = target.kind === 'float';
  const values = isFloat ? new Float64Array(source.length) : float64s(result);
  for (let row = 0; row < source.length; row++) {
    const micros = longAt(words, row);
    values[row] = isFloat ? Math.fround(micros / MICROS_PER_SECOND) : micros / MICROS_PER_SECOND;
    if (marks.audited && isValid(source, row) && !isSameTime(values[row], isFloat, micros, source, row))
      marks.set(row, Mark.Lost);
  }
  if (isFloat) float32s(result).set(values);
  return result;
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
    const micros = longAt(words, row);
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
