// Writes dates and times by a Spark date pattern, in English, as Java's formatter does.

import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { type CivilDate, daysOf } from '../time/calendar.js';
import { MONTH_NAMES } from './month-names.js';
import type { Token } from './tokens.js';

/** What a pattern can show of a value. A time of day has only `second` and `nanos`. */
export interface Shown extends CivilDate {
  days: number;
  /** Of the day, and of the second. */
  second: number;
  nanos: number;
  /** Seconds ahead of UTC. */
  offset: number;
}

/** Which fields a value has: those of the clock, of the calendar, and of a zone, which is named by its id. */
export interface Available {
  readonly clock: boolean;
  readonly date: boolean;
  readonly zone?: string;
}

type Part = (value: Shown) => string;

const WEEKDAYS = ['Thursday', 'Friday', 'Saturday', 'Sunday', 'Monday', 'Tuesday', 'Wednesday'];
const QUARTERS = ['1st', '2nd', '3rd', '4th'];
const MODIFIED_JULIAN_DAY_OF_1970 = 40_587;
const [CLOCK_LETTERS, ZONE_LETTERS] = ['aHhKkmsS', 'XxZOVzv'];

const padded = (value: number, width: number): string =>
  (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');
const hourOf = ({ second }: Shown): number => Math.floor(second / 3600);

const NUMBERS: Readonly<Record<string, (value: Shown) => number>> = {
  M: ({ month }) => month,
  L: ({ month }) => month,
  d: ({ day }) => day,
  D: ({ days, year }) => days - daysOf(year, 1, 0),
  F: ({ day }) => Math.ceil(day / 7),
  Q: ({ month }) => Math.ceil(month / 3),
  q: ({ month }) => Math.ceil(month / 3),
  g: ({ days }) => days + MODIFIED_JULIAN_DAY_OF_1970,
  H: hourOf,
  k: (value) => hourOf(value) || 24,
  K: (value) => hourOf(value) % 12,
  h: (value) => hourOf(value) % 12 || 12,
  m: ({ second }) => Math.floor(second / 60) % 60,
  s: ({ second }) => second % 60,
};

function yearPart(count: number, hasEra: boolean): Part {
  return (value) => {
    const year = hasEra && value.year < 1 ? 1 - value.year : value.year;
    if (count === 2) return padded(Math.abs(year) % 100, 2);
    return (count > 3 && year >= 10 ** count ? '+' : '') + padded(year, count);
  };
}

/** An offset in one of the five widths of `X` and `x`, or `zero` where those digits are all zeros. */
function offsetText(offset: number, width: number, zero?: string): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  const shown = parts.slice(0, width > 3 && parts[2] > 0 ? 3 : width === 1 && parts[1] === 0 ? 1 : 2);
  const isZero = shown.every((part) => part === 0);
  if (isZero && zero !== undefined) return zero;
  return (
    (offset < 0 && !isZero ? '-' : '+') +
    shown
      .map((part) => padded(part, 2))
      .join(width % 2 === 1 ? ':' : '')
      .replace(width === 1 ? ':' : '', '')
  );
}

function gmtText(offset: number, isFull: boolean): string {
  const text = offsetText(offset, 5, '');
  return `GMT${isFull ? text : text.replace(/^([+-])0/, '$1').replace(/^([+-]\d+):00$/, '$1')}`;
}

function zonePart(letter: string, count: number, zone: string): Part {
  if (letter === 'X') return ({ offset }) => offsetText(offset, count, 'Z');
  if (letter === 'x') return ({ offset }) => offsetText(offset, count);
  if (letter === 'O' || (letter === 'Z' && count === 4)) return ({ offset }) => gmtText(offset, count === 4);
  if (letter === 'Z') return ({ offset }) => (count === 5 ? offsetText(offset, 5, 'Z') : offsetText(offset, 2));
  if (letter === 'V') return () => zone;
  if (letter === 'z' && /^(?:Etc\/)?UTC$/.test(zone)) return () => (count === 4 ? 'Coordinated Universal Time' : 'UTC');
  const message = `The name of the zone ${quote(zone)} cannot be written as Java writes it. Use VV for its id, or XXX for its offset.`;
  throw new SchemacastError('INVALID_DATETIME_PATTERN.WITH_SUGGESTION', message);
}

function fieldPart(letter: string, count: number, hasEra: boolean, zone = ''): Part {
  const named = (name: string): string => (count === 4 ? name : name.slice(0, 3));
  if (ZONE_LETTERS.includes(letter)) return zonePart(letter, count, zone);
  if (letter === 'y') return yearPart(count, hasEra);
  if (letter === 'G')
    return ({ year }) => (count === 4 ? ['Before Christ', 'Anno Domini'] : ['BC', 'AD'])[Number(year > 0)];
  if (letter === 'E') return ({ days }) => named(WEEKDAYS[((days % 7) + 7) % 7]);
  if (letter === 'a') return (value) => (hourOf(value) < 12 ? 'AM' : 'PM');
  if (letter === 'S') return ({ nanos }) => padded(nanos, 9).slice(0, count);
  const numberOf = NUMBERS[letter];
  if (count > 2 && 'ML'.includes(letter)) return ({ month }) => named(MONTH_NAMES[month - 1]);
  if (count > 2 && 'Qq'.includes(letter))
    return (value) => (count === 3 ? `Q${numberOf(value)}` : `${QUARTERS[numberOf(value) - 1]} quarter`);
  return (value) => padded(numberOf(value), count);
}

/** The writer of a pattern. An optional section that needs a field which the values lack is left out. */
export function patternWriter(pattern: string, tokens: readonly Token[], available: Available): Part {
  const hasEra = tokens.some((token) => token.kind === 'field' && token.letter === 'G');
  const has = (letter: string): boolean =>
    ZONE_LETTERS.includes(letter)
      ? available.zone !== undefined
      : CLOCK_LETTERS.includes(letter)
        ? available.clock
        : available.date;
  const sections: { parts: Part[]; lacks?: string }[] = [{ parts: [] }];
  for (const token of tokens) {
    const section = sections[sections.length - 1];
    if (token.kind === 'literal') section.parts.push(() => token.text);
    else if (token.kind === 'field' && !has(token.letter)) section.lacks = token.letter;
    else if (token.kind === 'field') section.parts.push(fieldPart(token.letter, token.count, hasEra, available.zone));
    else if (token.kind === 'open') sections.push({ parts: [] });
    else if (sections.pop()?.lacks === undefined) sections[sections.length - 1].parts.push(...section.parts);
  }
  const [{ parts, lacks }] = sections;
  if (lacks !== undefined) {
    const message = `In the date pattern ${quote(pattern)}, ${lacks} is a field that these values do not have. Leave it out.`;
    throw new SchemacastError('INVALID_PARAMETER_VALUE.PATTERN', message, { value: pattern });
  }
  return (value) => {
    let text = '';
    for (const part of parts) text += part(value);
    return text;
  };
}
