// What holds for every type of a kind. A new kind does not compile until it has a row here.

import type { CharType, DataType, Kind, NestedType, VarcharType } from './model.js';

export type Family =
  | 'void'
  | 'boolean'
  | 'integer'
  | 'floating'
  | 'decimal'
  | 'text'
  | 'binary'
  | 'date'
  | 'timestamp'
  | 'time'
  | 'interval'
  | 'variant'
  | 'nested';

export interface Traits {
  readonly family: Family;
  /** The bytes that one value takes in a column. Absent where values are bits, vary in length, or have children. */
  readonly width?: number;
  /** The name in SQL, where it is not the kind itself. */
  readonly sqlName?: string;
}

export const TRAITS: Readonly<Record<Kind, Traits>> = {
  void: { family: 'void' },
  boolean: { family: 'boolean' },
  byte: { family: 'integer', width: 1, sqlName: 'tinyint' },
  short: { family: 'integer', width: 2, sqlName: 'smallint' },
  integer: { family: 'integer', width: 4, sqlName: 'int' },
  long: { family: 'integer', width: 8, sqlName: 'bigint' },
  float: { family: 'floating', width: 4 },
  double: { family: 'floating', width: 8 },
  decimal: { family: 'decimal', width: 16 },
  string: { family: 'text' },
  char: { family: 'text' },
  varchar: { family: 'text' },
  binary: { family: 'binary' },
  date: { family: 'date', width: 4 },
  timestamp: { family: 'timestamp', width: 8 },
  timestamp_ntz: { family: 'timestamp', width: 8 },
  time: { family: 'time', width: 8 },
  day_time_interval: { family: 'interval', width: 8 },
  year_month_interval: { family: 'interval', width: 4 },
  variant: { family: 'variant' },
  array: { family: 'nested' },
  map: { family: 'nested' },
  struct: { family: 'nested' },
};

/** The kinds of the given families, in the order of the table. */
export function kindsOf(...families: readonly Family[]): Kind[] {
  return (Object.keys(TRAITS) as Kind[]).filter((kind) => families.includes(TRAITS[kind].family));
}

export const familyOf = ({ kind }: DataType): Family => TRAITS[kind].family;

export const isNested = (type: DataType): type is NestedType => familyOf(type) === 'nested';
export const isText = (type: DataType): boolean => familyOf(type) === 'text';
export const isInteger = (type: DataType): boolean => familyOf(type) === 'integer';
export const isFloating = (type: DataType): boolean => familyOf(type) === 'floating';
export const isTimestamp = (type: DataType): boolean => familyOf(type) === 'timestamp';
export const isInterval = (type: DataType): boolean => familyOf(type) === 'interval';
export const isNumber = (type: DataType): boolean => isInteger(type) || isFloating(type) || type.kind === 'decimal';
export const isDateOrTimestamp = (type: DataType): boolean => type.kind === 'date' || isTimestamp(type);
export const hasLength = (type: DataType): type is CharType | VarcharType =>
  type.kind === 'char' || type.kind === 'varchar';
