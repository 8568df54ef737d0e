/** One bit a row, lowest bit first, as in Arrow. Bits past the last row mean nothing. */
export type Bitmap = Uint8Array;

export function newBitmap(length: number, filled = false): Bitmap {
  const bits = new Uint8Array((length + 7) >> 3);
  return filled ? bits.fill(0xff) : bits;
}

export function getBit(bits: Bitmap, index: number): boolean {
  return (bits[index >> 3] & (1 << (index & 7))) !== 0;
}

export function setBit(bits: Bitmap, index: number): void {
  bits[index >> 3] |= 1 << (index & 7);
}

export function clearBit(bits: Bitmap, index: number): void {
  bits[index >> 3] &= ~(1 << (index & 7));
}

/** How many of the first `length` bits are set. */
export function countBits(bits: Bitmap, length: number): number {
  let count = 0;
  const whole = length >> 3;
  for (let at = 0; at < whole; at++) {
    const pairs = bits[at] - ((bits[at] >> 1) & 0x55);
    const nibbles = (pairs & 0x33) + ((pairs >> 2) & 0x33);
    count += (nibbles + (nibbles >> 4)) & 0x0f;
  }
  for (let index = whole << 3; index < length; index++) if (getBit(bits, index)) count++;
  return count;
}

/** The `length` bits from `start`. No copy is made when they begin on a byte. */
export function sliceBits(bits: Bitmap, start: number, length: number): Bitmap {
  const first = start >> 3;
  const shift = start & 7;
  if (shift === 0) return bits.subarray(first, first + ((length + 7) >> 3));
  const sliced = newBitmap(length);
  for (let at = 0; at < sliced.length; at++)
    sliced[at] = (bits[first + at] >> shift) | ((bits[first + at + 1] ?? 0) << (8 - shift));
  return sliced;
}

/** Sets, from `to` on, the bits of `target` that are set in `bits` from `start` up to `end`. Null stands for all set. */
export function copyBits(bits: Bitmap | null, start: number, end: number, target: Bitmap, to: number): void {
  for (let from = start; from < end; ) {
    // As many bits as lie in one byte on both sides.
    const count = Math.min(8 - (from & 7), 8 - (to & 7), end - from);
    const run = bits === null ? 0xff : bits[from >> 3] >> (from & 7);
    target[to >> 3] |= (run & ((1 << count) - 1)) << (to & 7);
    from += count;
    to += count;
  }
}

/** The bits set in both, where null stands for all set. */
export function andBits(left: Bitmap | null, right: Bitmap | null, length: number): Bitmap | null {
  if (!left || !right) return left ?? right;
  const both = newBitmap(length);
  for (let at = 0; at < both.length; at++) both[at] = left[at] & right[at];
  return both;
}

/** The bits set in either, where null stands for none set. */
export function eitherBits(left: Bitmap | null, right: Bitmap | null): Bitmap | null {
  return left && right ? left.map((bits, at) => bits | right[at]) : (left ?? right);
}

/** The bits of `bits` that are not set in `removed`, where null stands for all set. */
export function withoutBits(bits: Bitmap | null, removed: Bitmap, length: number): Bitmap {
  const rest = newBitmap(length);
  for (let at = 0; at < rest.length; at++) rest[at] = (bits === null ? 0xff : bits[at]) & ~removed[at];
  return rest;
}

/** A bitmap in which the given positions are set. */
export function bitmapOf(positions: Iterable<number>, length: number): Bitmap {
  const bits = newBitmap(length);
  for (const position of positions) setBit(bits, position);
  return bits;
}
