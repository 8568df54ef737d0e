import { MINUS, ZERO } from './ascii.js';
import type { ByteSink } from './byte-sink.js';

/** Digits in a number from 0 to 2^31 - 1. */
export function countDigits(value: number): number {
  if (value < 100_000) return value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : value < 10_000 ? 4 : 5;
  return value < 10_000_000 ? (value < 1_000_000 ? 6 : 7) : value < 100_000_000 ? 8 : value < 1_000_000_000 ? 9 : 10;
}

/** Puts a number from 0 to 2^31 - 1 at `start` as exactly `count` digits, and returns where they end. */
export function putDigits(bytes: Uint8Array, start: number, value: number, count: number): number {
  let rest = value | 0;
  let at = start + count;
  for (; at - start >= 2; at -= 2) {
    const hundreds = (rest / 100) | 0;
    const pair = rest - hundreds * 100;
    // Equal to pair / 10 for every pair below 100.
    const tens = (pair * 103) >> 10;
    bytes[at - 2] = ZERO + tens;
    bytes[at - 1] = ZERO + pair - tens * 10;
    rest = hundreds;
  }
  if (at > start) bytes[start] = ZERO + rest;
  return start + count;
}

export const LONGEST_LONG = 20;

/** Puts a long, given as its two words, at `start`, and returns where it ends. */
export function putLong(bytes: Uint8Array, start: number, low: number, high: number): number {
  const sign = high >> 31;
  bytes[start] = MINUS;
  let at = start - sign;
  // The estimate of the billions is off by one at most, and the low word, which is exact, tells which way.
  let billions = Math.floor(Math.abs(high * 2 ** 32 + (low >>> 0)) * 1e-9);
  let units = ((low ^ sign) - sign - Math.imul(billions, 1e9)) | 0;
  if (units < 0) {
    billions--;
    units += 1e9;
  } else if (units >= 1e9) {
    billions++;
    units -= 1e9;
  }
  if (billions === 0) return putDigits(bytes, at, units, countDigits(units));
  if (billions < 1e9) at = putDigits(bytes, at, billions | 0, countDigits(billions | 0));
  else {
    const first = Math.floor(billions / 1e9);
    bytes[at] = ZERO + first;
    at = putDigits(bytes, at + 1, (billions - first * 1e9) | 0, 9);
  }
  return putDigits(bytes, at, units, 9);
}

export function writeLong(sink: ByteSink, low: number, high: number): void {
  sink.length = putLong(sink.reserve(LONGEST_LONG), sink.length, low, high);
}

export function writeInteger(sink: ByteSink, value: number): void {
  writeLong(sink, value, value >> 31);
}
