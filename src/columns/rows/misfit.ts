import type { ErrorCode } from '../../errors/codes.js';
import { SchemacastError } from '../../errors/error.js';
import type { DataType, Kind } from '../../types/model.js';
import { sqlString } from '../../types/print.js';
import { type ValuePath, valueError } from '../place.js';
import { describeValue } from './value-text.js';

/** Why a value does not suit a type. Whoever knows the row and the column makes the error. */
export class Misfit {
  readonly code: ErrorCode;
  /** Follows the value in a message: `is not a whole number.` */
  readonly reason: string;

  constructor(code: ErrorCode, reason: string) {
    this.code = code;
    this.reason = reason;
  }
}

/** Verifies a value that is not null and writes it at a position of a column, or says why it does not suit. */
export type Store = (value: unknown, index: number) => Misfit | undefined;

const WHOLE = 'a whole number';
const MOMENT = 'a Date, or ISO 8601 text such as 2020-10-27T01:02:03';

const ACCEPTED: Readonly<Record<Kind, string>> = {
  void: 'null',
  boolean: 'true or false',
  byte: WHOLE,
  short: WHOLE,
  integer: WHOLE,
  long: 'a bigint or a safe integer',
  float: 'a number',
  double: 'a number',
  decimal: 'a Decimal, or a number or text that it holds exactly',
  string: 'a string',
  char: 'a string',
  varchar: 'a string',
  binary: 'a Uint8Array',
  date: 'a Date at midnight, or ISO 8601 text such as 2020-10-27',
  timestamp: `${MOMENT}Z`,
  timestamp_ntz: `${MOMENT}, with no offset`,
  time: 'ISO 8601 text such as 13:45:07.25',
  variant: 'a JSON value, which may hold bigints and Decimals',
  day_time_interval: 'a bigint of microseconds',
  year_month_interval: 'a whole number of months',
  array: 'an array',
  map: 'a Map or an object',
  struct: 'an object or an array',
};

export function wrongKind(type: DataType): Misfit {
  const reason = `does not suit ${sqlString(type)}, which takes ${ACCEPTED[type.kind]}. To convert values, use reconcile.`;
  return new Misfit('FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', reason);
}

export function outOfRange(type: DataType, code: ErrorCode = 'VALUE_OUT_OF_BOUNDS'): Misfit {
  return new Misfit(code, `is beyond the range of ${sqlString(type)}. Use a wider type.`);
}

export function tooFine(type: DataType): Misfit {
  const reason = `is finer than ${sqlString(type)} can hold. Round it first, or use a finer type.`;
  return new Misfit('FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', reason);
}

export function wrongLength(
  values: number,
  fields: number,
  code: ErrorCode = 'FIELD_STRUCT_LENGTH_MISMATCH_WITH_NAME',
): Misfit {
  return new Misfit(code, `has a length of ${values}, not ${fields}. Give one value for each field, or use an object.`);
}

export function errorAt(place: ValuePath, index: number, value: unknown, { code, reason }: Misfit): SchemacastError {
  const text = `${describeValue(value)} ${reason}`;
  if (place.path.length > 0) return valueError(code, place, index, text, value);
  // Spark has a twin of each condition for the row itself, which has no name.
  const row = place.rowOf(index);
  return new SchemacastError(code.replace('_WITH_NAME', '') as ErrorCode, `row ${row}: ${text}`, { row, value });
}
