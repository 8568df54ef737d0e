// The functions that a condition may call. Each is null for a null argument.

import { andBits } from '../columns/bitmap.js';
import { type Cell, cellsOf, columnOfCells } from '../columns/cells.js';
import { blankColumn, type Column, int32s, widthOf } from '../columns/column.js';
import { foldCase } from '../scalars/fold-case.js';
import { civilOf } from '../scalars/time/calendar.js';
import { secondsOf } from '../scalars/time/micros.js';
import { countCharacters } from '../scalars/utf8.js';
import type { DataType } from '../types/model.js';
import { DATE, DOUBLE, INTEGER, STRING, TIMESTAMP_NTZ } from '../types/nodes.js';
import { isDateOrTimestamp, isInteger, isNumber, isText } from '../types/traits.js';
import { unbounded } from './coercion.js';
import { isComparable } from './compare.js';

export interface SqlFunction {
  /** For each argument, the type that it is cast to, or undefined for a type that it may not have. */
  readonly parameters: readonly ((type: DataType) => DataType | undefined)[];
  /** Whether its one parameter may be given any number of times. Spark then works out all, even after a null. */
  readonly repeats?: boolean;
  /** The type of the result, where it is not that of the first argument. */
  readonly returns?: DataType;
  /** Whether a result may overflow its type, and is null then. */
  readonly mayOverflow?: boolean;
  evaluate(...columns: Column[]): Column;
}

export function asText(type: DataType): DataType | undefined {
  if (isText(type)) return unbounded(type);
  return isComparable(type) && type.kind !== 'binary' ? STRING : undefined;
}

const isUntyped = (type: DataType): boolean => isText(type) || type.kind === 'void';
const asNumber = (type: DataType): DataType | undefined =>
  isNumber(type) ? type : isUntyped(type) ? DOUBLE : undefined;
const asDate = (type: DataType): DataType | undefined =>
  isDateOrTimestamp(type) || isUntyped(type) ? DATE : undefined;

function integers({ length, validity }: Pick<Column, 'length' | 'validity'>, valueAt: (row: number) => number): Column {
  const result = blankColumn(INTEGER, length, validity);
  const values = int32s(result);
  for (let row = 0; row < length; row++) values[row] = valueAt(row);
  return result;
}

/** Code points of text, bytes of binary, or entries of an array or map. */
function lengths(column: Column): Column {
  const { data, offsets } = column;
  if (isText(column.type)) return integers(column, (row) => countCharacters(data, offsets[row], offsets[row + 1]));
  return integers(column, (row) => offsets[row + 1] - offsets[row]);
}

function mapped<Value extends Cell>(column: Column, change: (value: Value) => Cell): Column {
  return columnOfCells(
    column.type,
    cellsOf(column).map((cell) => (cell === null ? null : change(cell as Value))),
  );
}

function onText(change: (text: string) => string): SqlFunction {
  return { parameters: [asText], evaluate: (column) => mapped(column, change) };
}

/** Spark trims the space alone. */
function trimmed(text: string, fromStart: boolean, fromEnd: boolean): string {
  let [start, end] = [0, text.length];
  while (fromStart && text[start] === ' ') start++;
  while (fromEnd && end > start && text[end - 1] === ' ') end--;
  return text.slice(start, end);
}

/** Spark negates a decimal by way of Scala's BigDecimal, which rounds to so many digits, with halves to even. */
const DIGITS_NEGATED = 34;

function roundedForNegation(units: bigint): bigint {
  const size = units < 0n ? -units : units;
  const unit = 10n ** BigInt(Math.max(String(size).length - DIGITS_NEGATED, 0));
  const [kept, doubledRest] = [size / unit, 2n * (size % unit)];
  const rounded = (doubledRest > unit || (doubledRest === unit && kept % 2n === 1n) ? kept + 1n : kept) * unit;
  return units < 0n ? -rounded : rounded;
}

/** The least size, in the type's units, that may not be negated; or undefined if any may. */
export function negationLimit(type: DataType): bigint | undefined {
  if (isInteger(type)) return 2n ** BigInt(8 * widthOf(type) - 1);
  if (type.kind !== 'decimal' || type.precision <= DIGITS_NEGATED) return undefined;
  return 10n ** BigInt(type.precision) - 10n ** BigInt(type.precision - DIGITS_NEGATED) / 2n;
}

function negatedWhere(applies: (value: number | bigint) => boolean): SqlFunction {
  const evaluate = (column: Column): Column => {
    const limit = negationLimit(column.type);
    return mapped(column, (value: number | bigint) => {
      if (!applies(value)) return value;
      if (limit === undefined) return -value;
      if (value <= -limit || value >= limit) return null;
      return column.type.kind === 'decimal' ? -roundedForNegation(value as bigint) : -value;
    });
  };
  return { parameters: [asNumber], mayOverflow: true, evaluate };
}

