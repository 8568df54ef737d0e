import { SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/quote.js';
import { failingInRowOrder } from '../errors/row-order.js';
import { childFields } from '../types/children.js';
import type { DataType, StructField, StructType } from '../types/model.js';
import { fieldOf } from '../types/nodes.js';
import { formatPath } from '../types/path.js';
import { isNested } from '../types/traits.js';
import { type Bitmap, clearBit, getBit, newBitmap } from './bitmap.js';
import { type Batch, blankColumn, type Column, hasOffsets, makeColumn } from './column.js';
import { topPlace, type ValuePath } from './place.js';
import { mapsWithRepeatedKeys } from './repeated-keys.js';
import { asciiColumn } from './rows/ascii-column.js';
import { byteStoreFor, sinkFor } from './rows/byte-stores.js';
import { rowKeysOf } from './rows/keys.js';
import { errorAt, Misfit, wrongKind, wrongLength } from './rows/misfit.js';
import { RecordSplitter } from './rows/records.js';
import { storeFor } from './rows/stores.js';
import { entriesOf, itemsOf, kindOf } from './rows/value-kinds.js';

/** Turns a value that is not null into one that suits a type, into null, or into a `Misfit`. */
export type Coercion = (value: unknown, type: DataType) => unknown;

interface RowsInOptions {
  /** The zone of a time that names none. The default is UTC. */
  readonly timeZone?: string;
  /** Refuses a key that the schema lacks. By default it is ignored, as in PySpark. */
  readonly refuseUnknownKeys?: boolean;
  /** Applied at every depth before a value is verified. Without one, no value is ever changed. */
  readonly coerce?: Coercion;
}

type Values = readonly unknown[];

const isNull = (value: unknown): boolean => value === null || value === undefined;

export function validityOf(values: Values): Bitmap | null {
  let validity: Bitmap | null = null;
  for (let index = 0; index < values.length; index++) {
    if (!isNull(values[index])) continue;
    validity ??= newBitmap(values.length, true);
    clearBit(validity, index);
  }
  return validity;
}

function coerced(type: DataType, values: Values, place: ValuePath, coerce: Coercion): Values {
  const results: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    const result = isNull(values[index]) ? null : coerce(values[index], type);
    if (result instanceof Misfit) throw errorAt(place, index, values[index], result);
    results.push(result);
  }
  return results;
}

function scalarColumn(type: DataType, values: Values, place: ValuePath, { timeZone = 'UTC' }: RowsInOptions): Column {
  const validity = validityOf(values);
  const ascii = type.kind === 'string' && asciiColumn(type, values, validity);
  if (ascii) return ascii;
  const column = blankColumn(type, values.length, validity);
  const sink = hasOffsets(type) ? sinkFor(values) : undefined;
  const store = sink ? byteStoreFor(type, sink) : storeFor(column, timeZone);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const misfit = isNull(value) ? undefined : store(value, index);
    if (misfit) throw errorAt(place, index, value, misfit);
    if (sink) column.offsets[index + 1] = sink.length;
  }
  return sink ? makeColumn(type, values.length, { validity, offsets: column.offsets, data: sink.written() }) : column;
}

function collectionColumn(type: DataType, values: Values, place: ValuePath, options: RowsInOptions): Column {
  const offsets = new Int32Array(values.length + 1);
  const [firsts, seconds]: unknown[][] = [[], []];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const kind = kindOf(value);
    if (type.kind === 'array' && kind === 'list') for (const item of itemsOf(value)) firsts.push(item);
    else if (type.kind === 'map' && (kind === 'map' || kind === 'object'))
      for (const [key, item] of entriesOf(value)) {
        firsts.push(key);
        seconds.push(item);
      }
    else if (kind !== 'null') throw errorAt(place, index, value, wrongKind(type));
    offsets[index + 1] = firsts.length;
  }
  const rowOf = (position: number): number => place.rowOf(offsets.findIndex((end) => end > position) - 1);
  const children = childFields(type).map((field, nth) =>
    fieldColumn(field, nth === 0 ? firsts : seconds, null, { path: [...place.path, field.name], rowOf }, options),
  );
  const column = makeColumn(type, values.length, { validity: validityOf(values), offsets, children });
  const keysMayMerge =
    type.kind === 'map' && (type.keyType.kind !== 'string' || firsts.some((key) => typeof key !== 'string'));
  const [repeated] = keysMayMerge ? mapsWithRepeatedKeys(column) : [];
  if (repeated === undefined) return column;
  const misfit = new Misfit('DUPLICATED_MAP_KEY', 'has two keys of one value. Remove one.');
  throw errorAt(place, repeated, values[repeated], misfit);
}

