import { MINUS, POINT, ZERO } from './ascii.js';
import type { FloatingKind } from './binary-float.js';
import { ByteSink } from './byte-sink.js';
import { Digits } from './digits.js';
import { shortestDigits } from './shortest.js';
import { decodeUtf8 } from './utf8.js';
import { putLong } from './write-integer.js';

const LETTER_E = 0x45;
/** As in -2.2250738585072014E-308. */
const LONGEST_DOUBLE = 24;

const digits = /* @__PURE__ */ new Digits();

/** Writes a value as Java does: `100.0`, `0.001`, `1.0E7`, `1.0E-4`, `NaN`, `-Infinity`. */
export function writeFloating(sink: ByteSink, value: number, kind: FloatingKind): void {
  if (!Number.isFinite(value)) {
    sink.text(String(value));
    return;
  }
  shortestDigits(value, kind, digits);
  const { bytes: source, count, point } = digits;
  const bytes = sink.reserve(LONGEST_DOUBLE);
  const plain = point > -3 && point <= 7;
  const whole = plain ? point : 1;
  let at = sink.length;
  if (digits.negative) bytes[at++] = MINUS;
  if (whole <= 0) bytes[at++] = ZERO;
  for (let digit = 0; digit < whole; digit++) bytes[at++] = digit < count ? source[digit] : ZERO;
  bytes[at++] = POINT;
  if (count <= whole) bytes[at++] = ZERO;
  for (let digit = whole; digit < count; digit++) bytes[at++] = digit < 0 ? ZERO : source[digit];
  if (!plain) {
    bytes[at] = LETTER_E;
    at = putLong(bytes, at + 1, point - 1, (point - 1) >> 31);
  }
  sink.length = at;
}

export function writeDouble(sink: ByteSink, value: number): void {
  writeFloating(sink, value, 'double');
}

export function writeFloat(sink: ByteSink, value: number): void {
  writeFloating(sink, value, 'float');
}

export function floatingText(value: number, kind: FloatingKind): string {
  const sink = new ByteSink(LONGEST_DOUBLE);
  writeFloating(sink, value, kind);
  return decodeUtf8(sink.written());
}
