// From decimal digits to the nearest float or double.

import { ZERO } from '../ascii.js';
import { binaryOf, type FloatingKind, ratioOf } from './binary-float.js';
import { Digits } from './digits.js';
import type { Magnitude } from './magnitude.js';
import { nearestProduct, WIDEST_POWER } from './powers.js';

/** With no more digits than this, a running sum in a double is off by less than 2^31. */
const MOST_SUMMED_DIGITS = 22;

/** What a sum of digits kept in a double falls short by, given the same sum kept modulo 2^32. */
export function shortfall(sum: number, lowWord: number): number {
  return (lowWord - (sum | 0)) | 0;
}

function nearestDouble(digits: Digits): number {
  const { bytes, count, scale } = digits;
  if (count <= MOST_SUMMED_DIGITS && Math.abs(scale) <= WIDEST_POWER) {
    let sum = 0;
    let lowWord = 0;
    for (let at = 0; at < count; at++) {
      sum = sum * 10 + (bytes[at] - ZERO);
      lowWord = (Math.imul(lowWord, 10) + (bytes[at] - ZERO)) | 0;
    }
    const nearest = nearestProduct(sum, shortfall(sum, lowWord), 0 - scale);
    if (!Number.isNaN(nearest)) return nearest;
  }
  return Number(`0.${digits.text()}e${digits.point}`);
}

/** Whether a double lies halfway between two floats. Only then can rounding twice differ from rounding once. */
export function isFloatTie(value: number): boolean {
  const mirrored = 2 * value - Math.fround(value);
  return mirrored !== value && Math.fround(mirrored) === mirrored;
}

function nearestFloat(digits: Digits): number {
  const double = nearestDouble(digits);
  if (!isFloatTie(double)) return Math.fround(double);
  const [numerator, denominator] = ratioOf(binaryOf(double, 'double'), -digits.scale);
  const side = Math.sign(Number(BigInt(digits.text()) * denominator - numerator));
  return Math.fround(double * (1 + side * 2 ** -40));
}

export function nearestFloating(digits: Digits, kind: FloatingKind): number {
  const size = kind === 'float' ? nearestFloat(digits) : nearestDouble(digits);
  return digits.negative ? -size : size;
}

/** The double nearest to units / 10^scale, or NaN when that is too near a tie to call. */
function nearestQuotient({ words, negative }: Magnitude, scale: number): number {
  let head = 0;
  let tail = 0;
  for (let word = 3; word >= 0; word--) {
    const shifted = head * 2 ** 32;
    head = shifted + words[word];
    tail = tail * 2 ** 32 + (words[word] - (head - shifted));
  }
  const size = nearestProduct(head, tail, 0 - scale);
  return negative ? -size : size;
}

const nearTie = /* @__PURE__ */ new Digits();

/** The value nearest to units / 10^scale. */
export function nearestToUnits(units: Magnitude, scale: number, kind: FloatingKind): number {
  const double = nearestQuotient(units, scale);
  if (!Number.isNaN(double) && kind === 'double') return double;
  if (!Number.isNaN(double) && !isFloatTie(double)) return Math.fround(double);
  units.copy().drainInto(nearTie, scale);
  return nearestFloating(nearTie, kind);
}
