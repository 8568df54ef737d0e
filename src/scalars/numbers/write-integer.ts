// Digits are written four at a time, so a writer may touch up to three bytes past the end that it returns.

import type { ByteSink } from '../byte-sink.js';

const MINUS = 0x2d;
const ZERO = 0x30;
const ZEROS = 0x30303030;

/** The text of each number below 10,000 as one word, its first digit in the lowest byte. */
const QUADS = /* @__PURE__ */ quadTable();

function quadTable(): Int32Array {
  const quads = new Int32Array(10_000).fill(ZEROS);
  for (let value = 1; value < quads.length; value++)
    quads[value] = (quads[(value / 10) | 0] >> 8) | ((ZERO + (value % 10)) << 24);
  return quads;
}

/** Puts a number below 10^8 as exactly eight digits, and returns where they end. */
export function putEightDigits(view: DataView, at: number, value: number): number {
  const upper = ((value >>> 0) / 10_000) | 0;
  view.setInt32(at, QUADS[upper], true);
  view.setInt32(at + 4, QUADS[value - Math.imul(upper, 10_000)], true);
  return at + 8;
}

/** How many of the eight digits of a number below 10^8 are zeros at its end. */
export function zerosAtEnd(value: number): number {
  const upper = ((value >>> 0) / 10_000) | 0;
  const lower = value - Math.imul(upper, 10_000);
  return lower === 0 ? 4 + (Math.clz32(QUADS[upper] ^ ZEROS) >> 3) : Math.clz32(QUADS[lower] ^ ZEROS) >> 3;
}

/** Puts a number below 10^8 without leading zeros, and returns where it ends. */
export function putLeadingDigits(view: DataView, at: number, value: number): number {
  const upper = ((value >>> 0) / 10_000) | 0;
  const first = upper || value;
  // A difference's sign bit stands for a comparison, which a processor could not predict.
  const skipped = ((first - 1000) >>> 31) + ((first - 100) >>> 31) + ((first - 10) >>> 31);
  view.setInt32(at, QUADS[first] >> (skipped << 3), true);
  const end = (at + 4 - skipped) | 0;
  if (upper === 0) return end;
  view.setInt32(end, QUADS[value - Math.imul(upper, 10_000)], true);
  return end + 4;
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
  if (upper >= 1e8) return putThreeGroups(view, start - sign, upper, lower);
  const at = putLeadingDigits(view, start - sign, upper | 0 || lower);
  return upper === 0 ? at : putEightDigits(view, at, lower);
}

function putThreeGroups(view: DataView, start: number, upper: number, lower: number): number {
  const top = (upper / 1e8) | 0;
  const at = putLeadingDigits(view, start, top);
  return putEightDigits(view, putEightDigits(view, at, (upper - top * 1e8) | 0), lower);
}

export function writeLong(sink: ByteSink, low: number, high: number): void {
  sink.length = putLong(sink.reserveView(ROOM_FOR_LONG), sink.length, low, high);
}

export function writeInteger(sink: ByteSink, value: number): void {
  const view = sink.reserveView(ROOM_FOR_LONG);
  const sign = value >> 31;
  const size = ((value ^ sign) - sign) >>> 0;
  const upper = (size / 1e8) | 0;
  const lower = (size - Math.imul(upper, 1e8)) | 0;
  view.setUint8(sink.length, MINUS);
  const at = putLeadingDigits(view, sink.length - sign, upper || lower);
  sink.length = upper === 0 ? at : putEightDigits(view, at, lower);
}
