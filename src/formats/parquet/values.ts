// The values of a column chunk as Parquet has them: side by side, with no room for nulls.

import { requireAddressable } from '../../columns/arrow/span.js';
import { viewOf } from '../../scalars/bytes.js';

export interface Values {
  readonly count: number;
  /** Bytes a value, or 0 where they vary in length. A boolean takes a byte. */
  readonly width: number;
  /** Aligned for a typed array of `width` bytes an item. */
  readonly data: Uint8Array;
  /** Where values vary in length: `count + 1` positions in `data`. The first need not be 0. */
  readonly offsets: Int32Array;
}

const NO_OFFSETS = new Int32Array(0);
/** Up to this length a loop copies faster than a view can be made. */
const LONGEST_LOOPED = 64;

export function fixedValues(data: Uint8Array, width: number): Values {
  return { count: data.length / width, width, data, offsets: NO_OFFSETS };
}

export function varyingValues(data: Uint8Array, offsets: Int32Array): Values {
  return { count: offsets.length - 1, width: 0, data, offsets };
}

export const wordsIn = ({ data }: Values): Int32Array => new Int32Array(data.buffer, data.byteOffset, data.length >> 2);

export function byteCount({ count, width, offsets }: Values): number {
  return width > 0 ? count * width : offsets[count] - offsets[0];
}

/** Some of the values, without a copy. */
export function sliceValues({ width, data, offsets }: Values, start: number, end: number): Values {
  return width > 0
    ? fixedValues(data.subarray(start * width, end * width), width)
    : varyingValues(data, offsets.subarray(start, end + 1));
}

export function copyRun(source: DataView, from: number, target: DataView, to: number, length: number): void {
  if (length > LONGEST_LOOPED) {
    const bytes = new Uint8Array(source.buffer, source.byteOffset + from, length);
    new Uint8Array(target.buffer, target.byteOffset + to, length).set(bytes);
    return;
  }
  if (length < 4) {
    for (let at = 0; at < length; at++) target.setUint8(to + at, source.getUint8(from + at));
    return;
  }
  // The last word may overlap the one before it.
  const last = length - 4;
  for (let at = 0; at < last; at += 4) target.setInt32(to + at, source.getInt32(from + at, true), true);
  target.setInt32(to + last, source.getInt32(from + last, true), true);
}

function pickWords(source: Int32Array, size: number, indices: Int32Array): Int32Array {
  const picked = new Int32Array(indices.length * size);
  if (size === 1) for (let at = 0; at < indices.length; at++) picked[at] = source[indices[at]];
  else
    for (let at = 0, to = 0; at < indices.length; at++)
      for (let from = indices[at] * size, end = from + size; from < end; ) picked[to++] = source[from++];
  return picked;
}

function pickVarying({ data, offsets }: Values, indices: Int32Array): Values {
  const ends = new Int32Array(indices.length + 1);
  let total = 0;
  for (let at = 0; at < indices.length; at++) {
    total += offsets[indices[at] + 1] - offsets[indices[at]];
    ends[at + 1] = total;
  }
  requireAddressable(total);
  const picked = new Uint8Array(total);
  const [source, target] = [viewOf(data), viewOf(picked)];
  for (let at = 0; at < indices.length; at++)
    copyRun(source, offsets[indices[at]], target, ends[at], ends[at + 1] - ends[at]);
  return varyingValues(picked, ends);
}

/** The values at the given positions, which must exist. */
export function pickValues(values: Values, indices: Int32Array): Values {
  const { width, data } = values;
  if (width === 0) return pickVarying(values, indices);
  if (width % 4 === 0)
    return fixedValues(new Uint8Array(pickWords(wordsIn(values), width >> 2, indices).buffer), width);
  const picked = new Uint8Array(indices.length * width);
  const [source, target] = [viewOf(data), viewOf(picked)];
  for (let at = 0; at < indices.length; at++) copyRun(source, indices[at] * width, target, at * width, width);
  return fixedValues(picked, width);
}

/** The values of several pieces in buffers of their own, with offsets from 0. */
export function joinValues(pieces: readonly Values[], width: number): Values {
  const size = pieces.reduce((sum, piece) => sum + byteCount(piece), 0);
  requireAddressable(size);
  const data = new Uint8Array(size);
  const offsets = new Int32Array(width > 0 ? 0 : pieces.reduce((sum, { count }) => sum + count, 1));
  let [written, next] = [0, 1];
  for (const piece of pieces) {
    const start = width > 0 ? 0 : piece.offsets[0];
    data.set(piece.data.subarray(start, start + byteCount(piece)), written);
    if (width === 0) shiftOffsets(piece.offsets, written - start, offsets, next);
    written += byteCount(piece);
    next += piece.count;
  }
  return width > 0 ? fixedValues(data, width) : varyingValues(data, offsets);
}

function shiftOffsets(offsets: Int32Array, shift: number, target: Int32Array, to: number): void {
  for (let at = 1; at < offsets.length; at++) target[to + at - 1] = offsets[at] + shift;
}
