// The digits that Java 19 and later print for a float or a double: the fewest that read back as the same value, two at
// least, and of those the nearest.

import type { FloatingKind } from './binary-float.js';
import { Digits } from './digits.js';
import { powerOfTen, productTail } from './powers.js';
import { shortestExactly } from './shortest-exactly.js';
import { putEightDigits, zerosAtEnd } from './write-integer.js';

const ZERO = 0x30;
/** Well above the error of the fast path, in units of its last digit. */
const DOUBT = 1e-5;

const double = /* @__PURE__ */ new Float64Array(1);
const doubleWords = /* @__PURE__ */ new Int32Array(double.buffer);
const slowDigits = /* @__PURE__ */ new Digits();

/** The digits last found, padded with zeros to 17, in groups of one, eight and eight. `point` is as in `Digits`. */
const found = { first: 0, middle: 0, last: 0, point: 0 };

/**
 * The roundest whole number within `reach` of `target`, or NaN if a call is close. With a reach under 50, a
 * multiple of 100 that is within it is the only one, and so the roundest.
 */
function roundestNear(target: number, reach: number): number {
  // No branch depends on which is taken, since a processor cannot predict that.
  const ones = Math.floor(target + 0.5);
  const tens = Math.floor(target * 0.1 + 0.5) * 10;
  const hundreds = Math.floor(target * 0.01 + 0.5) * 100;
  const toTens = Math.abs(tens - target);
  const toHundreds = Math.abs(hundreds - target);
  const isTie = Math.abs(ones - target) > 0.5 - DOUBT || toTens > 5 - DOUBT;
  if (isTie || reach > 50 - DOUBT || Math.abs(toTens - reach) < DOUBT || Math.abs(toHundreds - reach) < DOUBT)
    return Number.NaN;
  return ones + +(toTens < reach) * (tens - ones) + +(toHundreds < reach) * (hundreds - tens);
}

/** As `roundestNear`, step by step. A close call is settled only if `target` is exact; ties go to the even side. */
function roundestCarefully(target: number, reach: number, isExact: boolean, isEven: boolean): number {
  for (let step = reach > 50 - DOUBT ? 1000 : 100; ; step /= 10) {
    const nearest = Math.floor(target / step + 0.5) * step;
    const distance = Math.abs(nearest - target);
    if (distance > reach + DOUBT) continue;
    if (distance < reach - DOUBT && distance < step / 2 - DOUBT) return nearest;
    if (!isExact || distance > step / 2) return Number.NaN;
    if (distance > reach || (distance === reach && !isEven)) continue;
    return distance === step / 2 && (nearest / step) % 2 !== 0 ? 2 * target - nearest : nearest;
  }
}

/**
 * Scales the value to 17 digits, or a float to 9, and takes the roundest whole number within half a gap of it.
 * Gives up on calls too close for its precision, and at the far ends of the range.
 */
function findQuickly(size: number, isFloat: boolean): boolean {
  if (isFloat ? size < 2 ** -126 : size < 1e-200 || size > 1e200) return false;
  double[0] = size;
  const exponent = (doubleWords[1] >> 20) - 1023;
  // 78913 / 2^18 is log10(2), nearly enough.
  let point = (Math.imul(exponent, 78913) >> 18) + 1;
  point += +(size >= powerOfTen(point));
  // The power of two at or below the value (Rump, 2009).
  const spread = size * (2 ** 52 + 1);
  const powerOfTwo = spread - spread * (1 - 2 ** -53);
  const gap = powerOfTwo * (isFloat ? 2 ** -23 : 2 ** -52);

  const shift = (isFloat ? 9 : 17) - point;
  const power = powerOfTen(shift);
  const tail = productTail(size, shift);
  const upper = Math.floor(size * power * 1e-8);
  // The subtraction is exact: 10^8 has only 19 significant bits.
  const lower = size * power - upper * 1e8 + tail;
  const reach = gap * power * 0.5;
  let chosen = roundestNear(lower, reach);
  if (Number.isNaN(chosen))
    chosen = roundestCarefully(lower, reach, tail === 0 && shift >= 0 && shift <= 22, (size / gap) % 2 === 0);
  // Below a power of two the gap is half as wide, and the nearest candidate may not be one that reads back.
  if (Number.isNaN(chosen) || (size === powerOfTwo && Math.abs(chosen - lower) >= reach / 2 - DOUBT)) return false;
  const carry = chosen < 0 ? -1 : chosen < 1e8 ? 0 : 1;
  found.point = point;
  return keepGroups((upper + carry) | 0, (chosen - carry * 1e8) | 0, isFloat);
}

/** False if rounding changed the count of digits. */
function keepGroups(upper: number, lower: number, isFloat: boolean): boolean {
  const first = isFloat ? upper : (upper / 1e8) | 0;
  found.first = first;
  found.middle = isFloat ? lower : upper - Math.imul(first, 1e8);
  found.last = isFloat ? 0 : lower;
  return first >= 1 && first <= 9;
}

function findSlowly(size: number, kind: FloatingKind): void {
  if (kind === 'float' || size < 1e-320) shortestExactly(size, kind, slowDigits);
  else {
    // JavaScript prints the same digits, but for the tiniest doubles, where it stops at one.
    const [significand, exponent] = size.toExponential().split('e');
    slowDigits.setText(significand.replace('.', ''), Number(exponent) + 1);
  }
  const text = slowDigits.text().padEnd(17, '0');
  keepGroups(Number(text.slice(0, 9)) | 0, Number(text.slice(9)) | 0, false);
  found.point = slowDigits.point | 0;
}

/** Finds the digits of a finite value for `putShortest`, and returns how many come before the point. Zero has one. */
export function findShortest(value: number, kind: FloatingKind): number {
  const size = Math.abs(value);
  if (size === 0) {
    keepGroups(0, 0, false);
    return 1;
  }
  if (!findQuickly(size, kind === 'float')) findSlowly(size, kind);
  return found.point;
}

/** Puts the digits last found, and returns where they end. Zeros follow them up to the ninth place at least. */
export function putShortest(view: DataView, start: number): number {
  const { first, middle, last } = found;
  view.setUint8(start, ZERO + first);
  const end = putEightDigits(view, start + 1, middle);
  return last === 0 ? end - zerosAtEnd(middle) : putEightDigits(view, end, last) - zerosAtEnd(last);
}

/** Fills `digits` with the shortest decimal form of a finite value. */
export function shortestDigits(value: number, kind: FloatingKind, digits: Digits): void {
  const point = findShortest(value, kind);
  digits.negative = value < 0 || Object.is(value, -0);
  digits.count = value === 0 ? 0 : putShortest(digits.view, 0);
  digits.point = value === 0 ? 0 : point;
}
