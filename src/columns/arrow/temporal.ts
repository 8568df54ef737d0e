import { ByteSink } from '../../scalars/byte-sink.js';
import { putLongWords } from '../../scalars/numbers/small-words.js';
import { NANOS_PER_DAY, nanosPerDigit } from '../../scalars/time/time-of-day.js';
import type { DataType, TimeType } from '../../types/model.js';
import { DATE, dayTimeOf, STRING, TIMESTAMP, TIMESTAMP_NTZ, yearMonthOf } from '../../types/nodes.js';
import { bytesOf, type Column, type FlawCause, makeColumn } from '../column.js';
import { flawed } from './flaws.js';
import { type ArrowType, DateUnit, type Importer, IntervalUnit, type Span, TimeUnit } from './model.js';
import { sameLayout } from './numbers.js';
import { bigintAt, damagedArrow, holdsValue, numberAt, wordsOf } from './span.js';

const UNIT_NAMES = ['s', 'ms', 'us', 'ns'];
const MILLIS_A_DAY = 86_400_000;

export const SUB_MICROSECOND: FlawCause = {
  kind: 'loss',
  code: 'VALUE_CHANGED',
  reason: 'has digits below the microsecond',
};
export const BEYOND_MICROS: FlawCause = {
  kind: 'invalid',
  code: 'DATETIME_OVERFLOW',
  reason: 'does not fit in 64 bits of microseconds',
};
const BEYOND_DATES: FlawCause = { kind: 'invalid', code: 'DATETIME_OVERFLOW', reason: 'is beyond the range of a DATE' };
const TIME_OF_DAY: FlawCause = { kind: 'loss', code: 'VALUE_CHANGED', reason: 'has a time of day, which a DATE drops' };
const NOT_A_TIME: FlawCause = { kind: 'invalid', code: 'DATETIME_OVERFLOW', reason: 'is not a time of day' };
const HAS_MONTHS: FlawCause = {
  kind: 'invalid',
  code: 'UNSUPPORTED_DATATYPE',
  reason: 'is a calendar interval with months, which no day-time interval holds. Write it as text or as numbers.',
};

export const NANOS_CHANGE = { loss: 'digits below the microsecond are dropped' };
const RANGE_CHANGE = { limit: 'values must fit in 64 bits of microseconds' };

const columnOf = (type: DataType, { length, validity }: Span, values: ArrayBufferView): Column =>
  makeColumn(type, length, { validity, data: bytesOf(values) });

function unitName(unit: number): string {
  if (UNIT_NAMES[unit] === undefined) throw damagedArrow('a time has an unknown unit');
  return UNIT_NAMES[unit];
}

/** Nanoseconds since 1970 as ISO text, or as their count where a Date cannot hold them. */
export function nanosText(nanos: bigint, { kind }: DataType): string {
  const fraction = ((nanos % 1_000_000_000n) + 1_000_000_000n) % 1_000_000_000n;
  const second = new Date(Number((nanos - fraction) / 1_000_000n));
  if (Number.isNaN(second.getTime())) return `${nanos} ns`;
  return `${second.toISOString().slice(0, -4)}${String(fraction).padStart(9, '0')}${kind === 'timestamp' ? 'Z' : ''}`;
}

/** Longs times `factor`, into `into`. Returns the rows that overflow. */
function multiply(words: Int32Array, factor: number, into: Int32Array): number[] {
  const rows: number[] = [];
  for (let at = 0; at < words.length; at += 2) {
    const low = (words[at] >>> 0) * factor;
    const high = words[at + 1] * factor + Math.floor(low / 2 ** 32);
    into[at] = low;
    into[at + 1] = high;
    if (into[at + 1] !== high) rows.push(at / 2);
  }
  return rows;
}

