// Dates and times as rows hold them: ISO 8601 text, read strictly. Spark's looser spellings belong to its casts.

import { ZERO } from '../../scalars/ascii.js';
import { daysOf, isDate, SECONDS_PER_DAY } from '../../scalars/time/calendar.js';
import { MOST_OFFSET } from '../../scalars/zones/zone.js';

/** A reading of a clock. */
export interface Moment {
  /** Since 1970-01-01T00:00 on that clock. */
  readonly seconds: number;
  readonly micros: number;
  /** The clock's seconds ahead of UTC, if the text says. */
  readonly offset: number | undefined;
  readonly hasTime: boolean;
}

const ISO = /^(?:\d{4}|[+-]\d{4,7})-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6}0*)?)?(?:Z|[+-]\d\d:\d\d)?)?$/;

const digitAt = (text: string, at: number): number => text.charCodeAt(at) - ZERO;
const pairAt = (text: string, at: number): number => digitAt(text, at) * 10 + digitAt(text, at + 1);

function microsIn(text: string, start: number, end: number): number {
  let micros = 0;
  for (let at = start; at < start + 6; at++) micros = micros * 10 + (at < end ? digitAt(text, at) : 0);
  return micros;
}

/** The time of day that starts at `start`, and any offset after it. */
function withTime(days: number, text: string, start: number): Moment | undefined {
  let end = text.length;
  let offset: number | undefined;
  const sign = text[end - 6];
  if (text[end - 1] === 'Z') {
    offset = 0;
    end -= 1;
  } else if (sign === '+' || sign === '-') {
    const minutes = pairAt(text, end - 2);
    offset = (pairAt(text, end - 5) * 60 + minutes) * (sign === '-' ? -60 : 60);
    if (minutes > 59 || Math.abs(offset) > MOST_OFFSET) return undefined;
    end -= 6;
  }
  const hour = pairAt(text, start);
  const minute = pairAt(text, start + 3);
  const second = end > start + 5 ? pairAt(text, start + 6) : 0;
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  const seconds = days * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second;
  return { seconds, micros: microsIn(text, start + 9, end), offset, hasTime: true };
}

export function momentOfText(text: string): Moment | undefined {
  if (!ISO.test(text)) return undefined;
  const dash = text[4] === '-' ? 4 : text.indexOf('-', 1);
  const year = dash === 4 ? pairAt(text, 0) * 100 + pairAt(text, 2) : Number(text.slice(0, dash));
  const month = pairAt(text, dash + 1);
  const day = pairAt(text, dash + 4);
  if (!isDate(year, month, day)) return undefined;
  const days = daysOf(year, month, day);
  if (text.length > dash + 6) return withTime(days, text, dash + 7);
  return { seconds: days * SECONDS_PER_DAY, micros: 0, offset: undefined, hasTime: false };
}

/** A `Date` as the clock in UTC reads it. */
export function momentOfDate(date: Date): Moment | undefined {
  const millis = date.getTime();
  if (Number.isNaN(millis)) return undefined;
  const seconds = Math.floor(millis / 1000);
  return { seconds, micros: (millis - seconds * 1000) * 1000, offset: 0, hasTime: true };
}

/** The nanoseconds since midnight in `13:45` or `13:45:07.25`. */
export function nanosOfText(text: string): number | undefined {
  const [, hour, minute, second = '0', fraction = ''] =
    /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9})0*)?)?$/.exec(text) ?? [];
  if (hour === undefined) return undefined;
  return (Number(hour) * 3600 + Number(minute) * 60 + Number(second)) * 1e9 + Number(fraction.padEnd(9, '0'));
}
