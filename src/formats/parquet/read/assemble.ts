// Puts the rows of leaves together again as Arrow arrays.

import { type ArrowArray, type ArrowType, TypeId } from '../../../columns/arrow/model.js';
import { requireAddressable } from '../../../columns/arrow/span.js';
import { type Bitmap, getBit, newBitmap, setBit } from '../../../columns/bitmap.js';
import { bytesOf } from '../../../columns/column.js';
import { viewOf } from '../../../scalars/bytes.js';
import { damagedParquet } from '../faults.js';
import { copyRun, fixedValues, type Values, varyingValues, wordsIn } from '../values.js';
import type { LeafRows } from './leaf-reader.js';
import type { SchemaNode } from './schema.js';

const disagreeing = (): Error => damagedParquet('the columns of a nested field disagree');

interface Shape {
  readonly length: number;
  readonly nullBitmap: Bitmap | null;
  /** For a list or a map. */
  readonly valueOffsets?: Int32Array;
}

/** Bytes of 0 and 1 as bits. One multiplication gathers four of them. */
function packFlags(flags: Uint8Array, count: number): Bitmap {
  const [bits, view] = [newBitmap(count), viewOf(flags)];
  let at = 0;
  for (; at + 8 <= count; at += 8) {
    const low = Math.imul(view.getInt32(at, true), 0x10204080) >>> 28;
    bits[at >> 3] = low | ((Math.imul(view.getInt32(at + 4, true), 0x10204080) >>> 28) << 4);
  }
  for (; at < count; at++) bits[at >> 3] |= flags[at] << (at & 7);
  return bits;
}

/** How many values a field has in these entries, which of them are null, and where the items of each begin. */
function shapeOf({ field, slots, definition, children, leaves }: SchemaNode, rows: LeafRows): Shape {
  const { count, definitions, repetitions } = rows;
  if (!definitions && !repetitions) return { length: count, nullBitmap: null };
  if (definitions && !repetitions && definition === 1 && leaves[0].maxDefinition === 1)
    return { length: count, nullBitmap: rows.values.count === count ? null : packFlags(definitions, count) };
  const items = field.type.typeId === TypeId.Struct ? undefined : children[0]?.slots;
  const nullBitmap = newBitmap(count);
  const offsets = new Int32Array(items ? count + 1 : 0);
  let [length, present, itemCount] = [0, 0, 0];
  for (let entry = 0; entry < count; entry++) {
    const defined = definitions ? definitions[entry] : 255;
    const repeated = repetitions ? repetitions[entry] : 0;
    if (repeated <= slots.maxRepetition && defined >= slots.leastDefinition) {
      if (items) offsets[length] = itemCount;
      if (defined >= definition) {
        setBit(nullBitmap, length);
        present++;
      }
      length++;
    }
    if (items && repeated <= items.maxRepetition && defined >= items.leastDefinition) itemCount++;
  }
  const shape = { length, nullBitmap: present === length ? null : nullBitmap };
  if (!items) return shape;
  if (offsets[0] !== 0) throw disagreeing();
  offsets[length] = itemCount;
  return { ...shape, valueOffsets: offsets.subarray(0, length + 1) };
}

/** `size` is one word or two. */
function spreadWords(words: Int32Array, size: number, validity: Bitmap, length: number): Int32Array {
  const spaced = new Int32Array(length * size);
  const high = size - 1;
  for (let row = 0, from = 0, to = 0; row < length; row++, to += size) {
    if ((validity[row >> 3] & (1 << (row & 7))) === 0) continue;
    spaced[to] = words[from];
    spaced[to + high] = words[from + high];
    from += size;
  }
  return spaced;
}

/** The values with room made for the nulls among them. */
function spread(values: Values, validity: Bitmap, length: number): Values {
  const { width, data } = values;
  if (width === 0) {
    const offsets = new Int32Array(length + 1);
    for (let row = 0, value = 0; row < length; row++)
      offsets[row + 1] = values.offsets[getBit(validity, row) ? ++value : value];
    return varyingValues(data, offsets);
  }
  requireAddressable(length * width);
  if (width === 4 || width === 8)
    return fixedValues(bytesOf(spreadWords(wordsIn(values), width >> 2, validity, length)), width);
  const spaced = new Uint8Array(length * width);
  const [source, target] = [viewOf(data), viewOf(spaced)];
  for (let row = 0, from = 0; row < length; row++) {
    if (!getBit(validity, row)) continue;
    copyRun(source, from, target, row * width, width);
    from += width;
  }
  return fixedValues(spaced, width);
}

/** Decimals with their highest byte first, as `size` bytes each with the lowest first. */
function littleEndian({ count, width, data, offsets }: Values, size: number): Uint8Array {
  const units = new Uint8Array(count * size);
  for (let row = 0; row < count; row++) {
    const start = width > 0 ? row * width : offsets[row];
    const end = width > 0 ? start + width : offsets[row + 1];
    const sign = start < end && data[start] >= 0x80 ? 0xff : 0;
    for (let place = 0; place < size; place++)
      units[row * size + place] = place < end - start ? data[end - 1 - place] : sign;
    const isCut =
      end - start > size &&
      (data.subarray(start, end - size).some((byte) => byte !== sign) || (data[end - size] ^ sign) >= 0x80);
    if (isCut) throw damagedParquet('a decimal has more digits than its type');
  }
  return units;
}

/** Parquet keeps integers of 8 and 16 bits in 32. */
function narrowed(words: Int32Array, bits: number, isSigned: boolean | undefined): ArrayBufferView {
  // Some writers extend the sign of unsigned values, so those may be negative too.
  const [least, limit] = [-(2 ** (bits - 1)), 2 ** (isSigned ? bits - 1 : bits)];
  for (let at = 0; at < words.length; at++)
    if (words[at] < least || words[at] >= limit) throw damagedParquet(`an integer has more than its ${bits} bits`);
  return bits === 8 ? new Int8Array(words) : new Int16Array(words);
}

function buffersOf({ typeId, bitWidth = 0, isSigned }: ArrowType, values: Values): Partial<ArrowArray> {
  const { count, data, offsets } = values;
  if (typeId === TypeId.Decimal && bitWidth > 64) return { values: littleEndian(values, bitWidth / 8) };
  if (typeId === TypeId.Int && bitWidth < 32) return { values: narrowed(wordsIn(values), bitWidth, isSigned) };
  if (typeId !== TypeId.Bool) return { values: data, valueOffsets: offsets };
  return { values: packFlags(data, count) };
}

/** The array of a field, from the same rows of each leaf, by the leaf's index. */
export function assemble(node: SchemaNode, rowsByLeaf: ReadonlyMap<number, LeafRows>): ArrowArray {
  const rows = rowsByLeaf.get(node.leaves[0].index) as LeafRows;
  const shape = shapeOf(node, rows);
  const { length, nullBitmap, valueOffsets } = shape;
  const children = node.children.map((child) => assemble(child, rowsByLeaf));
  if (children.some((child) => child.length !== (valueOffsets ? valueOffsets[length] : length))) throw disagreeing();
  if (children.length > 0) return { ...shape, offset: 0, children };
  const values = nullBitmap ? spread(rows.values, nullBitmap, length) : rows.values;
  return { ...shape, offset: 0, children, ...buffersOf(node.field.type, values) };
}
