import { MINUS, POINT, ZERO } from './ascii.js';
import type { ByteSink } from './byte-sink.js';
import { Digits } from './digits.js';
import { Magnitude } from './magnitude.js';
import { putLong, writeInteger } from './write-integer.js';

/** A sign, `0.` and 39 digits. */
const LONGEST_DECIMAL = 42;

let scratch: { readonly magnitude: Magnitude; readonly digits: Digits } | undefined;

/** Puts a decimal's unscaled value at `start`, and returns where it ends. */
function putUnits(bytes: Uint8Array, start: number, words: Int32Array, at: number): number {
  const sign = words[at + 1] >> 31;
  if (words[at + 2] === sign && words[at + 3] === sign) return putLong(bytes, start, words[at], words[at + 1]);
  scratch ??= { magnitude: new Magnitude(), digits: new Digits() };
  const { magnitude, digits } = scratch;
  magnitude.loadDecimal(words, at);
  magnitude.drainInto(digits, 0);
  let end = start;
  if (digits.negative) bytes[end++] = MINUS;
  // The zeros that `digits` does not count are still in its bytes.
  for (let digit = 0; digit < digits.point; digit++) bytes[end++] = digits.bytes[digit];
  return end;
}

/** Sets a point before the last `scale` of the digits from `first` to `end`, and returns their new end. */
function insertPoint(bytes: Uint8Array, first: number, end: number, scale: number): number {
  if (scale === 0) return end;
  const point = Math.max(first + 1, end - scale);
  const shift = point + 1 + scale - end;
  for (let to = point + scale; to > point; to--) bytes[to] = to - shift >= first ? bytes[to - shift] : ZERO;
  if (end - first <= scale) bytes[first] = ZERO;
  bytes[point] = POINT;
  return point + 1 + scale;
}

/** Writes the decimal whose four words start at `at`, with every digit of its scale and no exponent. */
export function writeDecimal(sink: ByteSink, words: Int32Array, at: number, scale: number): void {
  const bytes = sink.reserve(LONGEST_DECIMAL);
  const first = sink.length + (words[at + 3] >>> 31);
  sink.length = insertPoint(bytes, first, putUnits(bytes, sink.length, words, at), scale);
}

/** Writes a decimal as Java's BigDecimal does, and so a legacy cast: below 0.000001 it takes an exponent, `1.2E-7`. */
export function writeJavaDecimal(sink: ByteSink, words: Int32Array, at: number, scale: number): void {
  const bytes = sink.reserve(LONGEST_DECIMAL);
  const first = sink.length + (words[at + 3] >>> 31);
  const end = putUnits(bytes, sink.length, words, at);
  const exponent = end - first - 1 - scale;
  sink.length = insertPoint(bytes, first, end, exponent < -6 ? end - first - 1 : scale);
  if (exponent >= -6) return;
  sink.text('E');
  writeInteger(sink, exponent);
}
