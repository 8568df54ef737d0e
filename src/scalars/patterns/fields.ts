import type { Zone } from '../zones/zone.js';

export const YEAR = 0;
export const MONTH = 1;
export const DAY = 2;
export const HOUR = 3;
export const MINUTE = 4;
export const SECOND = 5;
export const NANO = 6;
export const OFFSET = 7;
export const YEAR_OF_ERA = 8;
/** 0 for BC, 1 for AD. */
export const ERA = 9;
export const DAY_OF_YEAR = 10;
export const JULIAN_DAY = 11;
export const HOUR_FROM_1 = 12;
export const HALF_DAY_HOUR = 13;
export const HALF_DAY_HOUR_FROM_1 = 14;
/** 0 for AM, 1 for PM. */
export const HALF_DAY = 15;
/** Present when the zone went by the name of its standard time. */
export const STANDARD_TIME = 16;

const DEFAULTS = [1970, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

/** What a pattern has found in one text so far. */
export class Fields {
  /** An absent field holds Spark's default for it. */
  readonly values = Int32Array.from(DEFAULTS);
  /** One bit a field. */
  present = 0;
  zone: Zone | null = null;
  /** Whether Spark's reading is not what the text says. */
  isMisread = false;

  /** Forgets the fields whose bits are not in `kept`. A value never changes once set, so this undoes any steps. */
  keepOnly(kept: number): void {
    for (let bits = this.present & ~kept; bits !== 0; bits &= bits - 1) {
      const field = 31 - Math.clz32(bits & -bits);
      this.values[field] = DEFAULTS[field];
    }
    this.present = kept;
  }

  has(field: number): boolean {
    return (this.present & (1 << field)) !== 0;
  }

  /** Whether a field is absent or has this value. */
  allows(field: number, value: number): boolean {
    return !this.has(field) || this.values[field] === value;
  }

  /** Sets a field, unless it has another value already. */
  set(field: number, value: number): boolean {
    if ((this.present & (1 << field)) !== 0) return this.values[field] === value;
    this.values[field] = value;
    this.present |= 1 << field;
    return true;
  }
}
