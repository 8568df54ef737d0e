// Makes variant columns: row by row, and from columns of other types.

import { ByteSink } from '../../scalars/byte-sink.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { type Member, VariantBuilder } from '../../scalars/variant/builder.js';
import { Tag, VariantReader } from '../../scalars/variant/reader.js';
import type { Kind, StructType } from '../../types/model.js';
import { VARIANT } from '../../types/nodes.js';
import { type Bitmap, clearBit, getBit, newBitmap } from '../bitmap.js';
import { cellAt } from '../cells.js';
import { type Column, int8s, int16s, int32s, isValid, makeColumn, widthOf } from '../column.js';

/** Gathers a column of variants. Each row is written through `builder` and then added, or added as a null. */
export class VariantColumnBuilder {
  readonly builder: VariantBuilder;
  private readonly sink = new ByteSink();
  private readonly offsets = [0];
  private readonly nulls: number[] = [];

  constructor(builder = new VariantBuilder()) {
    this.builder = builder;
  }

  get length(): number {
    return this.offsets.length - 1;
  }

  add(): void {
    this.builder.finish(this.sink);
    this.offsets.push(this.sink.length);
  }

  addNull(): void {
    this.builder.discard();
    this.nulls.push(this.length);
    this.offsets.push(this.sink.length);
  }

  column(): Column {
    const validity: Bitmap | null = this.nulls.length > 0 ? newBitmap(this.length, true) : null;
    if (validity) for (const row of this.nulls) clearBit(validity, row);
    const parts = { validity, offsets: new Int32Array(this.offsets), data: this.sink.written() };
    return makeColumn(VARIANT, this.length, parts);
  }
}

/** Writes the value of one row. False means that an object in it repeats a key. */
export type WriteVariant = (row: number) => boolean;

/** The types whose stored bytes are a variant's payload as they stand. */
const SAME_BYTES: Partial<Record<Kind, number>> = {
  float: Tag.Float,
  double: Tag.Double,
  date: Tag.Date,
  timestamp: Tag.Timestamp,
  timestamp_ntz: Tag.TimestampNtz,
};

function scalarWriter(column: Column, builder: VariantBuilder): (row: number) => void {
  const { type, data, offsets } = column;
  switch (type.kind) {
    case 'boolean':
      return (row) => builder.boolean(getBit(data, row));
    case 'byte':
    case 'short':
    case 'integer': {
      const values = type.kind === 'byte' ? int8s(column) : type.kind === 'short' ? int16s(column) : int32s(column);
      return (row) => builder.integer(values[row]);
    }
    case 'long': {
      const words = int32s(column);
      return (row) => builder.long(words[2 * row], words[2 * row + 1]);
    }
    case 'decimal':
      return (row) => builder.decimal(cellAt(column, row) as bigint, type.scale);
    case 'string':
    case 'char':
    case 'varchar':
    case 'binary':
      return (row) =>
        builder.bytes(type.kind === 'binary' ? Tag.Binary : Tag.String, data, offsets[row], offsets[row + 1]);
    case 'variant': {
      const reader = new VariantReader(data);
      return (row) => builder.copy(reader, reader.open(offsets[row]));
    }
    default: {
      const [tag, width] = [SAME_BYTES[type.kind] ?? Tag.Null, widthOf(type)];
      return (row) => builder.primitive(tag, data, row * width, (row + 1) * width);
    }
  }
}

function structWriter({ fields }: StructType, children: readonly Column[], builder: VariantBuilder): WriteVariant {
  const keys = fields.map(({ name }) => builder.key(name));
  const writers = children.map((child) => variantWriter(child, builder));
  return (row) => {
    const start = builder.position;
    const members: Member[] = [];
    for (let nth = 0; nth < keys.length; nth++) {
      members.push(builder.member(keys[nth]));
      if (!writers[nth](row)) return false;
    }
    return builder.endObject(start, members);
  };
}

function mapWriter({ offsets, children: [keys, values] }: Column, builder: VariantBuilder): WriteVariant {
  const writeValue = variantWriter(values, builder);
  return (row) => {
    const start = builder.position;
    const members: Member[] = [];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      members.push(builder.member(builder.key(decodeUtf8(keys.data, keys.offsets[at], keys.offsets[at + 1]))));
      if (!writeValue(at)) return false;
    }
    return builder.endObject(start, members);
  };
}

/** Writes each list between `offsets` as an array of what `writeElement` writes. */
export function arrayWriter(offsets: Int32Array, builder: VariantBuilder, writeElement: WriteVariant): WriteVariant {
  return (row) => {
    const start = builder.position;
    const elements: number[] = [];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      elements.push(builder.position);
      if (!writeElement(at)) return false;
    }
    builder.endArray(start, elements);
    return true;
  };
}

function presentWriter(column: Column, builder: VariantBuilder): WriteVariant {
  const { type, offsets, children } = column;
  if (type.kind === 'struct') return structWriter(type, children, builder);
  if (type.kind === 'map') return mapWriter(column, builder);
  if (type.kind === 'array') return arrayWriter(offsets, builder, variantWriter(children[0], builder));
  const write = scalarWriter(column, builder);
  return (row) => {
    write(row);
    return true;
  };
}

/** Writes the rows of a column whose type a variant can hold. A null becomes the variant's own null. */
export function variantWriter(column: Column, builder: VariantBuilder): WriteVariant {
  const write = presentWriter(column, builder);
  return (row) => {
    if (isValid(column, row)) return write(row);
    builder.primitive(Tag.Null);
    return true;
  };
}
