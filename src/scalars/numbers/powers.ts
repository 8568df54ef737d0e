// Arithmetic with powers of ten at twice a double's precision, a number being the sum of a head and a small tail.
// It settles nearly every conversion between binary and decimal, and knows when it cannot.

/** The powers of ten that a double holds exactly. */
export const EXACT_POWERS: Float64Array = /* @__PURE__ */ new Float64Array([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

/** Where 10^0 lies in the tables, which are filled as powers are asked for. */
const MIDDLE = 250;
/** Powers up to this one, in either direction, keep products and their tails clear of overflow and underflow. */
export const WIDEST_POWER = MIDDLE;

const heads = /* @__PURE__ */ new Float64Array(2 * MIDDLE + 1);
const highHalves = /* @__PURE__ */ new Float64Array(2 * MIDDLE + 1);
const tails = /* @__PURE__ */ new Float64Array(2 * MIDDLE + 1);

/** The first 26 bits of a double. The products of such halves are exact (Dekker, 1971). */
function highHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

function computePower(exponent: number): void {
  const power = 10n ** BigInt(Math.abs(exponent));
  // A negative power is scaled up to a whole number of at least 128 bits.
  const shift = exponent < 0 ? 128 + Math.ceil(-exponent * Math.log2(10)) : 0;
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / power : power;
  const unit = Number(1n << BigInt(shift));
  heads[exponent + MIDDLE] = Number(scaled) / unit;
  highHalves[exponent + MIDDLE] = highHalf(Number(scaled) / unit);
  tails[exponent + MIDDLE] = Number(scaled - BigInt(Number(scaled))) / unit;
}

/** The double nearest to 10^exponent. */
export function powerOfTen(exponent: number): number {
  if (heads[exponent + MIDDLE] === 0) computePower(exponent);
  return heads[exponent + MIDDLE];
}

/** What `value * powerOfTen(exponent)`, once computed, falls short of the true product by. */
export function productTail(value: number, exponent: number): number {
  const power = heads[exponent + MIDDLE];
  const valueHigh = highHalf(value);
  const powerHigh = highHalves[exponent + MIDDLE];
  const valueLow = value - valueHigh;
  const powerLow = power - powerHigh;
  const rounding = valueHigh * powerHigh - value * power + valueHigh * powerLow + valueLow * powerHigh;
  return rounding + valueLow * powerLow + value * tails[exponent + MIDDLE];
}

/** Far above the error of this arithmetic, and far below the gap between doubles. */
const DOUBT = 2 ** -80;

/** The double nearest to (head + tail) × 10^exponent, or NaN when that lies too near a tie to call. */
export function nearestProduct(head: number, tail: number, exponent: number): number {
  const power = powerOfTen(exponent);
  const product = head * power;
  const rest = productTail(head, exponent) + tail * power;
  const nearest = product + (rest + product * DOUBT);
  return nearest === product + (rest - product * DOUBT) ? nearest : Number.NaN;
}
