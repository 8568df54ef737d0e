import { compileToDatetime } from '../casts/to-datetime.js';
import { compileToNumber } from '../casts/to-number.js';
import type { DataType, DecimalType, PlainType } from '../types/model.js';
import { type ColumnExpression, type ColumnLike, calling, requireText } from './expression.js';

type Dates = ColumnExpression<PlainType<'date'>>;
type Timestamps = ColumnExpression<PlainType<'timestamp'> | PlainType<'timestamp_ntz'>>;

function numberCall(
  name: 'to_number' | 'try_to_number',
  column: ColumnLike,
  format: string,
): ColumnExpression<DecimalType> {
  requireText('A number format, such as "9,999.99",', format);
  return calling(name, column, format, (from, { ansi, timeZone }) => {
    const mode = name === 'try_to_number' ? 'try' : ansi ? 'ansi' : 'legacy';
    return compileToNumber(from, format, { mode, timeZone });
  });
}

function datetimeCall<Type extends DataType>(
  name: Parameters<typeof compileToDatetime>[0],
  column: ColumnLike,
  format: string | undefined,
): ColumnExpression<Type> {
  return calling(name, column, format, (from, settings) => compileToDatetime(name, from, format, settings));
}

/**
 * Spark's `to_number`: text to a decimal as wide as the format. Text that does not match raises, whatever `ansi` says.
 *
 * @example
 * df.withColumn('price', toNumber('price', '$9,999.99'));
 */
export function toNumber(column: ColumnLike, format: string): ColumnExpression<DecimalType> {
  return numberCall('to_number', column, format);
}

/**
 * Spark's `try_to_number`: as `toNumber`, with null for text that does not match.
 *
 * @example
 * df.withColumn('price', tryToNumber('price', '$9,999.99'));
 */
export function tryToNumber(column: ColumnLike, format: string): ColumnExpression<DecimalType> {
  return numberCall('try_to_number', column, format);
}

/**
 * Spark's `to_date`. With no pattern it is a cast.
 *
 * @example
 * df.withColumn('day', toDate('day', 'dd/MM/yyyy'));
 */
export function toDate(column: ColumnLike, format?: string): Dates {
  return datetimeCall('to_date', column, format);
}

/**
 * Spark's `try_to_date`: as `toDate`, with null for text that does not match.
 *
 * @example
 * df.withColumn('day', tryToDate('day', 'dd/MM/yyyy'));
 */
export function tryToDate(column: ColumnLike, format?: string): Dates {
  return datetimeCall('try_to_date', column, format);
}

/**
 * Spark's `to_timestamp`. Text that names no zone is read in the frame's.
 *
 * @example
 * df.withColumn('at', toTimestamp('at', 'dd/MM/yyyy HH:mm'));
 */
export function toTimestamp(column: ColumnLike, format?: string): Timestamps {
  return datetimeCall('to_timestamp', column, format);
}

/**
 * Spark's `try_to_timestamp`: as `toTimestamp`, with null for text that does not match.
 *
 * @example
 * df.withColumn('at', tryToTimestamp('at', 'dd/MM/yyyy HH:mm'));
 */
export function tryToTimestamp(column: ColumnLike, format?: string): Timestamps {
  return datetimeCall('try_to_timestamp', column, format);
}

/**
 * Spark's `to_timestamp_ntz`: text to a timestamp with no zone.
 *
 * @example
 * df.withColumn('at', toTimestampNtz('at', 'dd/MM/yyyy HH:mm'));
 */
export function toTimestampNtz(column: ColumnLike, format?: string): ColumnExpression<PlainType<'timestamp_ntz'>> {
  return datetimeCall('to_timestamp_ntz', column, format);
}
