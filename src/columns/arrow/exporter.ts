// Spark types as Arrow types, and columns in the strict form that every other reader accepts.

import { SchemacastError } from '../../errors/error.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { formatPath, type Path, shownPath } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import { andBits, type Bitmap, countBits } from '../bitmap.js';
import { type Batch, type Column, hasOffsets, isValid, makeColumn, widthOf, withValidity } from '../column.js';
import { filterRows } from '../gather.js';
import { childPositions } from '../nesting.js';
import { VARIANT_FIELDS, withStoredVariants } from '../variant/stored.js';
import { arrowMetadataOf } from './metadata.js';
import { type ArrowField, type ArrowType, DateUnit, IntervalUnit, Precision, TimeUnit, TypeId } from './model.js';

function arrowTypeOf(type: DataType): ArrowType {
  const children = childFields(type).map(arrowFieldOf);
  switch (type.kind) {
    case 'void':
      return { typeId: TypeId.Null };
    case 'boolean':
      return { typeId: TypeId.Bool };
    case 'byte':
    case 'short':
    case 'integer':
    case 'long':
      return { typeId: TypeId.Int, isSigned: true, bitWidth: widthOf(type) * 8 };
    case 'float':
    case 'double':
      return { typeId: TypeId.Float, precision: type.kind === 'float' ? Precision.Single : Precision.Double };
    case 'decimal':
      return { typeId: TypeId.Decimal, precision: type.precision, scale: type.scale, bitWidth: 128 };
    case 'string':
    case 'char':
    case 'varchar':
      return { typeId: TypeId.Utf8 };
    case 'binary':
      return { typeId: TypeId.Binary };
    case 'date':
      return { typeId: TypeId.Date, unit: DateUnit.Day };
    case 'timestamp':
    case 'timestamp_ntz':
      return { typeId: TypeId.Timestamp, unit: TimeUnit.Micro, timezone: type.kind === 'timestamp' ? 'UTC' : null };
    case 'time':
      return { typeId: TypeId.Time, unit: TimeUnit.Nano, bitWidth: 64 };
    case 'variant':
      return { typeId: TypeId.Struct, children: VARIANT_FIELDS };
    case 'day_time_interval':
      return { typeId: TypeId.Duration, unit: TimeUnit.Micro };
    case 'year_month_interval':
      return { typeId: TypeId.Interval, unit: IntervalUnit.YearMonth };
    case 'array':
      return { typeId: TypeId.List, children };
    case 'map':
      return {
        typeId: TypeId.Map,
        children: [{ name: 'entries', nullable: false, type: { typeId: TypeId.Struct, children } }],
      };
    case 'struct':
      return { typeId: TypeId.Struct, children };
  }
}

export function arrowFieldOf(field: StructField): ArrowField {
  const { name, dataType, nullable } = field;
  return {
    name,
    type: arrowTypeOf(dataType),
    nullable: nullable || dataType.kind === 'void',
    metadata: arrowMetadataOf(field),
  };
}

/** The column without the bytes or items that lie under its nulls. */
function withEmptyNulls(column: Column): Column {
  const { type, length, validity, offsets, data } = column;
  const kept = hasOffsets(type) ? childPositions(column, validity) : null;
  if (kept === null) return column;
  const packed = new Int32Array(length + 1);
  for (let row = 0; row < length; row++)
    packed[row + 1] = packed[row] + (isValid(column, row) ? offsets[row + 1] - offsets[row] : 0);
  const children = column.children.map((child) => filterRows(child, kept));
  if (isNested(type)) return makeColumn(type, length, { validity, offsets: packed, children });
  const bytes = new Uint8Array(packed[length]);
  for (let row = 0; row < length; row++)
    for (let from = offsets[row], to = packed[row]; to < packed[row + 1]; ) bytes[to++] = data[from++];
  return makeColumn(type, length, { validity, offsets: packed, data: bytes });
}

function withZeroNulls(column: Column): Column {
  const width = widthOf(column.type);
  if (width === 0) return column;
  const data = new Uint8Array(column.data);
  for (let row = 0; row < column.length; row++) if (!isValid(column, row)) data.fill(0, row * width, (row + 1) * width);
  return makeColumn(column.type, column.length, { ...column, data });
}

const countSet = (bits: Bitmap | null, length: number): number => (bits === null ? length : countBits(bits, length));

function tidyColumn(column: Column, type: DataType, nullable: boolean, visible: Bitmap | null, path: Path): Column {
  const { length } = column;
  const held = andBits(column.validity, visible, length);
  const count = countSet(held, length);
  const keepsNulls = nullable || type.kind === 'void';
  if (!keepsNulls && count < countSet(visible, length)) {
    const message = `Column ${shownPath(path)} is NOT NULL, and holds a null. Make it nullable, or leave out the row.`;
    throw new SchemacastError('NOT_NULL_ASSERT_VIOLATION', message, { path: formatPath(path) });
  }
  const validity = count === length ? null : held;
  let emptied = withEmptyNulls(withValidity(column, validity));
  if (!keepsNulls && validity !== null) emptied = withZeroNulls(emptied);
  const below = type.kind === 'struct' ? validity : null;
  const children = childFields(type).map((field, i) =>
    tidyColumn(emptied.children[i], field.dataType, field.nullable, below, [...path, field.name]),
  );
  return makeColumn(type, length, { ...emptied, validity: keepsNulls ? validity : null, children, flaws: undefined });
}

/**
 * A batch with nothing hidden in it: a null text, list or map is empty, a bitmap has a null or is absent, and under a
 * null struct a field is null, or zero if it may not be null. A variant has become the struct that stores it.
 */
export function tidy(batch: Batch, schema: StructType): Batch {
  return withStoredVariants(tidyColumn(batch, schema, true, null, [])) as Batch;
}