/** Longs over 1000, rounded down or towards zero, into `into`. Returns the rows with a remainder. */
function divideByThousand(words: Int32Array, towardsZero: boolean, into: Int32Array): number[] {
  const rows: number[] = [];
  for (let at = 0; at < words.length; at += 2) {
    const high = Math.floor(words[at + 1] / 1000);
    const rest = (words[at + 1] - high * 1000) * 2 ** 32 + (words[at] >>> 0);
    let low = Math.floor(rest / 1000);
    if (low * 1000 !== rest) {
      rows.push(at / 2);
      if (towardsZero && high < 0) low++;
    }
    into[at] = low;
    into[at + 1] = low === 2 ** 32 ? high + 1 : high;
  }
  return rows;
}

/** Counts of `unit` as microseconds. */
function microsImporter(type: DataType, name: string, unit: number): Importer {
  if (unit === TimeUnit.Micro) return sameLayout(type, name);
  const isInterval = type.kind === 'day_time_interval';
  function read(span: Span): Column {
    const words = wordsOf(span, 8);
    const micros = new Int32Array(words.length);
    const column = columnOf(type, span, micros);
    const count = (row: number): string => `${bigintAt(words, row)} ${unitName(unit)}`;
    if (unit !== TimeUnit.Nano)
      return flawed(column, BEYOND_MICROS, multiply(words, 1000 ** (2 - unit), micros), count);
    const instant = (row: number): string => nanosText(bigintAt(words, row), type);
    return flawed(column, SUB_MICROSECOND, divideByThousand(words, isInterval, micros), isInterval ? count : instant);
  }
  return { type, name, read, change: unit === TimeUnit.Nano ? NANOS_CHANGE : RANGE_CHANGE };
}

export function timestampImporter({ unit = -1, timezone }: ArrowType): Importer {
  const name = `timestamp[${unitName(unit)}${timezone ? `, tz=${timezone}` : ''}]`;
  return microsImporter(timezone ? TIMESTAMP : TIMESTAMP_NTZ, name, unit);
}

export function durationImporter({ unit = -1 }: ArrowType): Importer {
  return microsImporter(dayTimeOf(), `duration[${unitName(unit)}]`, unit);
}

function readDate64(span: Span): Column {
  const words = wordsOf(span, 8);
  const days = new Int32Array(span.length);
  const [beyond, timed]: number[][] = [[], []];
  for (let row = 0; row < days.length; row++) {
    const millis = numberAt(words, row);
    let rest = millis % MILLIS_A_DAY;
    if (!Number.isSafeInteger(millis)) rest = Number(bigintAt(words, row) % BigInt(MILLIS_A_DAY));
    const day = Math.round((millis - rest) / MILLIS_A_DAY) - (rest < 0 ? 1 : 0);
    days[row] = day;
    if (days[row] !== day) beyond.push(row);
    else if (rest !== 0) timed.push(row);
  }
  const textAt = (row: number): string => new Date(numberAt(words, row)).toJSON() ?? `${bigintAt(words, row)} ms`;
  return flawed(flawed(columnOf(DATE, span, days), BEYOND_DATES, beyond, textAt), TIME_OF_DAY, timed, textAt);
}

export function dateImporter({ unit }: ArrowType): Importer {
  if (unit === DateUnit.Day) return sameLayout(DATE, 'date32');
  return { type: DATE, name: 'date64', change: { loss: 'a time of day is dropped' }, read: readDate64 };
}

function timeText(count: number, digits: number): string {
  const fraction = count % 10 ** digits;
  const seconds = (count - fraction) / 10 ** digits;
  const clock = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) => String(part | 0).padStart(2, '0'));
  return clock.join(':') + `.${String(fraction).padStart(digits, '0')}`.replace(/\.?0*$/, '');
}

