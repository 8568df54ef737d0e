import { SchemacastError } from '../errors/error.js';
import { isSmallDecimal, numberOfWords } from '../scalars/numbers/small-words.js';
import { microsPast, secondsOf } from '../scalars/time/micros.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import type { StructType } from '../types/model.js';
import { isNested } from '../types/traits.js';
import { getBit } from './bitmap.js';
import { cellAt } from './cells.js';
import { type Batch, type Column, float32s, float64s, int8s, int16s, int32s, int64s, isValid } from './column.js';
import { sliceRows } from './gather.js';
import { isoTextOf } from './iso-text.js';
import { visibleChildren } from './nesting.js';
import { decimalOfSmall, decimalOfUnits } from './rows/decimals.js';
import { rowKeysOf } from './rows/keys.js';
import { variantValueReader } from './variant/values.js';

interface RowOptions {
  /** `'date'` gives dates and timestamps as `Date`s, which end at the millisecond. The default is ISO 8601 text. */
  readonly dates?: 'string' | 'date';
}

export type Row = Record<string, unknown>;

/** Reads the value at a position that is not null. */
type Read = (index: number) => unknown;

const MILLIS_A_DAY = 86_400_000;
/** Text up to this many bytes is decoded at once, well below the longest string that an engine allows. */
const MOST_DECODED = 2 ** 27;
const OWN_FORMS: readonly string[] = ['decimal', 'date', 'time', 'timestamp', 'timestamp_ntz', 'variant'];

const slotReader =
  (slots: ArrayLike<unknown>): Read =>
  (index) =>
    slots[index];

/** One call to the decoder costs as much as many slices, so the column is decoded whole where it can be. */
function textReader({ data, offsets }: Column): Read {
  const text = data.length <= MOST_DECODED ? decodeUtf8(data) : '';
  if (text.length === data.length) return (index) => text.slice(offsets[index], offsets[index + 1]);
  const starts = text === '' || text.includes('\ufffd') ? undefined : characterOffsets(data, offsets);
  if (starts) return (index) => text.slice(starts[index], starts[index + 1]);
  return (index) => decodeUtf8(data, offsets[index], offsets[index + 1]);
}

/** Offsets into sound UTF-8 as offsets into its UTF-16, unless one of them splits a character. */
function characterOffsets(data: Uint8Array, offsets: Int32Array): number[] | undefined {
  const starts: number[] = [];
  let units = 0;
  let at = 0;
  for (const end of offsets) {
    for (; at < end; at++) if ((data[at] & 0xc0) !== 0x80) units += data[at] >= 0xf0 ? 2 : 1;
    if (at < data.length && (data[at] & 0xc0) === 0x80) return undefined;
    starts.push(units);
  }
  return starts;
}

function decimalReader(column: Column, scale: number): Read {
  const words = int32s(column);
  return (index) => {
    const at = 4 * index;
    if (isSmallDecimal(words, at)) return decimalOfSmall(numberOfWords(words, at), scale);
    return decimalOfUnits(cellAt(column, index) as bigint, scale);
  };
}

function millisAt(words: Int32Array, at: number): number {
  const seconds = secondsOf(words[at], words[at + 1]);
  return seconds * 1000 + Math.floor(microsPast(words[at], seconds) / 1000);
}

function dateReader(column: Column): Read {
  const words = int32s(column);
  const isDay = column.type.kind === 'date';
  return (index) => {
    const date = new Date(isDay ? words[index] * MILLIS_A_DAY : millisAt(words, 2 * index));
    if (!Number.isNaN(date.getTime())) return date;
    const value = valueAt(column, index);
    const message = `${value} is beyond the range of a Date. Collect the rows without the dates option to get it as text.`;
    throw new SchemacastError('DATETIME_OVERFLOW', message, { value });
  };
}

function objectsOf(type: StructType, column: Column, options: RowOptions): Row[] {
  const { names, blank } = rowKeysOf(type);
  const rows: Row[] = [];
  for (let index = 0; index < column.length; index++) rows.push({ ...blank });
  for (const [field, child] of visibleChildren(column).entries()) {
    const name = names[field];
    const read = readerOf(child, options);
    for (let index = 0; index < rows.length; index++) if (isValid(child, index)) rows[index][name] = read(index);
  }
  return rows;
}

function collectionReader(column: Column, options: RowOptions): Read {
  const { offsets } = column;
  const [items, values] = visibleChildren(column).map((child) => valuesOf(child, options));
  if (column.type.kind === 'array') return (index) => items.slice(offsets[index], offsets[index + 1]);
  return (index) => {
    const map = new Map();
    for (let at = offsets[index]; at < offsets[index + 1]; at++) map.set(items[at], values[at]);
    return map;
  };
}

function readerOf(column: Column, options: RowOptions): Read {
  const { type, data, offsets } = column;
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'boolean':
      return (index) => getBit(data, index);
    case 'byte':
      return slotReader(int8s(column));
    case 'short':
      return slotReader(int16s(column));
    case 'integer':
    case 'year_month_interval':
      return slotReader(int32s(column));
    case 'long':
    case 'day_time_interval':
      return slotReader(int64s(column));
    case 'float':
      return slotReader(float32s(column));
    case 'double':
      return slotReader(float64s(column));
    case 'decimal':
      return decimalReader(column, type.scale);
    case 'string':
    case 'char':
    case 'varchar':
      return textReader(column);
    case 'binary':
      return (index) => new Uint8Array(data.subarray(offsets[index], offsets[index + 1]));
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return options.dates === 'date' ? dateReader(column) : textReader(isoTextOf(column));
    case 'time':
      return textReader(isoTextOf(column));
    case 'variant':
      return variantValueReader(column);
    case 'struct':
      return slotReader(objectsOf(type, column, options));
    default:
      return collectionReader(column, options);
  }
}

/** A column's values in the forms that rows hold. */
export function valuesOf(column: Column, options: RowOptions = {}): unknown[] {
  const read = readerOf(column, options);
  const values: unknown[] = [];
  for (let index = 0; index < column.length; index++) values.push(isValid(column, index) ? read(index) : null);
  return values;
}

/** One value in the form that rows hold. For many, `valuesOf` is faster. */
export function valueAt(column: Column, index: number): unknown {
  const { type } = column;
  if (!isValid(column, index)) return null;
  return isNested(type) || OWN_FORMS.includes(type.kind)
    ? valuesOf(sliceRows(column, index, index + 1))[0]
    : cellAt(column, index);
}

/** A batch as objects. A name that repeats gets a number: `a`, `a (2)`. */
export function rowsOf(batch: Batch, options: RowOptions = {}): Row[] {
  return objectsOf(batch.type, batch, options);
}
