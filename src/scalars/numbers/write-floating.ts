import { MINUS, POINT } from '../ascii.js';
import { ByteSink } from '../byte-sink.js';
import { decodeUtf8 } from '../utf8.js';
import type { FloatingKind } from './binary-float.js';
import { findShortest, putShortest } from './shortest.js';
import { writeInteger } from './write-integer.js';

const LETTER_E = 0x45;
/** `0.00` */
const ZERO_POINT_ZEROS = 0x30302e30;
/** For the longest text, -2.2250738585072014E-308, and a little more. */
const ROOM_FOR_DOUBLE = 28;

/** Puts the digits with a point after `whole` of them. Zeros fill a short whole part and an empty fraction. */
function putWithPoint(view: DataView, start: number, whole: number): number {
  const end = putShortest(view, start + 1);
  const point = start + whole;
  for (let at = start; at < point; at++) view.setUint8(at, view.getUint8(at + 1));
  view.setUint8(point, POINT);
  return Math.max(end, point + 2);
}

/** Writes a value as Java does: `100.0`, `0.001`, `1.0E7`, `1.0E-4`, `NaN`, `-Infinity`. */
export function writeFloating(sink: ByteSink, value: number, kind: FloatingKind): void {
  if (!Number.isFinite(value)) {
    sink.text(String(value));
    return;
  }
  const point = findShortest(value, kind);
  const view = sink.reserveView(ROOM_FOR_DOUBLE);
  view.setUint8(sink.length, MINUS);
  const start = sink.length + +(value === 0 ? Object.is(value, -0) : value < 0);
  if (point <= -3 || point > 7) {
    const end = putWithPoint(view, start, 1);
    view.setUint8(end, LETTER_E);
    sink.length = end + 1;
    writeInteger(sink, point - 1);
  } else if (point > 0) sink.length = putWithPoint(view, start, point);
  else {
    view.setInt32(start, ZERO_POINT_ZEROS, true);
    sink.length = putShortest(view, start + 2 - point);
  }
}

export function floatingText(value: number, kind: FloatingKind): string {
  const sink = new ByteSink(ROOM_FOR_DOUBLE);
  writeFloating(sink, value, kind);
  return decodeUtf8(sink.written());
}
