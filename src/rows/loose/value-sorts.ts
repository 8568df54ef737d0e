import type { FlawCause } from '../../columns/column.js';
import { momentOfText } from '../../columns/rows/moments.js';
import type { Tagged } from '../../columns/rows/tagged.js';
import { kindOf } from '../../columns/rows/value-kinds.js';
import { hasLoneSurrogate } from '../../scalars/utf8.js';
import type { DataType } from '../../types/model.js';
import {
  BINARY,
  BOOLEAN,
  DATE,
  DOUBLE,
  dayTimeOf,
  LONG,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  yearMonthOf,
} from '../../types/nodes.js';
import { invalid } from './flaw-list.js';

/** A value's own Spark type, by its kind. Numbers that need more digits than a long's are `decimal`. */
export type Sort =
  | 'string'
  | 'boolean'
  | 'binary'
  | 'long'
  | 'double'
  | 'decimal'
  | 'date'
  | 'timestamp'
  | 'timestamp_ntz'
  | 'day_time_interval'
  | 'year_month_interval';

export const NUMBERS: readonly Sort[] = ['long', 'double', 'decimal'];

export function typeOfSort(sort: Exclude<Sort, 'decimal'>): DataType {
  if (sort === 'day_time_interval') return dayTimeOf();
  if (sort === 'year_month_interval') return yearMonthOf();
  return {
    string: STRING,
    boolean: BOOLEAN,
    binary: BINARY,
    long: LONG,
    double: DOUBLE,
    date: DATE,
    timestamp: TIMESTAMP,
    timestamp_ntz: TIMESTAMP_NTZ,
  }[sort];
}

function sortOfNumber(value: number | bigint, hint: DataType | undefined): Sort | FlawCause {
  const isLong = typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value);
  const kind = hint?.kind;
  if (kind === 'day_time_interval')
    return isLong
      ? kind
      : invalid('CAST_INVALID_INPUT', 'is not a whole number of microseconds that an interval holds');
  if (kind === 'year_month_interval')
    return isLong && (Number(value) | 0) === Number(value)
      ? kind
      : invalid('CAST_INVALID_INPUT', 'is not a whole number of months that an interval holds');
  if (typeof value === 'bigint') return isLong ? 'long' : 'decimal';
  return isLong && kind !== 'double' && kind !== 'float' ? 'long' : 'double';
}

/** A value's sort, or why it has none. A null has neither. */
export function sortOf(value: unknown, hint: DataType | undefined): Sort | FlawCause | undefined {
  const kind = kindOf(value);
  switch (kind) {
    case 'null':
      return undefined;
    case 'string':
      return hasLoneSurrogate(value as string)
        ? invalid('INVALID_UTF8_STRING', 'holds half of a surrogate pair')
        : kind;
    case 'number':
    case 'bigint':
      return sortOfNumber(value as number | bigint, hint);
    case 'boolean':
    case 'decimal':
    case 'date':
      return kind;
    case 'float':
      return 'double';
    case 'bytes':
      return 'binary';
    case 'timedelta':
      return 'day_time_interval';
    case 'instant':
      return Number.isNaN((value as Date).getTime())
        ? invalid('CAST_INVALID_INPUT', 'is a Date that holds no time')
        : 'timestamp';
    case 'datetime':
      return momentOfText((value as Tagged).value as string)?.offset === undefined ? 'timestamp_ntz' : 'timestamp';
    default:
      return invalid('CAST_INVALID_INPUT', 'is not a value that any Spark type holds');
  }
}
