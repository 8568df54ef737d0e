// A float or a double counts as its shortest text, so a number survives in one if it is that text.

import type { FloatingKind } from './binary-float.js';
import { Digits } from './digits.js';
import { Dropped, type Magnitude } from './magnitude.js';
import { addToSum, startSum, storeSum } from './power-sum.js';
import { powerOfTen } from './powers.js';
import { shortestDigits } from './shortest.js';

/** Every number of `sure` digits survives, and none of more than `most`. */
export const FLOAT_DIGITS = { sure: 6, most: 9 };
export const DOUBLE_DIGITS = { sure: 15, most: 17 };

const WORD = 2 ** 32;

const printed = /* @__PURE__ */ new Digits();
const product = /* @__PURE__ */ new Uint32Array(4);
const wanted = /* @__PURE__ */ new Digits();

/** Whether the shortest text of a finite value is the number in `digits`, signs aside. */
export function printsAs(value: number, kind: FloatingKind, digits: Digits): boolean {
  shortestDigits(value, kind, printed);
  return printed.sameSize(digits);
}

/** Whether the units are up to 15 digits and then `zeros` zeros, found without long division. False settles nothing. */
function endsInZeros({ words }: Magnitude, zeros: number): boolean {
  const size = ((words[3] * WORD + words[2]) * WORD + words[1]) * WORD + words[0];
  const leading = Math.floor(size / powerOfTen(zeros) + 0.5);
  const upper = Math.floor(leading / 1e10) | 0;
  const middle = Math.floor(leading / 1e5 - upper * 1e5) | 0;
  startSum();
  addToSum((leading - upper * 1e10 - middle * 1e5) | 0, zeros);
  addToSum(middle, zeros + 5);
  if (upper > 0) addToSum(upper, zeros + 10);
  storeSum(product);
  return product[0] === words[0] && product[1] === words[1] && product[2] === words[2] && product[3] === words[3];
}

/** As `printsAs`, for units / 10^scale and the value nearest to that. It uses the units up. */
export function printsAsUnits(value: number, kind: FloatingKind, units: Magnitude, scale: number): boolean {
  const { sure, most } = kind === 'float' ? FLOAT_DIGITS : DOUBLE_DIGITS;
  const count = units.countDigits();
  if (count <= sure) return true;
  // The digits past `most` must be zeros, and then as many of the lowest bits are.
  const excess = Math.max(0, count - most);
  if (units.words[0] & ((1 << excess) - 1)) return false;
  if (endsInZeros(units, count - sure)) return true;
  if (units.scaleDown(excess) !== Dropped.Nothing) return false;
  units.drainInto(wanted, scale - excess);
  return printsAs(value, kind, wanted);
}
