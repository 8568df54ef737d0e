// Sorts a column of variants into one plain column for each type of value in it, so that the usual kernels cast them.

import { ByteSink } from '../../scalars/byte-sink.js';
import { putLongWords } from '../../scalars/numbers/small-words.js';
import { writeUnquoted, writeVariantJson } from '../../scalars/variant/json.js';
import { isDecimalTag, isIntegerTag, Tag, VariantReader } from '../../scalars/variant/reader.js';
import type { Zone } from '../../scalars/zones/zone.js';
import type { DataType } from '../../types/model.js';
import * as nodes from '../../types/nodes.js';
import { setBit } from '../bitmap.js';
import { blankColumn, type Column, hasOffsets, int32s, int64s, isValid, makeColumn, widthOf } from '../column.js';

export interface VariantGroup {
  /** The values, with no nulls, and the row that each came from. */
  readonly column: Column;
  readonly rows: readonly number[];
  /** Whether these are objects, arrays or UUIDs. They are given as text, and can become nothing else. */
  readonly isOnlyText: boolean;
  /** The places in `column` of the timestamps that had digits below the microsecond. */
  readonly cut: readonly number[];
}

/** The group of decimals of scale 0. Those of other scales follow, and every other group is named by a tag. */
const DECIMALS = 128;

const TYPES: Readonly<Record<number, DataType>> = {
  [Tag.True]: nodes.BOOLEAN,
  [Tag.Int64]: nodes.LONG,
  [Tag.Double]: nodes.DOUBLE,
  [Tag.Float]: nodes.FLOAT,
  [Tag.Date]: nodes.DATE,
  [Tag.Timestamp]: nodes.TIMESTAMP,
  [Tag.TimestampNtz]: nodes.TIMESTAMP_NTZ,
  [Tag.TimestampNanos]: nodes.TIMESTAMP,
  [Tag.TimestampNtzNanos]: nodes.TIMESTAMP_NTZ,
  [Tag.Time]: /* @__PURE__ */ nodes.timeOf(6),
  [Tag.Binary]: nodes.BINARY,
};

function groupOf(reader: VariantReader, value: number): number {
  const tag = reader.tag(value);
  if (isDecimalTag(tag)) return DECIMALS + reader.decimal(value).scale;
  return isIntegerTag(tag) ? Tag.Int64 : tag === Tag.False ? Tag.True : tag;
}

function textsOf(source: Column, rows: readonly number[], type: DataType, zone: Zone): Column {
  const reader = new VariantReader(source.data);
  const [sink, offsets] = [new ByteSink(), new Int32Array(rows.length + 1)];
  for (let nth = 0; nth < rows.length; nth++) {
    const value = reader.open(source.offsets[rows[nth]]);
    const tag = reader.tag(value);
    if (tag === Tag.String || tag === Tag.Binary) sink.copy(reader.bytes, reader.textStart(value), reader.end(value));
    else if (tag === Tag.Uuid) writeUnquoted(sink, reader, value, zone);
    else writeVariantJson(sink, reader, value, zone);
    offsets[nth + 1] = sink.length;
  }
  return makeColumn(type, rows.length, { offsets, data: sink.written() });
}

function fixedValuesOf(source: Column, rows: readonly number[], type: DataType, cut: number[]): Column {
  const reader = new VariantReader(source.data);
  const column = blankColumn(type, rows.length, null);
  const width = widthOf(type);
  const words = width > 0 ? int32s(column) : new Int32Array(0);
  const longs = width >= 8 ? int64s(column) : new BigInt64Array(0);
  for (let nth = 0; nth < rows.length; nth++) {
    const value = reader.open(source.offsets[rows[nth]]);
    const tag = reader.tag(value);
    if (tag === Tag.True) setBit(column.data, nth);
    else if (tag === Tag.Time) putLongWords(words, 2 * nth, Number(reader.view.getBigInt64(value + 1, true)) * 1000);
    else if (tag === Tag.TimestampNanos || tag === Tag.TimestampNtzNanos) {
      const nanos = reader.view.getBigInt64(value + 1, true);
      const rest = ((nanos % 1000n) + 1000n) % 1000n;
      longs[nth] = (nanos - rest) / 1000n;
      if (rest !== 0n) cut.push(nth);
    } else if (type.kind === 'decimal' && reader.bytes[value + 1] !== type.scale) {
      const { units } = reader.decimal(value);
      [longs[2 * nth], longs[2 * nth + 1]] = [units, units >> 64n];
    } else if (tag !== Tag.False) reader.putWords(value, words, (nth * width) / 4, width / 4);
  }
  return column;
}

/** The values of a column by their type. Nulls of either sort are in no group. `zone` shows instants within JSON. */
export function splitVariants(source: Column, zone: Zone): VariantGroup[] {
  const reader = new VariantReader(source.data);
  const rowsByGroup = new Map<number, number[]>();
  for (let row = 0; row < source.length; row++) {
    const group = isValid(source, row) ? groupOf(reader, reader.open(source.offsets[row])) : Tag.Null;
    if (group === Tag.Null) continue;
    const rows = rowsByGroup.get(group);
    if (rows) rows.push(row);
    else rowsByGroup.set(group, [row]);
  }
  return Array.from(rowsByGroup, ([group, rows]) => {
    const type =
      group >= DECIMALS ? nodes.decimalOf(nodes.MAX_PRECISION, group - DECIMALS) : (TYPES[group] ?? nodes.STRING);
    const cut: number[] = [];
    const column = hasOffsets(type) ? textsOf(source, rows, type, zone) : fixedValuesOf(source, rows, type, cut);
    return { column, rows, cut, isOnlyText: type === nodes.STRING && group !== Tag.String };
  });
}
