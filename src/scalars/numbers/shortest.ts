// The digits that Java 19 and later print for a float or a double: the fewest that read back as the same value, two at
// least, and of those the nearest.

import { ZERO } from '../ascii.js';
import { binaryOf, type FloatingKind, hasNearNeighbour, ratioOf } from './binary-float.js';
import type { Digits } from './digits.js';
import { powerOfTen, productTail } from './powers.js';
import { putEightDigits } from './write-integer.js';

const double = /* @__PURE__ */ new Float64Array(1);
const doubleWords = /* @__PURE__ */ new Int32Array(double.buffer);

/** Well above the error of the fast path, in units of its last digit. */
const DOUBT = 1e-5;
const STEPS = /* @__PURE__ */ Float64Array.of(1, 10, 100, 1000);
const INVERSE_STEPS = /* @__PURE__ */ Float64Array.of(1, 0.1, 0.01, 0.001);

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
 * Gives up on calls too close for its precision, and at the far ends of the range.
 */
function shortestQuickly(size: number, isFloat: boolean, digits: Digits): boolean {
  if (isFloat ? size < 2 ** -126 : size < 1e-200 || size > 1e200) return false;
  double[0] = size;
  const exponent = (doubleWords[1] >> 20) - 1023;
  // The power of two at or below the value (Rump, 2009).
  const spread = size * (2 ** 52 + 1);
  const powerOfTwo = spread - spread * (1 - 2 ** -53);
  // 78913 / 2^18 is log10(2), nearly enough.
  let point = (Math.imul(exponent, 78913) >> 18) + 1;
  point += +(size >= powerOfTen(point));

  const shift = (isFloat ? 9 : 17) - point;
  const power = powerOfTen(shift);
  const scaled = size * power;
  const estimate = Math.floor(scaled * 1e-8);
  const tail = productTail(size, shift);
  // The subtraction is exact: 10^8 has only 19 significant bits.
  const lower = scaled - estimate * 1e8 + tail;
  const gap = powerOfTwo * (isFloat ? 2 ** -23 : 2 ** -52);
  const halfGap = (gap * power) / 2;

  // The first step is wider than a gap, so a multiple of it that is within reach is the only one.
  let chosen = 0;
  for (let zeros = isFloat ? 3 : 2; ; zeros--) {
    const step = STEPS[zeros];
    chosen = Math.floor(lower * INVERSE_STEPS[zeros] + 0.5) * step;
    const distance = Math.abs(chosen - lower);
    // Below a power of two the gap is half as wide, and the nearest candidate may not be the one that reads back.
    if (size === powerOfTwo && distance >= halfGap / 2 - DOUBT) return false;
    if (distance > halfGap + DOUBT) continue;
    if (distance < halfGap - DOUBT && distance < step / 2 - DOUBT) break;
    // A close call, as floats often are, is settled here only if nothing was rounded. Ties go to the even side.
    if (tail !== 0 || shift < 0 || shift > 22 || distance > step / 2) return false;
    if (distance > halfGap || (distance === halfGap && (size / gap) % 2 !== 0)) continue;
    if (distance === step / 2 && (chosen / step) % 2 !== 0) chosen = 2 * lower - chosen;
    break;
  }

  const carry = chosen < 0 ? -1 : chosen < 1e8 ? 0 : 1;
  const upper = (estimate + carry) | 0;
  const last = (chosen - carry * 1e8) | 0;
  const first = isFloat ? upper : (upper / 1e8) | 0;
  if (first < 1 || first > 9) return false;
  digits.bytes[0] = ZERO + first;
  let count = putEightDigits(digits.view, 1, isFloat ? last : upper - Math.imul(first, 1e8));
  if (!isFloat && last !== 0) count = putEightDigits(digits.view, count, last);
  digits.settle(count, point);
  return true;
}

/** Fills `digits` with the shortest decimal form of a finite value. */
export function shortestDigits(value: number, kind: FloatingKind, digits: Digits): void {
  const size = Math.abs(value);
  digits.negative = size === 0 ? Object.is(value, -0) : value < 0;
  if (size === 0) digits.settle(0, 0);
  else if (shortestQuickly(size, kind === 'float', digits)) return;
  else if (kind === 'float' || size < 1e-320) shortestExactly(size, kind, digits);
  else {
    // JavaScript prints the same digits, but for the tiniest doubles, where it stops at one.
    const [significand, exponent] = size.toExponential().split('e');
    digits.setText(significand.replace('.', ''), Number(exponent) + 1);
  }
}
