// The `unique` rule. Any thread can encode a batch's keys; only one that sees the batches in order can say which repeat.

import { andBits, type Bitmap, getBit, setBit } from '../../columns/bitmap.js';
import { bytesOf, type Column, hasOffsets, widthOf } from '../../columns/column.js';
import { columnTooLarge } from '../../errors/limits.js';
import { comparableBytes, numbersOf } from '../../expressions/compare.js';
import { evaluate, type Rows, referenced, rowsThatAre } from '../../expressions/evaluate.js';
import { isFloating } from '../../types/traits.js';
import type { RowCheck } from '../run/program.js';
import { recordBreaches, recordInvalid, soundRows } from './enforce.js';
import type { EncodedKeys } from './key-set.js';
import type { KeyRule, Rules } from './rule.js';

/** For each key of a plan, the rows that repeat an earlier one, or null if none does. */
export type Repeats = readonly (Bitmap | null)[];
export type FindRepeats = (keys: readonly EncodedKeys[]) => Repeats;

/** One column of a key, as bytes that are equal just where the values are. */
interface Part {
  readonly data: Uint8Array;
  /** For values that vary in length. */
  readonly offsets?: Int32Array;
  /** The bytes that a value takes in the key, beside any of varying length; and those that it takes in `data`. */
  readonly width: number;
  readonly stride: number;
}

const WORD_PAIR = 8;
const LENGTH_BYTES = 4;
/** A decimal of so many digits is told by its lower half. */
const DIGITS_IN_A_LONG = 18;

function partOf(column: Column): Part {
  const { type, length } = column;
  const stride = widthOf(type);
  if (hasOffsets(type)) {
    const { data, offsets } = comparableBytes(column);
    return { data, offsets, width: LENGTH_BYTES, stride: 0 };
  }
  if (stride === 0)
    return { data: Uint8Array.from({ length }, (_, row) => Number(getBit(column.data, row))), width: 1, stride: 1 };
  // The two zeros are one value, and so are all NaNs.
  if (isFloating(type))
    return {
      data: bytesOf(numbersOf(column).map((value) => (Number.isNaN(value) ? Number.NaN : value + 0))),
      width: stride,
      stride,
    };
  return {
    data: column.data,
    width: type.kind === 'decimal' && type.precision <= DIGITS_IN_A_LONG ? WORD_PAIR : stride,
    stride,
  };
}

/** Writes each row's part at its cursor, and moves that on. A length goes first, so that parts do not run together. */
function append({ data, offsets, width, stride }: Part, target: Uint8Array, cursors: Int32Array): void {
  for (let row = 0; row < cursors.length; row++) {
    const start = offsets ? offsets[row] : row * stride;
    const end = offsets ? offsets[row + 1] : start + width;
    let to = cursors[row];
    if (offsets) for (let byte = 0; byte < LENGTH_BYTES; byte++) target[to++] = (end - start) >>> (8 * byte);
    for (let from = start; from < end; from++) target[to++] = data[from];
    cursors[row] = to;
  }
}

function joined(parts: readonly Part[], length: number): Pick<EncodedKeys, 'data' | 'offsets'> {
  const [first] = parts;
  if (parts.length === 1 && (first.offsets || first.stride === WORD_PAIR))
    return { data: first.data, offsets: first.offsets };
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  const varying = parts.flatMap(({ offsets }) => (offsets ? [offsets] : []));
  const isShort = varying.length === 0 && width <= WORD_PAIR;
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row <= length; row++) {
    let start = row * (isShort ? WORD_PAIR : width);
    for (const part of varying) start += part[row];
    if (start >= 2 ** 31) throw columnTooLarge();
    offsets[row] = start;
  }
  const [data, cursors] = [new Uint8Array(offsets[length]), offsets.slice(0, length)];
  for (const part of parts) append(part, data, cursors);
  return isShort ? { data } : { data, offsets };
}

/** The rows that a key's `where` admits. One for which it fails is compared, since it may belong. */
function admitted({ where }: KeyRule, rows: Rows): Bitmap | null {
  if (!where) return null;
  const { column, failures } = evaluate(where, rows);
  const admits = new Uint8Array(rowsThatAre(true, column));
  for (const [row, failure] of failures?.entries() ?? []) if (failure !== 0) setBit(admits, row);
  return admits;
}

function encodeKeys(key: KeyRule, rows: Rows, sound: Bitmap | null): EncodedKeys {
  const { length } = rows;
  const columns = key.parts.map((part) => referenced(part, rows));
  const masks = [admitted(key, rows), ...columns.map(({ validity }) => validity)];
  const compared = masks.reduce((left, right) => andBits(left, right, length), sound);
  return { length, compared, ...joined(columns.map(partOf), length) };
}

/** The check of a plan's keys. It runs last, since a row that anything else sets aside claims no key. */
export function keyChecks({ keys }: Rules, findRepeats: FindRepeats): RowCheck[] {
  const check: RowCheck = (converted, level) => {
    const sound = soundRows(level);
    const repeats = findRepeats(keys.map((key) => encodeKeys(key, converted, sound)));
    for (const [nth, key] of keys.entries()) {
      const rows = repeats[nth];
      if (rows && recordBreaches(key, rows, converted, level) && key.column !== undefined)
        recordInvalid(key.column, key.outcome, rows, level);
    }
  };
  return keys.length > 0 ? [check] : [];
}
