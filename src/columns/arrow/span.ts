// Checked access to Arrow's buffers. Nothing past this file needs to distrust a length or an offset.

import { SchemacastError } from '../../errors/error.js';
import { columnTooLarge } from '../../errors/limits.js';
import { numberOfWords } from '../../scalars/numbers/small-words.js';
import { type Bitmap, getBit, newBitmap, sliceBits } from '../bitmap.js';
import { bytesOf } from '../column.js';
import type { ArrowArray, Span } from './model.js';

/** The most rows, items or bytes that 32-bit offsets reach, with room to round up to a whole byte of bits. */
const MOST_POSITIONS = 2 ** 31 - 8;
const NO_BYTES = new Uint8Array(0);

export function damagedArrow(fault: string, cause?: unknown): SchemacastError {
  const message = `The Arrow data is damaged: ${fault}. Copy or write it again.`;
  return new SchemacastError('INVALID_ARROW_DATA', message, { cause });
}

export function requireAddressable(count: number): void {
  if (count > MOST_POSITIONS) throw columnTooLarge();
}

/** Rows of an array. Its null count can be stale, so only the bitmap is believed. */
export function spanOf(data: ArrowArray | undefined, start: number, length: number): Span {
  if (data === undefined || start + length > data.length) throw damagedArrow('an array is shorter than its parent');
  const { nullBitmap, offset } = data;
  if (!nullBitmap?.length || length === 0) return { data, start, length, validity: null };
  if (nullBitmap.length * 8 < offset + start + length) throw damagedArrow('a null bitmap is too short');
  return { data, start, length, validity: sliceBits(nullBitmap, offset + start, length) };
}

export function holdsValue({ validity }: Span, row: number): boolean {
  return validity === null || getBit(validity, row);
}

/** apache-arrow may leave out the room for nulls at the end of a buffer. */
function requireNullFrom(span: Span, first: number): void {
  for (let row = Math.max(first, 0); row < span.length; row++)
    if (holdsValue(span, row)) throw damagedArrow('a buffer is too short for its rows');
}

const bytesIn = (buffer: ArrayBufferView | null | undefined): Uint8Array => (buffer ? bytesOf(buffer) : NO_BYTES);

function padded(bytes: Uint8Array, length: number): Uint8Array {
  const copy = new Uint8Array(length);
  copy.set(bytes);
  return copy;
}

/** The span's values of `width` bytes each, aligned for a typed array. They are copied only where they must be. */
export function fixedValues(span: Span, width: number, buffer = span.data.values): Uint8Array {
  const { start, length } = span;
  const bytes = bytesIn(buffer).subarray(start * width, (start + length) * width);
  const isWhole = bytes.length === length * width;
  if (!isWhole) requireNullFrom(span, Math.floor(bytes.length / width));
  return isWhole && bytes.byteOffset % Math.min(width & -width || 1, 8) === 0 ? bytes : padded(bytes, length * width);
}

/** The span's values as 32-bit words, lowest first. */
export function wordsOf(span: Span, width: number, buffer = span.data.values): Int32Array {
  const bytes = fixedValues(span, width, buffer);
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

export function bitValues(span: Span): Bitmap {
  const [bits, first] = [bytesIn(span.data.values), span.data.offset + span.start];
  const held = bits.length * 8 - first;
  if (held >= span.length) return sliceBits(bits, first, span.length);
  requireNullFrom(span, held);
  return held > 0 ? padded(sliceBits(bits, first, held), (span.length + 7) >> 3) : newBitmap(span.length);
}

/** The signed 64-bit number at `index` of `words`, rounded beyond 2^53. */
export function numberAt(words: Int32Array, index: number): number {
  return numberOfWords(words, 2 * index);
}

export function bigintAt(words: Int32Array, index: number): bigint {
  return (BigInt(words[2 * index + 1]) << 32n) + BigInt(words[2 * index] >>> 0);
}

function inOrder(offsets: Int32Array): boolean {
  for (let at = 1; at < offsets.length; at++) if (offsets[at] < offsets[at - 1]) return false;
  return true;
}

/** The span's offsets of `width` bytes, moved to start at 0, and the range that they cover among `limit` items. */
export function offsetsOf(span: Span, width: number, limit: number): { offsets: Int32Array; from: number; to: number } {
  const { data, start, length } = span;
  // The offsets of nulls at the end may be missing, or be mere padding.
  let held = length + 1;
  while (held > 1 && !holdsValue(span, held - 2)) held--;
  if (held === 1) return { offsets: new Int32Array(length + 1), from: 0, to: 0 };

  const words = wordsOf({ data, start, length: held, validity: null }, width, data.valueOffsets);
  const [from, to] = width === 4 ? [words[0], words[held - 1]] : [numberAt(words, 0), numberAt(words, held - 1)];
  if (from < 0 || to < from || to > limit) throw damagedArrow('an offset lies outside its buffer');
  requireAddressable(to - from);
  let offsets = words;
  if (width !== 4 || from !== 0 || held <= length) {
    offsets = new Int32Array(length + 1).fill(to - from, held);
    for (let at = 0; at < held; at++) {
      const offset = width === 4 ? words[at] : numberAt(words, at);
      offsets[at] = offset < from || offset > to ? -1 : offset - from;
    }
  }
  if (!inOrder(offsets)) throw damagedArrow('its offsets are out of order');
  return { offsets, from, to };
}
