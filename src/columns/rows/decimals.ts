import { Decimal as BaseDecimal } from 'decimal.js';

/**
 * decimal.js's `Decimal`, set to keep the product of two 38-digit values whole and to print them without an exponent.
 * Rows hold these, and take a `Decimal` of any other settings too.
 *
 * @example
 * new Decimal('99999999999999999999999999999999999998').plus(1).toString();
 */
export const Decimal = /* @__PURE__ */ BaseDecimal.clone({
  defaults: true,
  precision: 80,
  toExpNeg: -80,
  toExpPos: 80,
});
export type Decimal = BaseDecimal;
export type Rounding = BaseDecimal.Rounding;

// decimal.js keeps a sign `s`, the exponent `e` of the first digit, and limbs `d` of seven digits, aligned at the
// point, with no zero limb at either end. Using those directly is several times faster than going through text.
const LIMB_DIGITS = 7;
const LIMB = 1e7;
const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
const SAFE_DIGITS = 15;

/** `units / 10 ** scale`, for a safe integer of units. */
export function decimalOfSmall(units: number, scale: number): Decimal {
  const decimal = new Decimal(0);
  if (units === 0) return decimal;
  const limbs: number[] = [];
  // The lowest limb may have fewer digits than the others, so it is filled with zeros on the right.
  const padding = (LIMB_DIGITS - (scale % LIMB_DIGITS)) % LIMB_DIGITS;
  let exponent = -scale - padding - 1;
  let rest = Math.abs(units);
  for (let size = POWERS[LIMB_DIGITS - padding], fill = POWERS[padding]; rest > 0; size = LIMB, fill = 1) {
    const higher = Math.floor(rest / size);
    const limb = ((rest - higher * size) * fill) | 0;
    if (limb > 0 || limbs.length > 0) limbs.push(limb);
    if (higher > 0) exponent += LIMB_DIGITS;
    else for (let digit = 0; limb >= POWERS[digit]; digit++) exponent++;
    rest = higher;
  }
  const parts: { s: number; e: number; d: number[] } = decimal;
  parts.s = units < 0 ? -1 : 1;
  parts.e = exponent;
  parts.d = limbs.reverse();
  return decimal;
}

export function decimalOfUnits(units: bigint, scale: number): Decimal {
  return new Decimal(`${units}e-${scale}`);
}

/** The digits before the point of a finite decimal: none for a value below one. */
export function wholeDigits(decimal: Decimal): number {
  return decimal.d[0] === 0 ? 0 : Math.max(0, decimal.e + 1);
}

/** `decimal * 10 ** scale`, for a finite decimal of at most `scale` places: a number while that is exact. */
export function unitsOf(decimal: Decimal, scale: number): number | bigint {
  const { d: limbs, e: exponent, s: sign } = decimal;
  if (limbs[0] === 0) return 0;
  if (exponent + 1 + scale > SAFE_DIGITS) return BigInt(decimal.toFixed(scale).replace('.', ''));
  let units = 0;
  let shift = Math.floor(exponent / LIMB_DIGITS) * LIMB_DIGITS + scale;
  for (let at = 0; at < limbs.length; at++, shift -= LIMB_DIGITS)
    units += shift < 0 ? limbs[at] / POWERS[-shift] : limbs[at] * POWERS[shift];
  return sign * units;
}
