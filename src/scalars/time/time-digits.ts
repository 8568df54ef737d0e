// The small steps that the readers and writers of dates, clocks and intervals share.

import { isDigit, POINT, ZERO } from '../ascii.js';

export const LETTER_T = 0x54;
export const LETTER_Z = 0x5a;

/** Where the run of digits at `start` ends. */
export function digitsEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}

/** The number in a range that is known to hold digits. */
export function numberIn(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = value * 10 + (bytes[at] - ZERO);
  return value;
}

/** The number in the two digits at `at`, or -1. */
export function twoDigitsAt(bytes: Uint8Array, at: number, end: number): number {
  if (at + 2 > end) return -1;
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : -1;
}

/** The microseconds in the digits of a fraction of a second. Digits past the sixth are dropped. */
export function fractionIn(bytes: Uint8Array, start: number, end: number): number {
  let micros = 0;
  for (let at = start; at < start + 6; at++) micros = micros * 10 + (at < end ? bytes[at] - ZERO : 0);
  return micros;
}

/** Whether `fractionIn` drops anything but zeros. */
export function isBelowMicros(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start + 6; at < end; at++) if (bytes[at] !== ZERO) return true;
  return false;
}

/** Writes a number below 100 as two digits. */
export function putTwoDigits(bytes: Uint8Array, at: number, value: number): void {
  const tens = (value * 103) >> 10;
  bytes[at] = ZERO + tens;
  bytes[at + 1] = ZERO + value - 10 * tens;
}

/** Writes a whole number, padded with zeros to `least` digits, and returns its end. */
export function putNumber(bytes: Uint8Array, start: number, value: number, least: number): number {
  let end = start + least;
  for (let limit = 10 ** least; value >= limit; limit *= 10) end++;
  for (let at = end - 1, rest = value; at >= start; at--) {
    const tens = Math.floor(rest / 10);
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return end;
}

/** Writes a point and six digits, and returns their end without trailing zeros. Nothing is written for zero. */
export function putFraction(bytes: Uint8Array, start: number, micros: number): number {
  if (micros === 0) return start;
  bytes[start] = POINT;
  putTwoDigits(bytes, start + 1, (micros / 10_000) | 0);
  putTwoDigits(bytes, start + 3, ((micros / 100) | 0) % 100);
  putTwoDigits(bytes, start + 5, micros % 100);
  let end = start + 7;
  while (bytes[end - 1] === ZERO) end--;
  return end;
}
