import { MINUS, POINT } from '../ascii.js';
import { ByteSink } from '../byte-sink.js';
import { decodeUtf8 } from '../utf8.js';
import type { FloatingKind } from './binary-float.js';
import { Digits } from './digits.js';
import { shortestDigits } from './shortest.js';
import { putLong } from './write-integer.js';

const LETTER_E = 0x45;
const ZEROS = 0x30303030;
/** `0.00` */
const ZERO_POINT_ZEROS = 0x30302e30;
/** For -2.2250738585072014E-308 and the overrun of the last write. */
const ROOM_FOR_DOUBLE = 28;

const digits = /* @__PURE__ */ new Digits();

function copyDigits(view: DataView, at: number, start: number, end: number): number {
  for (let from = start; from < end; from += 4)
    view.setInt32(at + from - start, digits.view.getInt32(from, true), true);
  return at + end - start;
}

/** Writes a value as Java does: `100.0`, `0.001`, `1.0E7`, `1.0E-4`, `NaN`, `-Infinity`. */
export function writeFloating(sink: ByteSink, value: number, kind: FloatingKind): void {
  if (!Number.isFinite(value)) {
    sink.text(String(value));
    return;
  }
  shortestDigits(value, kind, digits);
  const { count, point } = digits;
  const view = sink.reserveView(ROOM_FOR_DOUBLE);
  const plain = point > -3 && point <= 7;
  const whole = plain && count > 0 ? point : 1;
  view.setUint8(sink.length, MINUS);
  let at = sink.length + +digits.negative;
  if (whole <= 0) {
    view.setInt32(at, ZERO_POINT_ZEROS, true);
    at = copyDigits(view, at + 2 - whole, 0, count);
  } else {
    // Zeros fill a whole part that has too few digits, and stand for an empty fraction.
    digits.view.setInt32(count, ZEROS);
    digits.view.setInt32(count + 4, ZEROS);
    at = copyDigits(view, at, 0, whole);
    view.setUint8(at, POINT);
    at = copyDigits(view, at + 1, whole, Math.max(count, whole + 1));
  }
  if (!plain) {
    view.setUint8(at, LETTER_E);
    at = putLong(view, at + 1, point - 1, (point - 1) >> 31);
  }
  sink.length = at;
}

export function floatingText(value: number, kind: FloatingKind): string {
  const sink = new ByteSink(ROOM_FOR_DOUBLE);
  writeFloating(sink, value, kind);
  return decodeUtf8(sink.written());
}
