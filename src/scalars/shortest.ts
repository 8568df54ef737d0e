// The digits that Java 19 and later print for a float or a double: the fewest that read back as the same value, two at
// least, and of those the nearest.

import { binaryOf, type FloatingKind, hasNearNeighbour, ratioOf } from './binary-float.js';
import type { Digits } from './digits.js';
import { powerOfTen, productTail } from './powers.js';
import { putDigits } from './write-integer.js';

const double = /* @__PURE__ */ new Float64Array(1);
const doubleWords = /* @__PURE__ */ new Int32Array(double.buffer);

/** Well above the error of the fast path, in units of its last digit. */
const DOUBT = 1e-5;
const LOG10_OF_2 = Math.LN2 / Math.LN10;

/** Tries each length in turn, with exact arithmetic. `size` is positive. */
export function shortestExactly(size: number, kind: FloatingKind, digits: Digits): void {
  const binary = binaryOf(size, kind);
  const point = Number(size.toExponential(30).split('e')[1]) + 1;
  const even = binary.significand % 2n === 0n;
  for (let count = 2; ; count++) {
    const [numerator, denominator] = ratioOf(binary, point - count);
    const gap = numerator / binary.significand;
    // A tie reads back as the even neighbour.
    const readsBack = (distance: bigint): boolean => distance < gap || (even && distance === gap);
    const floor = numerator / denominator;
    const below = numerator % denominator;
    const above = denominator - below;
    const floorFits = readsBack(below * (hasNearNeighbour(binary, kind) ? 4n : 2n));
    const ceilingFits = readsBack(above * 2n);
    if (!floorFits && !ceilingFits) continue;
    const floorIsNearer = below < above || (below === above && floor % 2n === 0n);
    const text = String(floorFits && (floorIsNearer || !ceilingFits) ? floor : floor + 1n);
    digits.setText(text, point + text.length - count);
    return;
  }
}

/**
 * Scales the value to 17 digits, or a float to 9, and takes the roundest whole number within half a gap of it.
 * Gives up on ties, on values at the edge of that reach, and at the far ends of the range.
 */
function shortestQuickly(size: number, isFloat: boolean, digits: Digits): boolean {
  if (isFloat ? size < 2 ** -126 : size < 1e-200 || size > 1e200) return false;
  double[0] = size;
  const exponent = (doubleWords[1] >> 20) - 1023;
  doubleWords[0] = 0;
  doubleWords[1] &= 0x7ff00000;
  const powerOfTwo = double[0];
  let point = (Math.floor(exponent * LOG10_OF_2) | 0) + 1;
  if (size >= powerOfTen(point)) point++;

  const shift = (isFloat ? 9 : 17) - point;
  const power = powerOfTen(shift);
  const scaled = size * power;
  let upper = isFloat ? 0 : Math.floor(scaled * 1e-8);
  // Both terms are exact: 10^8 has only 19 significant bits.
  const lower = scaled - upper * 1e8 + productTail(size, shift);
  const halfGap = powerOfTwo * power * (isFloat ? 2 ** -24 : 2 ** -53);
  const reach = size === powerOfTwo ? halfGap / 2 : halfGap;

  // The first step is wider than a gap, so a multiple of it that is within reach is the only one.
  let chosen = 0;
  for (let step = isFloat ? 1000 : 100; ; step /= 10) {
    chosen = Math.floor(lower / step + 0.5) * step;
    const distance = Math.abs(chosen - lower);
    if (distance < reach - DOUBT && distance < step / 2 - DOUBT) break;
    if (distance < halfGap + DOUBT || size === powerOfTwo) return false;
  }

  if (isFloat) {
    if (chosen < 1e8 || chosen >= 1e9) return false;
    digits.settle(putDigits(digits.bytes, 0, chosen | 0, 9), point);
    return true;
  }
  const carry = Math.floor(chosen / 1e8);
  upper += carry;
  chosen -= carry * 1e8;
  if (upper < 1e8 || upper >= 1e9) return false;
  putDigits(digits.bytes, 0, upper | 0, 9);
  digits.settle(chosen === 0 ? 9 : putDigits(digits.bytes, 9, chosen | 0, 8), point);
  return true;
}

/** Fills `digits` with the shortest decimal form of a finite value. */
export function shortestDigits(value: number, kind: FloatingKind, digits: Digits): void {
  const size = Math.abs(value);
  digits.negative = value < 0 || Object.is(value, -0);
  if (size === 0) digits.settle(0, 0);
  else if (shortestQuickly(size, kind === 'float', digits)) return;
  else if (kind === 'float' || size < 1e-320) shortestExactly(size, kind, digits);
  else {
    // JavaScript prints the same digits, but for the tiniest doubles, where it stops at one.
    const [significand, exponent] = size.toExponential().split('e');
    digits.setText(significand.replace('.', ''), Number(exponent) + 1);
  }
}