function dateField(field: 'year' | 'month' | 'day'): SqlFunction {
  const evaluate = (column: Column): Column => {
    const [days, date] = [int32s(column), civilOf(0)];
    return integers(column, (row) => civilOf(days[row], date)[field]);
  };
  return { parameters: [asDate], returns: INTEGER, evaluate };
}

function daysBetween(end: Column, start: Column): Column {
  const [ends, starts, { length }] = [int32s(end), int32s(start), end];
  return integers(
    { length, validity: andBits(end.validity, start.validity, length) },
    (row) => ends[row] - starts[row],
  );
}

function clockField(seconds: number, count: number): SqlFunction {
  const evaluate = (column: Column): Column => {
    const words = int32s(column);
    return integers(column, (row) => {
      const units = Math.floor(secondsOf(words[2 * row], words[2 * row + 1]) / seconds);
      return ((units % count) + count) % count;
    });
  };
  return { parameters: [(type) => (isDateOrTimestamp(type) ? TIMESTAMP_NTZ : undefined)], returns: INTEGER, evaluate };
}

/** Applies a function of text to each row in which no argument is null. */
function byRow<Cells extends Cell[]>(columns: readonly Column[], textOf: (...cells: Cells) => string): Column {
  const all = columns.map(cellsOf);
  const rows = all[0].map((_, row) => all.map((cells) => cells[row]));
  return columnOfCells(
    columns[0].type,
    rows.map((cells) => (cells.includes(null) ? null : textOf(...(cells as Cells)))),
  );
}

/** Positions count code points from 1, or from the end when negative. */
function substring(text: string, position: number, length: number): string {
  const chars = [...text];
  const start = position > 0 ? position - 1 : position < 0 ? chars.length + position : 0;
  return chars.slice(Math.max(start, 0), Math.max(start + length, 0)).join('');
}

const asInteger = (type: DataType): DataType | undefined =>
  isInteger(type) && type.kind !== 'long' ? INTEGER : undefined;

const padded = (text: string, length: number): string => text + ' '.repeat(Math.max(length - [...text].length, 0));

export type FunctionName =
  | 'length'
  | 'size'
  | 'lower'
  | 'upper'
  | 'trim'
  | 'ltrim'
  | 'rtrim'
  | 'abs'
  | 'negative'
  | 'positive'
  | 'year'
  | 'month'
  | 'day'
  | 'datediff'
  | 'hour'
  | 'minute'
  | 'second'
  | 'to_date'
  | 'substring'
  | 'concat'
  | 'foldCase'
  | 'padChar';

export const FUNCTIONS: Readonly<Record<FunctionName, SqlFunction>> = {
  length: {
    parameters: [(type) => (type.kind === 'binary' ? type : asText(type))],
    returns: INTEGER,
    evaluate: lengths,
  },
  size: {
    parameters: [(type) => (type.kind === 'array' || type.kind === 'map' ? type : undefined)],
    returns: INTEGER,
    evaluate: lengths,
  },
  lower: onText((text) => text.toLowerCase()),
  upper: onText((text) => text.toUpperCase()),
  trim: onText((text) => trimmed(text, true, true)),
  ltrim: onText((text) => trimmed(text, true, false)),
  rtrim: onText((text) => trimmed(text, false, true)),
  abs: negatedWhere((value) => value < 0 || Object.is(value, -0)),
  negative: negatedWhere(() => true),
  positive: { parameters: [asNumber], evaluate: (column) => column },
  year: dateField('year'),
  month: dateField('month'),
  day: dateField('day'),
  datediff: { parameters: [asDate, asDate], returns: INTEGER, evaluate: daysBetween },
  hour: clockField(3600, 24),
  minute: clockField(60, 60),
  second: clockField(1, 60),
  to_date: { parameters: [asDate], evaluate: (column) => column },
  substring: { parameters: [asText, asInteger, asInteger], evaluate: (...columns) => byRow(columns, substring) },
  concat: {
    parameters: [asText],
    repeats: true,
    evaluate: (...columns) => byRow(columns, (...texts: string[]) => texts.join('')),
  },
  /** Text as LIKE sees it under UTF8_LCASE. A condition cannot call it. */
  foldCase: onText(foldCase),
  /** Pads a CHAR to a constant length, for a comparison. A condition cannot call it. */
  padChar: {
    parameters: [asText, () => INTEGER],
    evaluate: (column, length) => mapped(column, (text: string) => padded(text, int32s(length)[0])),
  },
};

/** Spark's other names for the functions above, and for `coalesce`. */
export const FUNCTION_SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    char_length: 'length',
    character_length: 'length',
    len: 'length',
    substr: 'substring',
    cardinality: 'size',
    lcase: 'lower',
    ucase: 'upper',
    dayofmonth: 'day',
    nvl: 'coalesce',
    ifnull: 'coalesce',
  }),
);