function unknownKey(
  key: string,
  value: unknown,
  row: number,
  place: ValuePath,
  names: readonly string[],
): SchemacastError {
  const path = formatPath([...place.path, key]);
  const message = `row ${row}: the key ${quote(path)} is not in the schema of the source.${didYouMean(key, names)} Remove it, or add it to the schema.`;
  return new SchemacastError('SCHEMA_MISMATCH', message, { row, path, value });
}

function splitFields(
  type: StructType,
  values: Values,
  place: ValuePath,
  { refuseUnknownKeys }: RowsInOptions,
): Values[] {
  const { names } = rowKeysOf(type);
  const splitter = new RecordSplitter(values.length, names, (key, value, index) => {
    if (refuseUnknownKeys && value !== undefined) throw unknownKey(key, value, place.rowOf(index), place, names);
    return false;
  });
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const kind = kindOf(value);
    if (kind === 'object') splitter.add(value as object, index, names);
    else if (kind === 'map') splitter.addEntries(entriesOf(value), index);
    else if (kind === 'list') {
      const items = itemsOf(value);
      if (items.length !== names.length) throw errorAt(place, index, value, wrongLength(items.length, names.length));
      for (let field = 0; field < items.length; field++) splitter.columns[field][index] = items[field];
    } else if (kind !== 'null' || place.path.length === 0) throw errorAt(place, index, value, wrongKind(type));
  }
  return splitter.columns;
}

function structColumn(type: StructType, values: Values, place: ValuePath, options: RowsInOptions): Batch {
  const validity = validityOf(values);
  const children = splitFields(type, values, place, options).map((items, nth) => {
    const field = type.fields[nth];
    return fieldColumn(field, items, validity, { path: [...place.path, field.name], rowOf: place.rowOf }, options);
  });
  return makeColumn(type, values.length, { validity, children });
}

function columnOf(type: DataType, values: Values, place: ValuePath, options: RowsInOptions): Column {
  if (type.kind === 'struct') return structColumn(type, values, place, options);
  return (isNested(type) ? collectionColumn : scalarColumn)(type, values, place, options);
}

/** `parents` marks the positions that count: a null under a null struct is no fault. */
function fieldColumn(
  { dataType: type, nullable }: StructField,
  given: Values,
  parents: Bitmap | null,
  place: ValuePath,
  options: RowsInOptions,
): Column {
  const values = options.coerce ? coerced(type, given, place, options.coerce) : given;
  const column = columnOf(type, values, place, options);
  if (nullable || column.validity === null) return column;
  const index = values.findIndex((value, at) => isNull(value) && (parents === null || getBit(parents, at)));
  if (index < 0) return column;
  const reason = 'cannot go in a NOT NULL field. Give a value, or make the field nullable.';
  throw errorAt(place, index, given[index], new Misfit('FIELD_NOT_NULLABLE_WITH_NAME', reason));
}

/** A nullable column of values that are verified against its type. */
export function columnOfValues(type: DataType, values: Values, place: ValuePath, options: RowsInOptions = {}): Column {
  return fieldColumn(fieldOf('', type), values, null, place, options);
}

/** Objects or arrays as a batch of a stated schema. The error for values that do not suit it names the first row with one. */
export function batchOfRows(rows: Values, schema: StructType, options: RowsInOptions = {}): Batch {
  return failingInRowOrder(rows.length, 1, (end) =>
    structColumn(schema, end < rows.length ? rows.slice(0, end) : rows, topPlace(1), options),
  );
}
