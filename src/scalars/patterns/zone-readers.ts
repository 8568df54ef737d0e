// Offsets, zone ids and zone names within a text. Each reader returns where it stopped, or -1.

import { COLON, isDigit, LOWER_CASE, MINUS, PLUS, spellsWord, ZERO } from '../ascii.js';
import { LETTER_Z, twoDigitsAt } from '../time/time-digits.js';
import { fixedZone, type Zone } from '../zones/zone.js';
import { REGION_IDS } from '../zones/zone-ids.js';
import { regionOf, universalPrefix, zoneEntries } from '../zones/zone-lookup.js';
import { LONG_ZONE_NAMES, SHORT_ZONE_NAMES } from '../zones/zone-names.js';
import { type Fields, OFFSET, STANDARD_TIME } from './fields.js';
import type { PartReader } from './step.js';
import { Words } from './words.js';

/** How an offset is written: with colons or not, and with how many of hours, minutes and seconds. */
export interface OffsetForm {
  readonly colons: boolean;
  readonly least: number;
  readonly most: number;
}

const ID_FORM: OffsetForm = { colons: true, least: 2, most: 3 };
/** Java takes British Summer Time and India Standard Time for UTC. */
const MISREAD_NAMES = ['BST', 'IST'];
const STANDARD_NAME = /^(?![CEW]EST)[A-Za-z]+ST$|^[CEW]ET$|Standard Time$/;

/** The seconds that `scanOffset` last found. */
let scanned = 0;

function scanOffset(bytes: Uint8Array, start: number, end: number, { colons, least, most }: OffsetForm): number {
  if (start === end || (bytes[start] !== PLUS && bytes[start] !== MINUS)) return -1;
  let at = start + 1;
  let size = 0;
  let parts = 0;
  for (let unit = 3600; parts < most; parts++, unit = (unit / 60) | 0) {
    const skip = colons && parts > 0 ? 1 : 0;
    const value = skip === 1 && bytes[at] !== COLON ? -1 : twoDigitsAt(bytes, at + skip, end);
    if (value < 0 || value > (parts === 0 ? 23 : 59)) break;
    size += value * unit;
    at += skip + 2;
  }
  scanned = bytes[start] === MINUS ? 0 - size : size;
  return parts < least ? -1 : at;
}

/** `X`, `x` and `Z`. The text for no offset is tried first, so `x` stops after the `+00` of `+0030`. */
export function offsetReader(form: OffsetForm, zeroText: string): PartReader {
  const zero = new Words([[zeroText, 0]]);
  return (bytes, start, end, fields) => {
    const zeroEnd = zero.match(bytes, start, end);
    const at = zeroEnd >= 0 ? zeroEnd : scanOffset(bytes, start, end, form);
    return at >= 0 && fields.set(OFFSET, zeroEnd >= 0 ? 0 : scanned) ? at : -1;
  };
}

/** `O` reads `GMT+8`, and `OOOO` reads `GMT+08:00`. Neither checks the minutes. */
export function gmtOffsetReader(isFull: boolean): PartReader {
  return (bytes, start, end, fields) => {
    const sign = start + 3;
    if (sign > end || !spellsWord(bytes, start, sign, 'gmt')) return -1;
    if (sign === end || (bytes[sign] !== PLUS && bytes[sign] !== MINUS)) return fields.set(OFFSET, 0) ? sign : -1;
    const hours = twoDigitsAt(bytes, sign + 1, end);
    if (hours < 0 && (isFull || sign + 1 === end || !isDigit(bytes[sign + 1]))) return -1;
    let size = 3600 * (hours < 0 ? bytes[sign + 1] - ZERO : hours);
    let at = sign + (hours < 0 ? 2 : 3);
    for (let unit = 60; unit >= 1 && bytes[at] === COLON && twoDigitsAt(bytes, at + 1, end) >= 0; unit /= 60) {
      size += unit * twoDigitsAt(bytes, at + 1, end);
      at += 3;
    }
    return (!isFull || at > sign + 3) && fields.set(OFFSET, bytes[sign] === MINUS ? 0 - size : size) ? at : -1;
  };
}

/** Reads `+01:00`, `UTC` or `GMT+01:00`, whose letters end at `at`. */
function readOffsetId(bytes: Uint8Array, start: number, at: number, end: number, fields: Fields): number {
  const offsetEnd = scanOffset(bytes, at, end, ID_FORM);
  fields.zone = fixedZone(offsetEnd < 0 ? 0 : scanned);
  if (offsetEnd >= 0) return fields.zone === null ? -1 : offsetEnd;
  if (at < end && bytes[at] === ZERO && spellsWord(bytes, start, at, 'gmt')) return at + 1;
  return at > start ? at : -1;
}

/** The places where names part ways. Java's search gives up at one, rather than fall back to a shorter name. */
function forksOf(names: readonly string[]): string[] {
  const sorted = names.map((name) => name.toLowerCase()).sort();
  return sorted.slice(1).map((name, previous) => {
    let shared = 0;
    while (shared < name.length && name[shared] === sorted[previous][shared]) shared++;
    return name.slice(0, shared);
  });
}

function buildZoneReader(style: ZoneStyle): PartReader {
  const names = { id: [], short: zoneEntries(SHORT_ZONE_NAMES), long: zoneEntries(LONG_ZONE_NAMES) }[style];
  const entries = [...zoneEntries(REGION_IDS), ...names];
  const forks = forksOf(entries.map(([name]) => name)).map((fork) => [fork, entries.length] as const);
  // Words folds the case of ASCII letters only, and São Tomé has others.
  const spellings = entries.flatMap(([name], i) =>
    [name, ...(/[^ -~]/.test(name) ? [name.toUpperCase(), name.toLowerCase()] : [])].map((form) => [form, i] as const),
  );
  const words = new Words([...new Map(forks), ...spellings]);
  const zones: (Zone | null)[] = entries.map(() => null);
  const isStandard = entries.map(([name]) => STANDARD_NAME.test(name));
  const isMisread = entries.map(([name]) => MISREAD_NAMES.includes(name));
  return (bytes, start, end, fields) => {
    if (start === end) return -1;
    const prefix = universalPrefix(bytes, start, end, LOWER_CASE);
    if (prefix > 0 || bytes[start] === PLUS || bytes[start] === MINUS)
      return readOffsetId(bytes, start, start + prefix, end, fields);
    const at = words.match(bytes, start, end);
    if (at < 0 || words.value === entries.length) {
      fields.zone = fixedZone(0);
      return (bytes[start] & ~LOWER_CASE) === LETTER_Z ? start + 1 : -1;
    }
    zones[words.value] ??= regionOf(entries[words.value][1]);
    fields.zone = zones[words.value];
    fields.isMisread = isMisread[words.value];
    if (isStandard[words.value]) fields.set(STANDARD_TIME, 1);
    return fields.zone === null ? -1 : at;
  };
}

type ZoneStyle = 'id' | 'short' | 'long';
const zoneReaders: Partial<Record<ZoneStyle, PartReader>> = {};

/** `VV` reads ids. `z` and `zzzz` read ids and names, and a name stands for its region in every season. */
export function zoneReader(style: ZoneStyle): PartReader {
  zoneReaders[style] ??= buildZoneReader(style);
  return zoneReaders[style];
}
