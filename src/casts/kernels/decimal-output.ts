import type { Digits } from '../../scalars/numbers/digits.js';
import { Dropped, Magnitude } from '../../scalars/numbers/magnitude.js';
import type { PlainNumbers } from '../../scalars/numbers/plain-number.js';
import { EXACT_POWERS } from '../../scalars/numbers/powers.js';
import { putDecimalWords } from '../../scalars/numbers/small-words.js';
import type { DecimalType } from '../../types/model.js';
import { Mark } from '../kernel.js';

/** The words of a decimal column in the making. Each `put` rounds half away from zero, and tells how the value fared. */
export class DecimalOutput {
  readonly words: Int32Array;
  /** For the caller to load before `putLoaded`. */
  readonly value = new Magnitude();
  readonly precision: number;
  readonly scale: number;
  /** Units below this fit the type, and are exact in a double. */
  private readonly limit: number;

  constructor({ precision, scale }: DecimalType, length: number) {
    this.words = new Int32Array(4 * length);
    this.precision = precision;
    this.scale = scale;
    this.limit = precision < 16 ? EXACT_POWERS[precision] : 2 ** 53;
  }

  /** Puts units / 10^scale, where the units are a whole number within ±2^52. */
  putSmall(row: number, units: number, scale: number): Mark {
    if (scale !== this.scale || Math.abs(units) >= this.limit) return this.putRescaled(row, units, scale);
    putDecimalWords(this.words, 4 * row, units);
    return Mark.Fits;
  }

  /**
   * Puts the numbers of a block that fit without rounding, from the slot `from` on, and returns the first that does not.
   * With no call to a slow path in it, the loop stays small enough for the compiler to inline what it does call.
   */
  putExact({ units, scales }: PlainNumbers, firstRow: number, from: number, count: number): number {
    const { words, scale, limit } = this;
    for (let slot = from; slot < count; slot++) {
      const shift = scale - scales[slot];
      if (shift < 0 || shift > scale) return slot;
      const value = shift === 0 ? units[slot] : units[slot] * EXACT_POWERS[shift];
      if (!(Math.abs(value) < limit)) return slot;
      putDecimalWords(words, 4 * (firstRow + slot), value);
    }
    return count;
  }

  private putRescaled(row: number, units: number, scale: number): Mark {
    const shift = this.scale - scale;
    if (Math.abs(shift) < EXACT_POWERS.length) {
      const power = EXACT_POWERS[Math.abs(shift)];
      const size = Math.abs(units);
      const cut = shift < 0 ? Math.floor(size / power) : size * power;
      const dropped = shift < 0 ? size - cut * power : 0;
      const rounded = cut + +(2 * dropped >= power);
      if (rounded < this.limit) {
        putDecimalWords(this.words, 4 * row, Math.sign(units) * rounded);
        return dropped === 0 ? Mark.Fits : Mark.Lost;
      }
    }
    this.value.loadLong(units | 0, Math.floor(units / 2 ** 32) | 0);
    return this.putLoaded(row, scale);
  }

  /** Puts `value` / 10^scale. */
  putLoaded(row: number, scale: number): Mark {
    const { value } = this;
    const shift = this.scale - scale;
    if (shift < 0) return this.finish(row, value.scaleDown(-shift));
    if (!value.hasAtMost(this.precision - shift)) return Mark.Overflow;
    value.scaleUp(shift);
    value.storeDecimal(this.words, 4 * row);
    return Mark.Fits;
  }

  putDigits(row: number, digits: Digits): Mark {
    if (digits.point > this.precision - this.scale) return Mark.Overflow;
    return this.finish(row, this.value.loadDigits(digits, this.scale));
  }

  private finish(row: number, dropped: Dropped): Mark {
    const { value } = this;
    value.round(dropped);
    if (!value.hasAtMost(this.precision)) return Mark.Overflow;
    value.storeDecimal(this.words, 4 * row);
    return dropped === Dropped.Nothing ? Mark.Fits : Mark.Lost;
  }
}
