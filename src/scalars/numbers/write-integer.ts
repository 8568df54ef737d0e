// Digits are written four at a time, so a writer may touch up to three bytes past the end that it returns.

import type { ByteSink } from '../byte-sink.js';

const MINUS = 0x2d;
const ZEROS = 0x30303030;

/** The four digits of a number below 10,000, one in each byte, the first in the lowest. */
function fourDigits(value: number): number {
  // Multiplying and shifting divides by 100, and then both pairs at once by 10.
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | ((value - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0xf000f;
  return tens | ((pairs - Math.imul(tens, 10)) << 8);
}

/** Puts a number below 10^8 as exactly eight digits, and returns where they end. */
export function putEightDigits(view: DataView, at: number, value: number): number {
  const upper = ((value | 0) / 10_000) | 0;
  view.setInt32(at, fourDigits(upper) | ZEROS, true);
  view.setInt32(at + 4, fourDigits(value - Math.imul(upper, 10_000)) | ZEROS, true);
  return at + 8;
}

/** Puts a number below 10^8 without leading zeros, and returns where it ends. */
export function putLeadingDigits(view: DataView, at: number, value: number): number {
  const upper = ((value | 0) / 10_000) | 0;
  const lower = fourDigits(value - Math.imul(upper, 10_000));
  const first = upper === 0 ? lower : fourDigits(upper);
  // The lowest set bit lies in the first digit that is not 0. The last digit always counts.
  const marked = first | 0x1000000;
  const skipped = (31 - Math.clz32(marked & (0 - marked))) >> 3;
  view.setInt32(at, (first | ZEROS) >> (skipped << 3), true);
  if (upper === 0) return at + 4 - skipped;
  view.setInt32(at + 4 - skipped, lower | ZEROS, true);
  return at + 8 - skipped;
}

/** Room for a sign, 19 digits, and the overrun. */
const ROOM_FOR_LONG = 24;

/** Puts a long, given as its two words, and returns where it ends. */
export function putLong(view: DataView, start: number, low: number, high: number): number {
  const sign = high >> 31;
  view.setUint8(start, MINUS);
  // The estimate of all but the last eight digits is off by one at most, and the low word, being exact, tells which way.
  let upper = Math.floor(Math.abs(high * 2 ** 32 + (low >>> 0)) * 1e-8);
  let lower = ((low ^ sign) - sign - Math.imul(upper, 1e8)) | 0;
  if (lower >>> 0 >= 1e8) {
    const carry = lower < 0 ? -1 : 1;
    upper += carry;
    lower = (lower - Math.imul(carry, 1e8)) | 0;
  }
  const top = upper < 1e8 ? 0 : (upper / 1e8) | 0;
  const middle = (upper - top * 1e8) | 0;
  let at = putLeadingDigits(view, start - sign, top || middle || lower);
  if (top !== 0) at = putEightDigits(view, at, middle);
  return upper === 0 ? at : putEightDigits(view, at, lower);
}

export function writeLong(sink: ByteSink, low: number, high: number): void {
  sink.length = putLong(sink.reserveView(ROOM_FOR_LONG), sink.length, low, high);
}

export function writeInteger(sink: ByteSink, value: number): void {
  writeLong(sink, value, value >> 31);
}
