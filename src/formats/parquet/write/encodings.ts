// A column's values in Parquet's physical types, and the two encodings that we write: plain, and the hybrid of
// run lengths and packed bits.

import type { Bitmap } from '../../../columns/bitmap.js';
import { getBit } from '../../../columns/bitmap.js';
import { bytesOf, type Column, int8s, int16s, int32s, int64s } from '../../../columns/column.js';
import type { ByteSink } from '../../../scalars/byte-sink.js';
import { viewOf } from '../../../scalars/bytes.js';
import { Physical } from '../ids.js';
import { writeUnsigned } from '../thrift.js';
import { byteCount, copyRun, fixedValues, pickValues, type Values, varyingValues, wordsIn } from '../values.js';
import type { Stored } from './schema.js';

/** The lowest `size` words of each decimal. */
function narrowed(words: Int32Array, size: number): Values {
  const kept = new Int32Array((words.length >> 2) * size);
  for (let from = 0, to = 0; from < words.length; from += 4) {
    kept[to++] = words[from];
    if (size === 2) kept[to++] = words[from + 1];
  }
  return fixedValues(bytesOf(kept), 4 * size);
}

/** The lowest `width` bytes of each decimal, highest first. */
function bigEndian({ data, length }: Column, width: number): Values {
  const bytes = new Uint8Array(length * width);
  for (let row = 0, to = 0; row < length; row++)
    for (let at = width - 1; at >= 0; at--) bytes[to++] = data[16 * row + at];
  return fixedValues(bytes, width);
}

function everyValue(column: Column, { physical, length }: Stored): Values {
  const { type, data, offsets } = column;
  if (physical === Physical.Bytes) return varyingValues(data, offsets);
  if (physical === Physical.Boolean) return unpackBits(column);
  const width = physical === Physical.Int32 || physical === Physical.Float ? 4 : 8;
  if (type.kind === 'decimal') return length ? bigEndian(column, length) : narrowed(int32s(column), width >> 2);
  if (type.kind === 'time' && type.precision <= 6)
    return fixedValues(bytesOf(int64s(column).map((nanos) => nanos / 1000n)), 8);
  if (type.kind === 'byte' || type.kind === 'short')
    return fixedValues(bytesOf(new Int32Array(type.kind === 'byte' ? int8s(column) : int16s(column))), 4);
  return fixedValues(data.subarray(0, column.length * width), width);
}

/** A thread writes one column at a time, and fresh memory for each would cost as much as filling it. */
let scratch = new Int32Array(0);

function scratchOf(length: number): Int32Array {
  if (scratch.length < length) scratch = new Int32Array(length + (length >> 2));
  return scratch;
}

/** The items of `size` words, one or two, whose bit is set. Each is written, and kept only if the position moves on. */
function compactWords(words: Int32Array, size: number, present: Bitmap, count: number): Int32Array {
  const kept = scratchOf(words.length + size);
  const high = size - 1;
  let to = 0;
  for (let row = 0, from = 0; row < count; row++, from += size) {
    kept[to] = words[from];
    kept[to + high] = words[from + high];
    to += ((present[row >> 3] >> (row & 7)) & 1) * size;
  }
  return kept.subarray(0, to);
}

/** The offsets of the values whose bit is set, or nothing if a null has bytes of its own. */
function compactOffsets(offsets: Int32Array, present: Bitmap, count: number): Int32Array | undefined {
  const kept = scratchOf(count + 1);
  kept[0] = offsets[0];
  let to = 1;
  for (let row = 0; row < count; row++) {
    if (getBit(present, row)) kept[to++] = offsets[row + 1];
    else if (offsets[row + 1] !== offsets[row]) return undefined;
  }
  return kept.subarray(0, to);
}

