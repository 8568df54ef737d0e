// Casts to and from TIME, which counts nanoseconds since midnight.

import { blankColumn, type Column, int32s, isValid } from '../../../columns/column.js';
import { numberOfWords, putDecimalWords, putLongWords } from '../../../scalars/numbers/small-words.js';
import { SECONDS_PER_DAY } from '../../../scalars/time/calendar.js';
import { microsPast, secondsOf } from '../../../scalars/time/micros.js';
import { Moment } from '../../../scalars/time/moment.js';
import { NANOS_PER_SECOND, NOT_A_TIME, nanosPerDigit, readTime, writeTime } from '../../../scalars/time/time-of-day.js';
import { zoneOf } from '../../../scalars/zones/zone-lookup.js';
import type { DataType, TimeType } from '../../../types/model.js';
import { decimalOf } from '../../../types/nodes.js';
import { type KernelSettings, Mark, type Marks } from '../../kernel.js';
import { bitsOf, markRow, resultOf, sinkFor, textResultOf } from '../buffers.js';
import { decimalToDecimal } from '../from-decimal.js';
import { storeInstant, storeLocal } from './moments.js';

/** Stores a time, cut to a multiple of `unit`. */
export function storeTime(words: Int32Array, row: number, nanos: number, unit: number): Mark {
  const rest = nanos % unit;
  putLongWords(words, 2 * row, nanos - rest);
  return rest === 0 ? Mark.Fits : Mark.Lost;
}

export function textToTime(source: Column, target: DataType, marks: Marks): Column {
  const { length, validity, data, offsets } = source;
  const result = blankColumn(target, length, validity);
  const words = int32s(result);
  const unit = nanosPerDigit((target as TimeType).precision);
  for (let row = 0; row < length; row++) {
    const nanos = readTime(data, offsets[row], offsets[row + 1]);
    markRow(source, marks, row, nanos === NOT_A_TIME ? Mark.Malformed : storeTime(words, row, nanos, unit));
  }
  return result;
}

export function timeToText(source: Column, target: DataType): Column {
  const words = int32s(source);
  const [sink, offsets] = [sinkFor(source, '13:45:07.123456'.length), new Int32Array(source.length + 1)];
  for (let row = 0; row < source.length; row++) {
    if (isValid(source, row)) writeTime(sink, numberOfWords(words, 2 * row));
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}

export function timeToTime(source: Column, target: DataType, marks: Marks): Column {
  const result = blankColumn(target, source.length, source.validity);
  const [from, to] = [int32s(source), int32s(result)];
  const unit = nanosPerDigit((target as TimeType).precision);
  for (let row = 0; row < source.length; row++)
    markRow(source, marks, row, storeTime(to, row, numberOfWords(from, 2 * row), unit));
  return result;
}

/** Whole seconds since midnight. */
export function timeToInteger(source: Column, target: DataType, marks: Marks): Column {
  const words = int32s(source);
  const [stride, limit] = [target.kind === 'long' ? 2 : 1, 2 ** (bitsOf(target) - 1)];
  const values = new Int32Array(source.length * stride);
  for (let row = 0; row < source.length; row++) {
    const nanos = numberOfWords(words, 2 * row);
    const rest = nanos % NANOS_PER_SECOND;
    const seconds = (nanos - rest) / NANOS_PER_SECOND;
    values[row * stride] = seconds;
    markRow(source, marks, row, seconds >= limit ? Mark.Overflow : rest === 0 ? Mark.Fits : Mark.Lost);
  }
  return resultOf(source, target, values);
}

export function timeToDecimal(source: Column, target: DataType, marks: Marks): Column {
  const seconds = blankColumn(decimalOf(14, 9), source.length, source.validity);
  const [from, to] = [int32s(source), int32s(seconds)];
  for (let row = 0; row < source.length; row++)
    if (isValid(source, row)) putDecimalWords(to, 4 * row, numberOfWords(from, 2 * row));
  return decimalToDecimal(seconds, target, marks);
}

/** The reading of the clock. Every value loses its date, but one of 1 January 1970 is how many systems hold a time. */
export function timestampToTime(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const result = blankColumn(target, source.length, source.validity);
  const [from, to] = [int32s(source), int32s(result)];
  const zone = zoneOf(source.type.kind === 'timestamp' ? settings.timeZone : 'UTC');
  const unit = nanosPerDigit((target as TimeType).precision);
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const instant = secondsOf(from[2 * row], from[2 * row + 1]);
    const local = instant + zone.offsetAt(instant);
    const days = Math.floor(local / SECONDS_PER_DAY);
    const nanos = (local - days * SECONDS_PER_DAY) * NANOS_PER_SECOND + microsPast(from[2 * row], instant) * 1000;
    if (storeTime(to, row, nanos, unit) === Mark.Lost || days !== 0) marks.set(row, Mark.Lost);
  }
  return result;
}

/** That time today. The date is made up, so every value counts as changed, as text that holds only a time does. */
export function timeToTimestamp(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const result = blankColumn(target, source.length, source.validity);
  const [from, to] = [int32s(source), int32s(result)];
  const zone = zoneOf(settings.timeZone);
  const now = Math.floor(Date.now() / 1000);
  const moment = new Moment();
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const nanos = numberOfWords(from, 2 * row);
    moment.setMidnight(Math.floor((now + zone.offsetAt(now)) / SECONDS_PER_DAY));
    moment.second = Math.floor(nanos / NANOS_PER_SECOND);
    moment.micros = Math.floor((nanos % NANOS_PER_SECOND) / 1000);
    (target.kind === 'timestamp' ? storeInstant : storeLocal)(to, row, moment, zone, false);
    marks.set(row, Mark.Lost);
  }
  return result;
}
