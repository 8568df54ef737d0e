import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { quote } from '../../errors/quote.js';
import { COLON, MINUS, PLUS } from '../ascii.js';
import { SECONDS_PER_DAY } from '../time/calendar.js';
import { digitsEnd, LETTER_Z, numberIn, twoDigitsAt } from '../time/time-digits.js';
import { decodeUtf8 } from '../utf8.js';
import { findChange, OffsetCache } from './offset-cache.js';
import { REGION_IDS, SHORT_IDS } from './zone-ids.js';

export const MOST_OFFSET = 18 * 3600;
const LONGEST_ID = 64;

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
const zonesById = new Map<string, Zone>();
let regions: Map<string, string> | undefined;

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

/** The entries of a generated table, as a name and the region that it stands for. */
export function zoneEntries(table: string): [name: string, region: string][] {
  return table
    .trim()
    .split(/[|\n]/)
    .map((entry) => {
      const [name, region = name] = entry.split('=');
      return [name, region];
    });
}

function knownRegions(): Map<string, string> {
  regions ??= new Map([
    ...Intl.supportedValuesOf('timeZone').map((id): [string, string] => [id, id]),
    ...zoneEntries(REGION_IDS),
    ...zoneEntries(SHORT_IDS),
  ]);
  return regions;
}

/** Asks the runtime's tz database. The sign is read from the text, since the hours of -00:01:15 have none. */
function regionZone(timeZone: string): Zone | null {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, hour: 'numeric', timeZoneName: 'longOffset' });
  } catch {
    return null;
  }
  return new Zone((instant) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([^\d])(\d+):(\d+)(?::(\d+))?/.exec(format.format(instant * 1000)) ?? [];
    return (sign === '+' ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  });
}

/** Reads `+h`, `+hh`, `+hhmm`, `+hhmmss`, `+h:m`, `+hh:mm` or `+hh:mm:ss`. */
function offsetZone(bytes: Uint8Array, start: number, end: number): Zone | null {
  const run = digitsEnd(bytes, start + 1, end) - start - 1;
  if (run === 0) return null;
  let at = start + 1 + Math.min(run, 2);
  let offset = numberIn(bytes, start + 1, at) * 3600;
  const colons = run <= 2;
  for (let unit = 60; at < end && unit >= 1; unit /= 60) {
    if (colons && bytes[at++] !== COLON) return null;
    const lone = colons && unit === 60 && at + 1 === end && digitsEnd(bytes, at, end) === end;
    const value = lone ? numberIn(bytes, at, end) : twoDigitsAt(bytes, at, end);
    if (value < 0 || value > 59) return null;
    offset += value * unit;
    at += lone ? 1 : 2;
  }
  return at === end ? fixedZone(bytes[start] === MINUS ? -offset : offset) : null;
}

/** The length of the `UTC`, `GMT` or `UT` at `start`, or 0. `fold` is 0x20 to take any case. */
export function universalPrefix(bytes: Uint8Array, start: number, end: number, fold = 0): number {
  if (start + 2 > end) return 0;
  const third = start + 2 < end ? bytes[start + 2] & ~fold : 0;
  const letters = ((bytes[start] & ~fold) << 16) | ((bytes[start + 1] & ~fold) << 8) | third;
  if (letters === 0x555443 || letters === 0x474d54) return 3;
  return letters >> 8 === 0x5554 ? 2 : 0;
}

export function regionOf(id: string): Zone | null {
  let zone = zonesById.get(id) ?? null;
  const region = zone === null ? knownRegions().get(id) : undefined;
  if (region !== undefined) {
    zone = regionZone(region);
    if (zone !== null) zonesById.set(id, zone);
  }
  return zone;
}

/** The zone whose id fills a range of bytes, or null. */
export function zoneIn(bytes: Uint8Array, start: number, end: number): Zone | null {
  if (start === end || end - start > LONGEST_ID) return null;
  const at = start + universalPrefix(bytes, start, end);
  if (at === end || (start + 1 === end && bytes[start] === LETTER_Z)) return fixedZone(0);
  if (bytes[at] === PLUS || bytes[at] === MINUS) return offsetZone(bytes, at, end);
  return regionOf(decodeUtf8(bytes, start, end));
}

/** The zone of any id that Spark takes: `Europe/Paris`, `PST`, `+05:30`, `UTC-3` or `Z`. */
export function zoneOf(id: string): Zone {
  const bytes = id === 'UTC' ? null : new TextEncoder().encode(id);
  const zone = bytes === null ? fixedZone(0) : typeof id === 'string' ? zoneIn(bytes, 0, bytes.length) : null;
  if (zone !== null) return zone;
  const hint = didYouMean(String(id), ['UTC', ...knownRegions().keys()]);
  const message = `${quote(String(id))} is not a time zone. Use a region such as Europe/Paris, an offset such as +05:30, or UTC.${hint}`;
  throw new SchemacastError('INVALID_CONF_VALUE.TIME_ZONE', message, { value: id });
}
