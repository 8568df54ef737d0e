// The fast path for text with more digits than a double holds, such as `-1234.567890123456789012`.

import { fourDigits } from '../digit-words.js';
import type { Magnitude } from './magnitude.js';
import { addToSum, startSum, storeSum } from './power-sum.js';

// Not imported, so that V8 folds them into the loop.
const MINUS = 0x2d;
const POINT = 0x2e;

/** Adds the digits in a range, the last of which counts 10^exponent. False if any is no digit. */
function addDigits(view: DataView, start: number, end: number, exponent: number): boolean {
  for (let at = end; at > start; at -= 4) {
    const chunk = fourDigits(view, at, at - start);
    if (chunk < 0) return false;
    addToSum(chunk, exponent + end - at);
  }
  return true;
}

/**
 * Loads the units of a text that holds only a minus sign, digits and a point, and that fits the precision and scale
 * without rounding. False settles nothing.
 */
export function readWideDecimal(
  view: DataView,
  start: number,
  end: number,
  precision: number,
  scale: number,
  units: Magnitude,
): boolean {
  if (start === end || start < 4) return false;
  units.negative = view.getUint8(start) === MINUS;
  const first = start + +units.negative;
  let point = first;
  while (point < end && view.getUint8(point) !== POINT) point++;
  const places = end - point - 1;
  if (point === first || point - first > precision - scale || places > scale) return false;
  startSum();
  if (!addDigits(view, first, point, scale) || !addDigits(view, point + 1, end, scale - places)) return false;
  storeSum(units.words);
  return true;
}