/** A time of day whose field states its Spark type. */
export function typedTimeImporter({ unit = -1 }: ArrowType, type: TimeType): Importer {
  const width = unit >= TimeUnit.Micro ? 8 : 4;
  const [factor, step] = [nanosPerDigit(3 * unit), nanosPerDigit(type.precision)];
  const tooFine: FlawCause = {
    kind: 'loss',
    code: 'VALUE_CHANGED',
    reason: `has more than ${type.precision} digits after the second`,
  };
  function read(span: Span): Column {
    const [words, nanos] = [wordsOf(span, width), new Int32Array(2 * span.length)];
    const countAt = (row: number): number => (width === 4 ? words[row] : numberAt(words, row));
    const [beyond, cut]: number[][] = [[], []];
    for (let row = 0; row < span.length; row++) {
      const count = countAt(row) * factor;
      if (count < 0 || count >= NANOS_PER_DAY) beyond.push(row);
      else putLongWords(nanos, 2 * row, count - (count % step));
      if (count % step !== 0) cut.push(row);
    }
    const textAt = (row: number): string => `${countAt(row)} ${unitName(unit)}`;
    return flawed(flawed(columnOf(type, span, nanos), NOT_A_TIME, beyond, textAt), tooFine, cut, textAt);
  }
  return { type, name: `time${width * 8}[${unitName(unit)}]`, read };
}

/** Any other time of day arrives as text, `13:45:07.25`, which keeps every digit. */
export function timeImporter({ unit = -1 }: ArrowType): Importer {
  const width = unit >= TimeUnit.Micro ? 8 : 4;
  function read(span: Span): Column {
    const [words, sink, offsets] = [wordsOf(span, width), new ByteSink(), new Int32Array(span.length + 1)];
    const countAt = (row: number): number => (width === 4 ? words[row] : numberAt(words, row));
    const beyond: number[] = [];
    for (let row = 0; row < span.length; row++) {
      // DuckDB's day ends at 24:00:00.
      if (countAt(row) < 0 || countAt(row) > 86_400 * 1000 ** unit) beyond.push(row);
      else if (holdsValue(span, row)) sink.text(timeText(countAt(row), unit * 3));
      offsets[row + 1] = sink.length;
    }
    const column = makeColumn(STRING, span.length, { validity: span.validity, offsets, data: sink.written() });
    return flawed(column, NOT_A_TIME, beyond, (row) => `${countAt(row)} ${unitName(unit)}`);
  }
  return { type: STRING, name: `time${width * 8}[${unitName(unit)}]`, change: {}, read };
}

type Parts = readonly [months: number, days: number, nanos: bigint];

/** Calendar intervals of `size` words as day-time intervals, which hold all those that have no months. */
export function calendarImporter(name: string, size: number, split: (words: Int32Array) => Parts): Importer {
  const type = dayTimeOf();
  function read(span: Span): Column {
    const words = wordsOf(span, size * 4);
    const partsAt = (row: number): Parts => split(words.subarray(row * size, (row + 1) * size));
    const micros = new BigInt64Array(span.length);
    const [monthly, beyond, cut]: number[][] = [[], [], []];
    for (let row = 0; row < span.length; row++) {
      const [months, days, nanos] = partsAt(row);
      const total = (BigInt(days) * 86_400_000_000_000n + nanos) / 1000n;
      micros[row] = total;
      if (months !== 0) monthly.push(row);
      else if (micros[row] !== total) beyond.push(row);
      else if (nanos % 1000n !== 0n) cut.push(row);
    }
    const textAt = (row: number): string =>
      partsAt(row)
        .map((part, i) => `${part} ${['months', 'days', 'ns'][i]}`)
        .join(' ');
    const monthless = flawed(columnOf(type, span, micros), HAS_MONTHS, monthly, textAt);
    return flawed(flawed(monthless, BEYOND_MICROS, beyond, textAt), SUB_MICROSECOND, cut, textAt);
  }
  return { type, name, read, change: { limit: 'values must have no months, and fit in 64 bits of microseconds' } };
}

export function intervalImporter({ unit }: ArrowType): Importer {
  if (unit === IntervalUnit.YearMonth) return sameLayout(yearMonthOf(), 'month_interval');
  if (unit === IntervalUnit.DayTime) {
    const split = ([days, millis]: Int32Array): Parts => [0, days, BigInt(millis) * 1_000_000n];
    return { ...calendarImporter('day_time_interval', 2, split), change: RANGE_CHANGE };
  }
  const importer = calendarImporter('month_day_nano_interval', 4, (words) => [words[0], words[1], bigintAt(words, 1)]);
  return { ...importer, change: { ...importer.change, ...NANOS_CHANGE } };
}
