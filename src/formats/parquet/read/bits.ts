// Parquet's encodings of whole numbers in few bits: the hybrid of run lengths and packed bits, and packed deltas.

import { viewOf } from '../../../scalars/bytes.js';
import { damagedParquet } from '../faults.js';
import { ThriftReader } from '../thrift.js';

export const badPage = (): Error => damagedParquet('a page cannot be decoded');

/** Up to 32 bits, lowest first, from bit `bit` after byte `start`. */
function bitsAt(bytes: Uint8Array, start: number, bit: number, width: number): number {
  const at = start + (bit >>> 3);
  const shift = bit & 7;
  const word = (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> shift;
  const whole = shift + width > 32 ? word | (bytes[at + 4] << (32 - shift)) : word;
  return width === 32 ? whole | 0 : whole & ~(-1 << width);
}

function unpack(
  bytes: Uint8Array,
  start: number,
  width: number,
  numbers: Uint8Array | Int32Array,
  from: number,
  to: number,
): void {
  if (width > 24) {
    for (let at = from; at < to; at++) numbers[at] = bitsAt(bytes, start, (at - from) * width, width);
    return;
  }
  const mask = (1 << width) - 1;
  for (let at = from, next = start, pending = 0, held = 0; at < to; at++) {
    for (; held < width; held += 8) pending |= bytes[next++] << held;
    numbers[at] = pending & mask;
    pending >>>= width;
    held -= width;
  }
}

/** Bits as bytes of 0 and 1. One multiplication spreads four of them. */
function unpackFlags(bytes: Uint8Array, start: number, flags: DataView, from: number, to: number): void {
  let at = from;
  let next = start;
  for (; at + 8 <= to; at += 8, next++) {
    flags.setInt32(at, Math.imul(bytes[next] & 15, 0x00204081) & 0x01010101, true);
    flags.setInt32(at + 4, Math.imul(bytes[next] >> 4, 0x00204081) & 0x01010101, true);
  }
  for (let bit = 0; at < to; at++, bit++) flags.setUint8(at, (bytes[next] >> bit) & 1);
}

/** Fills `numbers` from runs and packed groups of `width` bits each. */
export function readHybrid(bytes: Uint8Array, width: number, numbers: Uint8Array | Int32Array): void {
  if (!(width <= 32)) throw badPage();
  if (width === 0) return;
  const flags = width === 1 && numbers instanceof Uint8Array && viewOf(numbers);
  const reader = new ThriftReader(bytes);
  for (let filled = 0; filled < numbers.length; ) {
    const header = reader.unsigned();
    const [isPacked, count] = [header % 2 === 1, Math.floor(header / 2)];
    const end = Math.min(numbers.length, filled + (isPacked ? 8 * count : count));
    const start = reader.position;
    // The last group may be cut off after its last number.
    const needed = isPacked ? Math.ceil(((end - filled) * width) / 8) : (width + 7) >> 3;
    if (start + needed > bytes.length) throw badPage();
    if (isPacked && flags) unpackFlags(bytes, start, flags, filled, end);
    else if (isPacked) unpack(bytes, start, width, numbers, filled, end);
    else numbers.fill(bitsAt(bytes, start, 0, width), filled, end);
    reader.position += needed;
    filled = end;
  }
}

/** Whether hybrid-encoded levels start with one run that gives `level` to all `count` of them. */
export function isOneRun(bytes: Uint8Array, level: number, count: number): boolean {
  const reader = new ThriftReader(bytes);
  const header = reader.unsigned();
  return header % 2 === 0 && header >= 2 * count && bytes[reader.position] === level;
}

/** The oldest encoding of levels: packed alone, highest bit first. */
export function readBitPacked(bytes: Uint8Array, width: number, numbers: Uint8Array): void {
  for (let bit = 0; bit < numbers.length * width; bit++) {
    const at = Math.floor(bit / width);
    numbers[at] = (numbers[at] << 1) | ((bytes[bit >> 3] >> (7 - (bit & 7))) & 1);
  }
}

/** A zigzag number of up to 64 bits, as its low and high word. */
function signedWords(bytes: Uint8Array, reader: ThriftReader): [low: number, high: number] {
  const start = reader.position;
  reader.unsigned();
  let zigzag = 0n;
  for (let at = reader.position - 1; at >= start; at--) zigzag = (zigzag << 7n) | BigInt(bytes[at] & 0x7f);
  const value = (zigzag >> 1n) ^ -(zigzag & 1n);
  return [Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n))];
}

/** `count` numbers of `size` words each from DELTA_BINARY_PACKED, and the position at which that ends. */
export function readDeltas(bytes: Uint8Array, count: number, size: number): { words: Int32Array; end: number } {
  const reader = new ThriftReader(bytes);
  const [blockLength, miniblocks, total] = [reader.unsigned(), reader.unsigned(), reader.unsigned()];
  const miniblockLength = blockLength / miniblocks;
  if (total !== count || !(miniblockLength > 0 && miniblockLength % 8 === 0 && blockLength <= 2 ** 24)) throw badPage();
  const words = new Int32Array(count * size);
  let [low, high] = signedWords(bytes, reader);
  words.set([low, high].slice(0, Math.min(size, words.length)));
  for (let filled = 1; filled < count; ) {
    const [leastLow, leastHigh] = signedWords(bytes, reader);
    const widths = reader.position;
    reader.position += miniblocks;
    for (let nth = 0; nth < miniblocks && filled < count; nth++) {
      const [width, start] = [bytes[widths + nth], reader.position];
      const end = Math.min(count, filled + miniblockLength);
      if (!(width <= 64) || start + ((end - filled) * width) / 8 > bytes.length) throw badPage();
      for (let bit = 0; filled < end; filled++, bit += width) {
        const sum = (low >>> 0) + (leastLow >>> 0) + (bitsAt(bytes, start, bit, Math.min(width, 32)) >>> 0);
        low = sum | 0;
        words[filled * size] = low;
        if (size === 1) continue;
        high =
          (high +
            leastHigh +
            (width > 32 ? bitsAt(bytes, start, bit + 32, width - 32) : 0) +
            Math.floor(sum / 2 ** 32)) |
          0;
        words[filled * size + 1] = high;
      }
      reader.position += (miniblockLength * width) / 8;
    }
  }
  return { words, end: reader.position };
}
