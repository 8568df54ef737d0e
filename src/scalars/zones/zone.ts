import { SECONDS_PER_DAY } from '../time/calendar.js';
import { findChange, OffsetCache } from './offset-cache.js';

export const MOST_OFFSET = 18 * 3600;

/**
 * A time zone. Instants are seconds since 1970 in UTC; local times are counted the same way on the zone's clocks.
 * One class serves regions and fixed offsets, so that loops see one shape.
 */
export class Zone {
  /** Whether the offset never changes. */
  readonly isFixed: boolean;
  private readonly offset: number;
  private readonly byInstant: OffsetCache | null;
  private readonly byLocalTime: OffsetCache | null;

  constructor(rule: number | ((instant: number) => number)) {
    this.isFixed = typeof rule === 'number';
    this.offset = typeof rule === 'number' ? rule : 0;
    this.byInstant = typeof rule === 'number' ? null : new OffsetCache(rule);
    this.byLocalTime = typeof rule === 'number' ? null : new OffsetCache((local) => this.resolve(local));
  }

  /** Seconds ahead of UTC at an instant. */
  offsetAt(instant: number): number {
    return this.byInstant === null ? this.offset : this.byInstant.at(instant);
  }

  /** The offset by which Java reads a local time: in a gap or an overlap, the one before the change. */
  offsetOfLocal(local: number): number {
    return this.byLocalTime === null ? this.offset : this.byLocalTime.at(local);
  }

  /** The first instant of a day, or the end of the gap that its midnight falls in. */
  startOfDay(days: number): number {
    const midnight = days * SECONDS_PER_DAY;
    const instant = midnight - this.offsetOfLocal(midnight);
    const gap = instant + this.offsetAt(instant) - midnight;
    return gap === 0 ? instant : this.changeBetween(instant - gap, instant);
  }

  private changeBetween(from: number, to: number): number {
    return findChange((instant) => this.offsetAt(instant), from, to);
  }

  private resolve(local: number): number {
    const [before, after] = [this.offsetAt(local - SECONDS_PER_DAY), this.offsetAt(local + SECONDS_PER_DAY)];
    return this.offsetAt(local - before) !== before && this.offsetAt(local - after) === after ? after : before;
  }
}

const fixedZones = new Map<number, Zone>();

/** The zone of an offset in seconds, or null past 18 hours. */
export function fixedZone(offset: number): Zone | null {
  if (Math.abs(offset) > MOST_OFFSET) return null;
  let zone = fixedZones.get(offset);
  if (zone === undefined) {
    zone = new Zone(offset | 0);
    fixedZones.set(offset, zone);
  }
  return zone;
}
