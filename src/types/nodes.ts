// Builders for the project's own use. The public constructors, which also take text, stand on these.

import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import {
  type ArrayType,
  type CharType,
  DAY_TIME_FIELDS,
  type DataType,
  type DayTimeField,
  type DayTimeIntervalType,
  type DecimalType,
  type MapType,
  type Metadata,
  type PlainKind,
  type PlainType,
  type StructField,
  type StructType,
  type TimeType,
  type VarcharType,
  YEAR_MONTH_FIELDS,
  type YearMonthField,
  type YearMonthIntervalType,
} from './model.js';

export const MAX_PRECISION = 38;
export const MAX_TIME_PRECISION = 9;
const NO_METADATA: Metadata = Object.freeze({});

const plain = <Kind extends PlainKind>(kind: Kind): PlainType<Kind> => Object.freeze({ kind });

export const VOID = plain('void');
export const BOOLEAN = plain('boolean');
export const BYTE = plain('byte');
export const SHORT = plain('short');
export const INTEGER = plain('integer');
export const LONG = plain('long');
export const FLOAT = plain('float');
export const DOUBLE = plain('double');
export const STRING = plain('string');
export const BINARY = plain('binary');
export const DATE = plain('date');
export const TIMESTAMP = plain('timestamp');
export const TIMESTAMP_NTZ = plain('timestamp_ntz');
export const VARIANT = plain('variant');

function requireWithin(what: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const message = `${what} must be a whole number from ${least} to ${most}, not ${value}.`;
  throw new SchemacastError('DATATYPE_PARAMETER_VALUE_OUT_OF_RANGE', message, { value });
}

function requireInOrder(fields: readonly string[], start: string, end: string): void {
  if (fields.includes(start) && fields.indexOf(start) <= fields.indexOf(end)) return;
  const message = `An interval cannot run from ${start} to ${end}. Its fields, in order, are ${fields.join(', ')}.`;
  throw new SchemacastError('INVALID_INTERVAL_TYPE', message);
}

export function decimalOf(precision: number, scale: number): DecimalType {
  requireWithin("A decimal's precision", precision, 1, MAX_PRECISION);
  requireWithin("A decimal's scale", scale, 0, precision);
  return Object.freeze({ kind: 'decimal', precision, scale });
}

export function charOf(length: number): CharType {
  requireWithin("A char's length", length, 0, 2 ** 31 - 1);
  return Object.freeze({ kind: 'char', length });
}

export function varcharOf(length: number): VarcharType {
  requireWithin("A varchar's length", length, 0, 2 ** 31 - 1);
  return Object.freeze({ kind: 'varchar', length });
}

export function timeOf(precision = 6): TimeType {
  if (Number.isInteger(precision) && precision >= 0 && precision <= MAX_TIME_PRECISION)
    return Object.freeze({ kind: 'time', precision });
  const message = `A time has from 0 to ${MAX_TIME_PRECISION} digits after the second, not ${precision}.`;
  throw new SchemacastError('UNSUPPORTED_TIME_PRECISION', message, { value: precision });
}

export function dayTimeOf(startField: DayTimeField = 'day', endField: DayTimeField = 'second'): DayTimeIntervalType {
  requireInOrder(DAY_TIME_FIELDS, startField, endField);
  return Object.freeze({ kind: 'day_time_interval', startField, endField });
}

export function yearMonthOf(
  startField: YearMonthField = 'year',
  endField: YearMonthField = 'month',
): YearMonthIntervalType {
  requireInOrder(YEAR_MONTH_FIELDS, startField, endField);
  return Object.freeze({ kind: 'year_month_interval', startField, endField });
}

export function arrayOf(elementType: DataType, containsNull = true): ArrayType {
  return Object.freeze({ kind: 'array', elementType, containsNull });
}

export function mapOf(keyType: DataType, valueType: DataType, valueContainsNull = true): MapType {
  return Object.freeze({ kind: 'map', keyType, valueType, valueContainsNull });
}

export function fieldOf(name: string, dataType: DataType, nullable = true, metadata = NO_METADATA): StructField {
  return Object.freeze({ name, dataType, nullable, metadata: Object.freeze(metadata) });
}

export function structOf(fields: readonly StructField[]): StructType {
  if (fields.length > LIMITS.columns) {
    const message = `A struct may have ${LIMITS.columns} fields, and this one has ${fields.length}. Use a map for open-ended keys.`;
    throw new SchemacastError('LIMIT_EXCEEDED', message);
  }
  return Object.freeze({ kind: 'struct', fields: Object.freeze([...fields]) });
}
