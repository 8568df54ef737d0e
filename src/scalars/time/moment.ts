import type { Zone } from '../zones/zone.js';

/** A date and time as a text states them. Readers fill one again and again, so that loops allocate nothing. */
export class Moment {
  days = 0;
  /** Of the day. */
  second = 0;
  micros = 0;
  /** Whether digits below the microsecond were dropped. */
  isCut = false;
  /** Whether the text held a time of day alone, which leaves `days` unset. */
  isUndated = false;
  /** The zone or offset in the text, if any. */
  zone: Zone | null = null;

  setMidnight(days: number): void {
    this.days = days;
    this.second = 0;
    this.micros = 0;
    this.isCut = false;
    this.isUndated = false;
    this.zone = null;
  }
}
