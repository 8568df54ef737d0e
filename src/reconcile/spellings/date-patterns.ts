// The Spark patterns that the look of a text allows. Whether its numbers fit is for a trial to say.

import { byCount, countIn } from './evidence.js';

/** A shape of date, and its readings. `$1` and so on carry the separators over. */
const DATE_SHAPES: readonly (readonly [shape: RegExp, patterns: readonly string[]])[] = [
  [/^\d{4}([-/. ] ?)\d\d?([-/. ] ?)\d\d?(\.?)$/, ['yyyy$1M$2d$3']],
  [/^\d\d?([-/. ] ?)\d\d?([-/. ] ?)\d{4}(\.?)$/, ['d$1M$2yyyy$3', 'M$1d$2yyyy$3']],
  [/^\d\d([-/.])\d\d?\1\d\d$/, ['d$1M$1yy', 'M$1d$1yy', 'yy$1M$1d']],
  [/^\d([-/.])\d\d?\1\d\d$/, ['d$1M$1yy', 'M$1d$1yy']],
  [/^\d{4}年\d\d?月\d\d?日$/, ['yyyy年M月d日']],
  [/^\d\d?([-/. ]{0,2})\p{L}{3,}\.?([-/, ]{0,2})\d{4}$/u, ['d$1MMM$2yyyy', 'd$1MMMM$2yyyy']],
  [/^\d\d?([-/. ]{0,2})\p{L}{3,}\.?([-/, ]{0,2})\d\d$/u, ['d$1MMM$2yy', 'd$1MMMM$2yy']],
  [/^\p{L}{3,}\.?([-/ ])\d\d?([-/, ] ?)\d{4}$/u, ['MMM$1d$2yyyy', 'MMMM$1d$2yyyy']],
  [/^\d{4}([-/ ])\p{L}{3,}\.?([-/ ])\d\d?$/u, ['yyyy$1MMM$2d', 'yyyy$1MMMM$2d']],
  [/^\p{L}{3,}\.?([-/ ])\d{4}$/u, ['MMM$1yyyy', 'MMMM$1yyyy']],
  [/^\d{8}$/, ['yyyyMMdd', 'ddMMyyyy', 'MMddyyyy']],
  [/^\d{12}$/, ['yyyyMMddHHmm']],
  [/^\d{14}$/, ['yyyyMMddHHmmss']],
  [/^\d{8}([-_ ])\d{6}$/, ['yyyyMMdd$1HHmmss']],
  [/^\d{8}T\d{6}$/, ["yyyyMMdd'T'HHmmss"]],
  [/^\d{8}T\d{6}(?:Z|[-+]\d{4})$/, ["yyyyMMdd'T'HHmmssXX"]],
  // C's ctime, and Java's and Ruby's dates after it, have the year last.
  [/^[a-z]{3} {1,2}\d\d? \d\d:\d\d:\d\d \d{4}$/i, ['MMM [ ]d HH:mm:ss yyyy']],
  [/^[a-z]{3} {1,2}\d\d? \d\d:\d\d:\d\d [-+]\d{4} \d{4}$/i, ['MMM [ ]d HH:mm:ss XX yyyy']],
  [/^[a-z]{3} {1,2}\d\d? \d\d:\d\d:\d\d (?:UTC|GMT) \d{4}$/i, ['MMM [ ]d HH:mm:ss z yyyy']],
];

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)(?<rest>(?:s|nes|rs|ur)?day)?(?<gap>, ?| )/i;
const ORDINAL = /(?<=^\d\d?|\p{L} \d\d?)(?:st|nd|rd|th)\b/iu;

/** Oracle and DB2 part a time by dots. JavaScript ends one with `GMT+0100 (Central European Standard Time)`. */
const CLOCK =
  /(?<lead>T|,? {1,2}| - | at |[-:])\d\d?(?<mark>:|\.(?=\d\d\.\d\d))\d\d(?<seconds>\k<mark>\d\d(?<fraction>[.,]\d{1,9})?)?(?<half>[ \u00a0\u202f]?[AaPp][Mm])?(?<zone> ?(?:Z|UTC|GMT|(?:GMT)?[-+]\d\d(?::?\d\d)?))?(?<name> \([\p{L} .-]{1,48}\))?$/u;
const MOST_ZONE_NAMES = 4;

