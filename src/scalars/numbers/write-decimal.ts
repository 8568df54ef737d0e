import { MINUS, POINT, ZERO } from '../ascii.js';
import type { ByteSink } from '../byte-sink.js';
import { Digits } from './digits.js';
import { Magnitude } from './magnitude.js';
import { putLong, writeInteger } from './write-integer.js';

/** A sign, `0.`, 39 digits and the overrun of the last write. */
const ROOM_FOR_DECIMAL = 46;

let scratch: { readonly magnitude: Magnitude; readonly digits: Digits } | undefined;

/** Puts a decimal's unscaled value past the sink's length, and returns where it ends. */
function putUnits(sink: ByteSink, words: Int32Array, at: number): number {
  const view = sink.reserveView(ROOM_FOR_DECIMAL);
  const sign = words[at + 1] >> 31;
  if (words[at + 2] === sign && words[at + 3] === sign) return putLong(view, sink.length, words[at], words[at + 1]);
  scratch ??= { magnitude: new Magnitude(), digits: new Digits() };
  const { magnitude, digits } = scratch;
  magnitude.loadDecimal(words, at);
  magnitude.drainInto(digits, 0);
  const { bytes } = sink;
  let end = sink.length;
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
  const first = sink.length + (words[at + 3] >>> 31);
  const end = putUnits(sink, words, at);
  sink.length = insertPoint(sink.bytes, first, end, scale);
}

/** Writes a decimal as Java's BigDecimal does, and so a legacy cast: below 0.000001 it takes an exponent, `1.2E-7`. */
export function writeJavaDecimal(sink: ByteSink, words: Int32Array, at: number, scale: number): void {
  const first = sink.length + (words[at + 3] >>> 31);
  const end = putUnits(sink, words, at);
  const exponent = end - first - 1 - scale;
  sink.length = insertPoint(sink.bytes, first, end, exponent < -6 ? end - first - 1 : scale);
  if (exponent >= -6) return;
  sink.text('E');
  writeInteger(sink, exponent);
}
