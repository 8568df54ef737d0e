// Java reads the digits of every script into a decimal, so Spark takes `１２` and `١٢` for 12.

import { ZERO } from '../ascii.js';
import { ByteSink } from '../byte-sink.js';
import { firstInvalidUtf8 } from '../utf8.js';

const DIGIT = /\p{Nd}/u;

/** The value of a UTF-16 unit as a digit, or -1. */
export function digitValue(unit: number): number {
  // Each script's digits are ten code points in a row, from zero.
  let run = 0;
  while (DIGIT.test(String.fromCharCode(unit - run))) run++;
  return run === 0 ? -1 : (run - 1) % 10;
}

/** The code point of the UTF-8 sequence of two or three bytes at `at`, or -1 for any other. */
export function wideCharacterAt(bytes: Uint8Array, at: number, end: number): number {
  const size = bytes[at] >= 0xe0 ? 3 : 2;
  if (at + size > end || bytes[at] >= 0xf0 || firstInvalidUtf8(bytes, at, at + size) >= 0) return -1;
  const second = bytes[at + 1] & 0x3f;
  return size === 2
    ? ((bytes[at] & 0x1f) << 6) | second
    : ((bytes[at] & 0x0f) << 12) | (second << 6) | (bytes[at + 2] & 0x3f);
}

/** Bytes in the UTF-8 form of a code point that `wideCharacterAt` gave. */
export const wideCharacterSize = (unit: number): number => (unit < 0x800 ? 2 : 3);

/** A range with its digits in ASCII, if it holds digits of another script and no other character outside ASCII. */
export function withAsciiDigits(bytes: Uint8Array, start: number, end: number): Uint8Array | undefined {
  let sink: ByteSink | undefined;
  let copied = start;
  for (let at = start; at < end; at++) {
    if (bytes[at] < 0x80) continue;
    const unit = wideCharacterAt(bytes, at, end);
    const value = digitValue(unit);
    if (value < 0) return undefined;
    sink ??= new ByteSink();
    sink.copy(bytes, copied, at);
    sink.byte(ZERO + value);
    copied = at + wideCharacterSize(unit);
    at = copied - 1;
  }
  sink?.copy(bytes, copied, end);
  return sink?.written();
}