/** The values of a column that are not null. They are good until the next column's are asked for. */
export function physicalValues(column: Column, stored: Stored): Values {
  const { validity, length } = column;
  const values = everyValue(column, stored);
  if (validity === null) return values;
  const { width, data } = values;
  if (width === 4 || width === 8)
    return fixedValues(bytesOf(compactWords(wordsIn(values), width >> 2, validity, length)), width);
  const offsets = width === 0 && compactOffsets(values.offsets, validity, length);
  if (offsets) return varyingValues(data, offsets);
  const rows = scratchOf(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (getBit(validity, row)) rows[count++] = row;
  return pickValues(values, rows.subarray(0, count));
}

function unpackBits({ data, length }: Column): Values {
  const flags = new Uint8Array(length);
  for (let row = 0; row < length; row++) flags[row] = (data[row >> 3] >> (row & 7)) & 1;
  return fixedValues(flags, 1);
}

/** Packs `width` bits of each number, lowest first, and pads with zeros to a multiple of eight numbers. */
function packBits(sink: ByteSink, numbers: Uint8Array | Int32Array, start: number, end: number, width: number): void {
  const size = ((end - start + 7) >> 3) * width;
  const bytes = sink.reserve(size);
  const last = sink.length + size;
  let [to, pending, held] = [sink.length, 0, 0];
  for (let at = start; at < end; at++) {
    pending |= numbers[at] << held;
    for (held += width; held >= 8; held -= 8) {
      bytes[to++] = pending;
      pending >>>= 8;
    }
  }
  for (; to < last; pending = 0) bytes[to++] = pending;
  sink.length = last;
}

export function writePlain(sink: ByteSink, values: Values, physical: number): void {
  const { count, width, data, offsets } = values;
  if (physical === Physical.Boolean) packBits(sink, data, 0, count, 1);
  else if (width > 0) sink.copy(data);
  else {
    const [source, target] = [viewOf(data), sink.reserveView(byteCount(values) + 4 * count)];
    let to = sink.length;
    for (let at = 0; at < count; at++) {
      const length = offsets[at + 1] - offsets[at];
      target.setInt32(to, length, true);
      copyRun(source, offsets[at], target, to + 4, length);
      to += 4 + length;
    }
    sink.length = to;
  }
}

export function writeRun(sink: ByteSink, value: number, count: number, width: number): void {
  writeUnsigned(sink, 2 * count);
  for (let shift = 0; shift < width; shift += 8) sink.byte(value >> shift);
}

/** A shorter run saves less than its header and the next one cost. */
const SHORTEST_RUN = 16;
/** Some readers take the header of packed groups to be one byte. */
const MOST_PACKED = 63 * 8;

/** Numbers of up to 24 bits. Packed groups hold eight each, so a run is looked for only where one would start. */
export function writeHybrid(sink: ByteSink, numbers: Uint8Array | Int32Array, width: number): void {
  const { length } = numbers;
  let packedFrom = 0;
  const packUpTo = (end: number): void => {
    for (; packedFrom < end; packedFrom += MOST_PACKED) {
      const last = Math.min(end, packedFrom + MOST_PACKED);
      sink.byte((((last - packedFrom + 7) >> 3) << 1) | 1);
      packBits(sink, numbers, packedFrom, last, width);
    }
  };
  for (let at = 0; at < length; ) {
    let end = at + 1;
    while (end < length && numbers[end] === numbers[at]) end++;
    if (end - at < SHORTEST_RUN) {
      at += 8;
      continue;
    }
    packUpTo(at);
    writeRun(sink, numbers[at], end - at, width);
    packedFrom = end;
    at = end;
  }
  packUpTo(length);
}

/** Levels of one bit are packed as a bitmap is, so they are copied. Bytes that are all set become runs. */
export function writeBitmap(sink: ByteSink, bits: Bitmap, count: number): void {
  const [whole, size] = [count >> 3, (count + 7) >> 3];
  for (let at = 0; at < size; ) {
    let end = at;
    while (end < whole && bits[end] === 0xff) end++;
    if (8 * (end - at) >= MOST_PACKED / 4) writeRun(sink, 1, 8 * (end - at), 1);
    else {
      end = Math.min(size, at + MOST_PACKED / 8);
      sink.byte(((end - at) << 1) | 1);
      sink.copy(bits, at, end);
    }
    at = end;
  }
}