type Clock = Partial<Record<'lead' | 'mark' | 'seconds' | 'fraction' | 'half' | 'zone' | 'name', string>>;

/** Spark's patterns cannot read a weekday, so each is text that may be there. */
const anyOneOf = (words: readonly string[]): string => words.map((word) => `['${word}']`).join('');

function zonePattern(zone: string): string {
  return zone
    .replace(/(UTC|GMT)$/, 'z')
    .replace(/Z|[-+]\d\d:\d\d/, 'XXX')
    .replace(/[-+]\d{4}/, 'XX')
    .replace(/[-+]\d\d/, 'X')
    .replace('GMT', "'GMT'");
}

/** The zone's names, each in both seasons. The offset before the name is what counts. */
function namesPattern(clocks: readonly Clock[]): string {
  const names = [...new Set(clocks.flatMap(({ name }) => name ?? []))].slice(0, MOST_ZONE_NAMES);
  const seasons = ['Standard', 'Daylight', 'Summer'];
  return anyOneOf([
    ...new Set(names.flatMap((name) => seasons.map((season) => name.replace(/Standard|Daylight|Summer/, season)))),
  ]);
}

/** One pattern for all the times of day, in which a part that some lack is optional. */
function clockPattern(clocks: readonly Clock[]): string {
  const part = (
    key: keyof Clock,
    within: readonly Clock[],
    pattern: (text: string, having: Clock[]) => string,
  ): string => {
    const having = within.filter((clock) => clock[key] !== undefined);
    if (having.length === 0) return '';
    const text = pattern(having[0][key] ?? '', having);
    return having.length === within.length ? text : `[${text}]`;
  };
  return part('lead', clocks, (lead, timed) => {
    const [{ mark }] = timed;
    const digits = timed.some(({ fraction = '' }) => fraction.length > 7) ? 9 : 6;
    const fraction = (having: Clock[]): string => part('fraction', having, (text) => text[0] + 'S'.repeat(digits));
    const seconds = part('seconds', timed, (_, having) => `${mark}ss${fraction(having)}`);
    // Never optional: a time without its AM or PM must fail, not pass for either.
    const half = timed[0].half?.replace(/\w+/, 'a') ?? '';
    const zones = [...new Set(timed.map(({ zone }) => zone && zonePattern(zone)))];
    const zone = zones.length === 1 ? (zones[0] ?? '') : zones.map((each) => (each ? `[${each}]` : '')).join('');
    return `${lead.replace(/[a-z]+/i, "'$&'")}${half ? 'h' : 'H'}${mark}mm${seconds}${half}${zone}${namesPattern(timed)}`;
  });
}

function datePatterns(text: string): string[] {
  const weekday = WEEKDAY.exec(text);
  const { rest, gap } = weekday?.groups ?? {};
  const lead = weekday ? anyOneOf(WEEKDAYS.map((day) => (rest ? day : day.slice(0, 3)))) + gap : '';
  const numbered = text.slice(weekday?.[0].length);
  const date = numbered.replace(ORDINAL, '');
  const [shape, patterns] = DATE_SHAPES.find(([candidate]) => candidate.test(date)) ?? [];
  if (!shape || !patterns) return [];
  const day = date === numbered ? 'd' : `d${anyOneOf(['st', 'nd', 'rd', 'th'])}`;
  return patterns.map((pattern) => lead + date.replace(shape, pattern).replace('d', day));
}

/** The patterns that some of the texts may have been written with, those of the commonest look first. */
export function patternsFor(texts: readonly string[]): string[] {
  const looks = new Map<string, number>();
  for (const text of texts) countIn(looks, text.replace(/\d/g, '0'));
  const dates = new Map<string, number>();
  const clocks: Clock[] = [];
  for (const look of byCount(looks)) {
    const clock = CLOCK.exec(look);
    const patterns = datePatterns(look.slice(0, clock?.index));
    for (const pattern of patterns) countIn(dates, pattern, looks.get(look));
    if (patterns.length > 0) clocks.push(clock?.groups ?? {});
  }
  const time = clockPattern(clocks);
  return byCount(dates).map((date) => (date.includes('H') ? date : date + time));
}

/** A pattern without the text that it quotes, so that only its letters are left. */
export const lettersOf = (pattern: string): string => pattern.replace(/\[?'[^']*'\]?/g, '');
