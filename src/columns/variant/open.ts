// Opens variants by one level, into a struct, array or map of variants. Casts and plans go on from there as they do
// for any nested column.

import { ByteSink } from '../../scalars/byte-sink.js';
import { VariantBuilder } from '../../scalars/variant/builder.js';
import { Tag, VariantReader } from '../../scalars/variant/reader.js';
import type { NestedType } from '../../types/model.js';
import { STRING } from '../../types/nodes.js';
import { type Bitmap, newBitmap, setBit } from '../bitmap.js';
import { type Column, isValid, makeColumn } from '../column.js';
import { VariantColumnBuilder } from './build.js';

export interface OpenedVariants {
  /** Null where the variant is null, is its own null, or has the wrong shape. */
  readonly column: Column;
  /** The rows that are no object where one is wanted, or no array. Null if there are none. */
  readonly misshapen: Bitmap | null;
}

/** A step into a variant: a key, or an index. */
export type VariantStep = string | number;

const ABSENT = -1;
const encoder = new TextEncoder();

function addValue(target: VariantColumnBuilder, reader: VariantReader, value: number): void {
  if (value === ABSENT) {
    target.addNull();
    return;
  }
  target.builder.copy(reader, value);
  target.add();
}

/** `type` must hold only variants, and a map's keys strings. A struct's fields take the keys of exactly their names. */
export function openVariants(source: Column, type: NestedType): OpenedVariants {
  const { length } = source;
  const reader = new VariantReader(source.data);
  const builder = new VariantBuilder();
  const names = type.kind === 'struct' ? type.fields.map(({ name }) => encoder.encode(name)) : undefined;
  const values = Array.from({ length: names?.length ?? 1 }, () => new VariantColumnBuilder(builder));
  const [keys, keyOffsets] = [new ByteSink(), [0]];
  const [validity, offsets] = [newBitmap(length), new Int32Array(length + 1)];
  let misshapen: Bitmap | null = null;
  for (let row = 0; row < length; row++) {
    const value = isValid(source, row) ? reader.open(source.offsets[row]) : ABSENT;
    const tag = value === ABSENT ? Tag.Null : reader.tag(value);
    const fits = tag === (type.kind === 'array' ? Tag.Array : Tag.Object);
    if (fits) setBit(validity, row);
    else if (tag !== Tag.Null) {
      misshapen ??= newBitmap(length);
      setBit(misshapen, row);
    }
    if (names) {
      for (let nth = 0; nth < names.length; nth++)
        addValue(values[nth], reader, fits ? reader.member(value, names[nth]) : ABSENT);
      continue;
    }
    for (let nth = 0, count = fits ? reader.count(value) : 0; nth < count; nth++) {
      addValue(values[0], reader, reader.item(value, nth));
      if (type.kind !== 'map') continue;
      const id = reader.keyId(value, nth);
      keys.copy(reader.bytes, reader.keyStart(id), reader.keyStart(id + 1));
      keyOffsets.push(keys.length);
    }
    offsets[row + 1] = values[0].length;
  }
  const children = values.map((child) => child.column());
  if (type.kind === 'map')
    children.unshift(
      makeColumn(STRING, offsets[length], { offsets: new Int32Array(keyOffsets), data: keys.written() }),
    );
  return { column: makeColumn(type, length, { validity, offsets: names ? undefined : offsets, children }), misshapen };
}

/** The variants that lie at the end of a path, and null where there is none. */
export function variantsAt(source: Column, path: readonly VariantStep[]): Column {
  const reader = new VariantReader(source.data);
  const found = new VariantColumnBuilder();
  const steps = path.map((step) => (typeof step === 'string' ? encoder.encode(step) : step));
  for (let row = 0; row < source.length; row++) {
    let value = isValid(source, row) ? reader.open(source.offsets[row]) : ABSENT;
    for (const step of steps) {
      const tag = value === ABSENT ? Tag.Null : reader.tag(value);
      if (typeof step !== 'number') value = tag === Tag.Object ? reader.member(value, step) : ABSENT;
      else value = tag === Tag.Array && step < reader.count(value) ? reader.item(value, step) : ABSENT;
    }
    addValue(found, reader, value);
  }
  return found.column();
}

/** Calls `visit` for each member of the objects in a column whose key is none of `names`. */
export function visitOtherMembers(
  source: Column,
  names: readonly string[],
  visit: (row: number, keyId: number, reader: VariantReader, value: number) => void,
): void {
  const reader = new VariantReader(source.data);
  const known = names.map((name) => encoder.encode(name));
  for (let row = 0; row < source.length; row++) {
    const object = isValid(source, row) ? reader.open(source.offsets[row]) : ABSENT;
    if (object === ABSENT || reader.tag(object) !== Tag.Object) continue;
    for (let nth = 0, count = reader.count(object); nth < count; nth++) {
      const id = reader.keyId(object, nth);
      if (!known.some((name) => reader.keyEquals(id, name))) visit(row, id, reader, reader.item(object, nth));
    }
  }
}
