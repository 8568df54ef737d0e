// The values of a page, in each of Parquet's encodings but that by dictionary.

import { requireAddressable } from '../../../columns/arrow/span.js';
import { bytesOf } from '../../../columns/column.js';
import { viewOf } from '../../../scalars/bytes.js';
import { unsupportedParquet } from '../faults.js';
import { Encoding, Physical } from '../ids.js';
import { copyRun, fixedValues, type Values, varyingValues } from '../values.js';
import { badPage, readDeltas, readHybrid } from './bits.js';
import type { LeafLayout } from './schema.js';

function plainVarying(bytes: Uint8Array, count: number): Values {
  if (4 * count > bytes.length) throw badPage();
  const [data, offsets] = [new Uint8Array(bytes.length - 4 * count), new Int32Array(count + 1)];
  const [source, target] = [viewOf(bytes), viewOf(data)];
  for (let at = 0, from = 0, to = 0; at < count; at++) {
    const length = source.getInt32(from, true);
    if (length < 0 || length > data.length - to) throw badPage();
    copyRun(source, from + 4, target, to, length);
    from += 4 + length;
    to += length;
    offsets[at + 1] = to;
  }
  return varyingValues(data, offsets);
}

function plain(bytes: Uint8Array, count: number, { physical, width }: LeafLayout): Values {
  if (width === 0) return plainVarying(bytes, count);
  const isBits = physical === Physical.Boolean;
  if (bytes.length < (isBits ? count / 8 : count * width)) throw badPage();
  if (!isBits) return fixedValues(bytes.subarray(0, count * width), width);
  const flags = new Uint8Array(count);
  for (let at = 0; at < count; at++) flags[at] = (bytes[at >> 3] >> (at & 7)) & 1;
  return fixedValues(flags, 1);
}

/** The first byte of every value, then the second of every value, and so on. */
function streamSplit(bytes: Uint8Array, count: number, width: number): Values {
  if (bytes.length !== count * width) throw badPage();
  const data = new Uint8Array(bytes.length);
  for (let place = 0, from = 0; place < width; place++)
    for (let to = place; to < data.length; to += width) data[to] = bytes[from++];
  return fixedValues(data, width);
}

/** All the lengths, then all the bytes. */
function deltaLengths(bytes: Uint8Array, count: number): Values {
  const { words: lengths, end } = readDeltas(bytes, count, 1);
  const [data, offsets] = [bytes.subarray(end), new Int32Array(count + 1)];
  for (let at = 0; at < count; at++) {
    if (lengths[at] < 0 || lengths[at] > data.length - offsets[at]) throw badPage();
    offsets[at + 1] = offsets[at] + lengths[at];
  }
  return varyingValues(data, offsets);
}

/** How much of each value is the start of the one before it, then the rest of each. */
function deltaStrings(bytes: Uint8Array, count: number, width: number): Values {
  const { words: shared, end } = readDeltas(bytes, count, 1);
  const rests = deltaLengths(bytes.subarray(end), count);
  const offsets = new Int32Array(count + 1);
  for (let at = 0, previous = 0; at < count; at++) {
    if (shared[at] < 0 || shared[at] > previous) throw badPage();
    previous = shared[at] + rests.offsets[at + 1] - rests.offsets[at];
    if (width > 0 && previous !== width) throw badPage();
    requireAddressable(offsets[at] + previous);
    offsets[at + 1] = offsets[at] + previous;
  }
  const data = new Uint8Array(offsets[count]);
  const [source, target] = [viewOf(rests.data), viewOf(data)];
  for (let at = 0; at < count; at++) {
    if (at > 0) copyRun(target, offsets[at - 1], target, offsets[at], shared[at]);
    copyRun(source, rests.offsets[at], target, offsets[at] + shared[at], rests.offsets[at + 1] - rests.offsets[at]);
  }
  return width > 0 ? fixedValues(data, width) : varyingValues(data, offsets);
}

/** `count` values. They may be a view of `bytes`, and then are not aligned. */
export function decodeValues(bytes: Uint8Array, count: number, encoding: number | undefined, leaf: LeafLayout): Values {
  const { physical, width } = leaf;
  if (encoding === Encoding.Plain || count === 0) return plain(bytes, count, leaf);
  if (encoding === Encoding.Rle && physical === Physical.Boolean) {
    const flags = new Uint8Array(count);
    readHybrid(bytes.subarray(4), 1, flags);
    return fixedValues(flags, 1);
  }
  if (encoding === Encoding.DeltaBinaryPacked && (physical === Physical.Int32 || physical === Physical.Int64))
    return fixedValues(bytesOf(readDeltas(bytes, count, width >> 2).words), width);
  if (encoding === Encoding.DeltaLengths && width === 0) return deltaLengths(bytes, count);
  if (encoding === Encoding.DeltaStrings && (width === 0 || physical === Physical.FixedBytes))
    return deltaStrings(bytes, count, width);
  if (encoding === Encoding.StreamSplit && width > 0) return streamSplit(bytes, count, width);
  throw unsupportedParquet(`has a page in encoding number ${encoding}`, 'Write it again with the default encodings.');
}
