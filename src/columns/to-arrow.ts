import * as arrow from 'apache-arrow';
import type { StructType } from '../types/model.js';
import { arrowFieldOf, tidy } from './arrow/exporter.js';
import { type ArrowField, type ArrowType, Precision, TypeId } from './arrow/model.js';
import { type Batch, blankColumn, type Column, countNulls, hasOffsets, makeColumn } from './column.js';

function libraryType({ typeId, children, bitWidth, precision = 0, scale = 0, timezone }: ArrowType): arrow.DataType {
  const fields = (children ?? []).map(libraryField);
  switch (typeId) {
    case TypeId.Bool:
      return new arrow.Bool();
    case TypeId.Int:
      if (bitWidth === 8) return new arrow.Int8();
      if (bitWidth === 16) return new arrow.Int16();
      return bitWidth === 32 ? new arrow.Int32() : new arrow.Int64();
    case TypeId.Float:
      return precision === Precision.Single ? new arrow.Float32() : new arrow.Float64();
    case TypeId.Decimal:
      return new arrow.Decimal(scale, precision, 128);
    case TypeId.Utf8:
      return new arrow.Utf8();
    case TypeId.Binary:
      return new arrow.Binary();
    case TypeId.Date:
      return new arrow.DateDay();
    case TypeId.Timestamp:
      return new arrow.TimestampMicrosecond(timezone);
    case TypeId.Time:
      return new arrow.TimeNanosecond();
    case TypeId.Duration:
      return new arrow.DurationMicrosecond();
    case TypeId.Interval:
      return new arrow.IntervalYearMonth();
    case TypeId.List:
      return new arrow.List(fields[0]);
    case TypeId.Map:
      return new arrow.Map_(fields[0]);
    case TypeId.Struct:
      return new arrow.Struct(fields);
    default:
      return new arrow.Null();
  }
}

function libraryField({ name, type, nullable, metadata }: ArrowField): arrow.Field {
  return new arrow.Field(name, libraryType(type), nullable, new Map(metadata));
}

function libraryData(column: Column, type: arrow.DataType): arrow.Data {
  const { length, validity, data, offsets } = column;
  if (column.type.kind === 'void') return new arrow.Data(type, 0, length, length);
  const entries = (): Column =>
    makeColumn({ kind: 'struct', fields: [] }, offsets[length], { children: column.children });
  const children = (column.type.kind === 'map' ? [entries()] : column.children).map((child, i) =>
    libraryData(child, type.children[i].type),
  );
  const { ArrayType } = type;
  const values = type.children
    ? undefined
    : new ArrayType(data.buffer, data.byteOffset, data.length / ArrayType.BYTES_PER_ELEMENT);
  const buffers = {
    [arrow.BufferType.OFFSET]: hasOffsets(column.type) ? offsets : undefined,
    [arrow.BufferType.DATA]: values,
    [arrow.BufferType.VALIDITY]: validity ?? new Uint8Array(0),
  };
  return new arrow.Data(type, 0, length, countNulls(column), buffers, children);
}

/** An apache-arrow table on the batches' own buffers. */
export function toArrowTable(schema: StructType, batches: readonly Batch[]): arrow.Table {
  const fields = schema.fields.map((field) => libraryField(arrowFieldOf(field)));
  const [arrowSchema, rowType] = [new arrow.Schema(fields), new arrow.Struct(fields)];
  const recordBatches = (batches.length > 0 ? batches : [blankColumn(schema, 0, null)]).map((batch) => {
    const data = libraryData(tidy(batch, schema), rowType) as arrow.Data<arrow.Struct>;
    // The constructor merges fields of one name, so the schema is put back.
    return Object.assign(new arrow.RecordBatch(arrowSchema, data), { schema: arrowSchema });
  });
  return new arrow.Table(arrowSchema, recordBatches);
}
