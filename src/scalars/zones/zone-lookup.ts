// From the id of a zone, in any form that Java takes, to the zone.

import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { quote } from '../../errors/quote.js';
import { COLON, MINUS, PLUS } from '../ascii.js';
import { digitsEnd, LETTER_Z, numberIn, twoDigitsAt } from '../time/time-digits.js';
import { decodeUtf8 } from '../utf8.js';
import { fixedZone, Zone } from './zone.js';
import { REGION_IDS, SHORT_IDS } from './zone-ids.js';

const LONGEST_ID = 64;
/** Three letters each, the first in the highest byte. */
const UTC = 0x555443;
const GMT = 0x474d54;

const zonesById = new Map<string, Zone>();
let regions: Map<string, string> | undefined;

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
  if (letters === UTC || letters === GMT) return 3;
  return letters >> 8 === UTC >> 8 ? 2 : 0;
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

function zoneInText(id: string): Zone | null {
  const bytes = new TextEncoder().encode(id);
  return zoneIn(bytes, 0, bytes.length);
}

/** The zone of any id that Spark takes: `Europe/Paris`, `PST`, `+05:30`, `UTC-3` or `Z`. */
export function zoneOf(id: string): Zone {
  const zone = id === 'UTC' ? fixedZone(0) : typeof id === 'string' ? zoneInText(id) : null;
  if (zone !== null) return zone;
  const hint = didYouMean(String(id), ['UTC', ...knownRegions().keys()]);
  const message = `${quote(String(id))} is not a time zone. Use a region such as Europe/Paris, an offset such as +05:30, or UTC.${hint}`;
  throw new SchemacastError('INVALID_CONF_VALUE.TIME_ZONE', message, { value: id });
}
