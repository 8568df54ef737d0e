// Spark's functions between dates or times and their counts or texts.

import { compileCast } from '../../casts/cast.js';
import { type CompiledCast, compileKernel } from '../../casts/driver.js';
import { type Kernel, Mark, Marks } from '../../casts/kernel.js';
import { integersFromEpoch } from '../../casts/kernels/reading/epoch.js';
import { patternTexts, timePatternKernel } from '../../casts/kernels/time/by-pattern.js';
import { decimalToTimestamp } from '../../casts/kernels/time/counts.js';
import { textToTime } from '../../casts/kernels/time/time-of-day.js';
import { cellAt } from '../../columns/cells.js';
import { int64s, withType } from '../../columns/column.js';
import type { DataType, PlainType, StringType, TimeType } from '../../types/model.js';
import { DATE, INTEGER, STRING, TIMESTAMP, timeOf } from '../../types/nodes.js';
import { isDateOrTimestamp, isFloating, isInteger, isNumber, isText } from '../../types/traits.js';
import { type ColumnExpression, type ColumnLike, calling, requireText } from '../expression.js';
import { implicitCast, infallible, inTurn, onText, wrongInput } from './arguments.js';

type Timestamps = ColumnExpression<PlainType<'timestamp'>>;

const MICROS_IN = { seconds: 1_000_000n, millis: 1000n, micros: 1n };
type Unit = keyof typeof MICROS_IN;

/** A contract's `epoch` stops at the years 1 and 9999. The counts that it refuses go on here, as far as 64 bits hold. */
function countKernel(unit: Unit): Kernel {
  return (source, _target, marks) => {
    const bounded = new Marks(source.length, false);
    const result = integersFromEpoch(source, unit, bounded);
    for (const [row, mark] of bounded.flags?.entries() ?? []) {
      if (mark === Mark.Fits) continue;
      const micros = BigInt(cellAt(source, row) as bigint | number) * MICROS_IN[unit];
      int64s(result)[row] = micros;
      if (BigInt.asIntN(64, micros) !== micros) marks.set(row, Mark.Fatal);
    }
    return result;
  };
}

/** Spark takes a decimal only if it is a whole number of microseconds. */
const exactSeconds: Kernel = (source, target, marks) => {
  const found = new Marks(source.length, true);
  const result = decimalToTimestamp(source, target, found);
  for (const [row, mark] of found.flags?.entries() ?? [])
    if (mark !== Mark.Fits)
      marks.setWithCondition(row, Mark.Fatal, mark === Mark.Lost ? 'CAST_INVALID_INPUT' : 'DATETIME_OVERFLOW');
  return result;
};

function fromCount(unit: Unit, column: ColumnLike): Timestamps {
  const name = `timestamp_${unit}`;
  return calling(name, column, undefined, (from, { timeZone }): CompiledCast => {
    const takesFraction = unit === 'seconds';
    if (from.kind === 'void' || (takesFraction && isFloating(from)))
      return compileCast(from, TIMESTAMP, { mode: 'legacy', timeZone });
    if (!(takesFraction ? isNumber(from) : isInteger(from)))
      throw wrongInput(name, from, takesFraction ? 'a number' : 'a whole number');
    const kernel = isInteger(from) ? countKernel(unit) : exactSeconds;
    const call = { kernel, type: TIMESTAMP, overflow: 'DATETIME_OVERFLOW', cure: 'check its unit' } as const;
    return compileKernel({ ...call, mode: 'ansi', timeZone, forcesNullable: false });
  });
}

/**
 * Spark's `timestamp_seconds`: the instant so many seconds after the start of 1970 in UTC. The number may have a fraction.
 *
 * @example
 * df.withColumn('at', timestampSeconds('created'));
 */
export function timestampSeconds(column: ColumnLike): Timestamps {
  return fromCount('seconds', column);
}

/**
 * Spark's `timestamp_millis`: the instant a whole number of milliseconds after the start of 1970 in UTC.
 *
 * @example
 * df.withColumn('at', timestampMillis('created'));
 */
export function timestampMillis(column: ColumnLike): Timestamps {
  return fromCount('millis', column);
}

/**
 * Spark's `timestamp_micros`: the instant a whole number of microseconds after the start of 1970 in UTC.
 *
 * @example
 * df.withColumn('at', timestampMicros('created'));
 */
export function timestampMicros(column: ColumnLike): Timestamps {
  return fromCount('micros', column);
}

/**
 * Spark's `date_from_unix_date`: the date so many days after 1 January 1970.
 *
 * @example
 * df.withColumn('day', dateFromUnixDate('days'));
 */
export function dateFromUnixDate(column: ColumnLike): ColumnExpression<PlainType<'date'>> {
  const name = 'date_from_unix_date';
  return calling(name, column, undefined, (from, settings) => {
    if (!isNumber(from) && !isText(from) && from.kind !== 'void') throw wrongInput(name, from, 'a number');
    return inTurn(
      implicitCast(from, INTEGER, settings),
      infallible(DATE, false, (days) => withType(days, DATE)),
    );
  });
}

const isShownAsTimestamp = (type: DataType): boolean => isDateOrTimestamp(type) || isText(type) || type.kind === 'void';

/**
 * Spark's `date_format`: a date, a time or a timestamp as text, by a pattern. Timestamps are shown in the frame's zone.
 *
 * @example
 * df.withColumn('day', dateFormat('at', 'EEE, d MMM yyyy'));
 */
export function dateFormat(column: ColumnLike, format: string): ColumnExpression<StringType> {
  requireText('A date pattern, such as "dd/MM/yyyy",', format);
  return calling('date_format', column, format, (from, settings) => {
    if (from.kind !== 'time' && !isShownAsTimestamp(from))
      throw wrongInput('date_format', from, 'a date, a time or a timestamp');
    const shown = from.kind === 'time' ? from : TIMESTAMP;
    const write = infallible(STRING, false, patternTexts(format, shown, settings.timeZone));
    return inTurn(implicitCast(from, shown, settings), write);
  });
}

/**
 * Spark's `to_time`: text to a time of day. Text that does not match raises, whatever `ansi` says.
 *
 * @example
 * df.withColumn('opens', toTime('opens', 'h:mm a'));
 */
export function toTime(column: ColumnLike, format?: string): ColumnExpression<TimeType<6>> {
  return calling('to_time', column, format, (from, settings) => {
    const kernel = format === undefined ? textToTime : timePatternKernel(format);
    const call = {
      kernel,
      format,
      type: timeOf(6),
      malformed: 'CANNOT_PARSE_TIME',
      cure: 'use `tryCast`, or `reconcile`, to get null',
    } as const;
    return onText(
      'to_time',
      from,
      settings,
      compileKernel({ ...call, mode: 'ansi', timeZone: settings.timeZone, forcesNullable: true }),
    );
  });
}
