// From the fields of one text to a moment: Java's strict resolution, then Spark's defaults for what is missing.

import { civilOf, daysOf, isDate, isLeapYear, SECONDS_PER_DAY } from '../time/calendar.js';
import type { Moment } from '../time/moment.js';
import { fixedZone, type Zone } from '../zones/zone.js';
import {
  DAY,
  DAY_OF_YEAR,
  ERA,
  type Fields,
  HALF_DAY,
  HALF_DAY_HOUR,
  HALF_DAY_HOUR_FROM_1,
  HOUR,
  HOUR_FROM_1,
  JULIAN_DAY,
  MINUTE,
  MONTH,
  NANO,
  OFFSET,
  SECOND,
  STANDARD_TIME,
  YEAR,
  YEAR_OF_ERA,
} from './fields.js';

const MOST_YEARS = 999_999_999;
/** Well past the last timestamp, yet with days that fit 32 bits. */
const FAR_YEARS = 1_000_000;
const JULIAN_DAY_OF_1970 = 40_587;
const NO_DATE = -(2 ** 30);
const DATE_FORMS = (1 << YEAR_OF_ERA) | (1 << DAY_OF_YEAR) | (1 << JULIAN_DAY);
const HOUR_FORMS = (1 << HOUR_FROM_1) | (1 << HALF_DAY_HOUR) | (1 << HALF_DAY_HOUR_FROM_1) | (1 << HALF_DAY);

function resolveEra(fields: Fields): boolean {
  const year = fields.values[YEAR_OF_ERA];
  if (year < 1 || year > MOST_YEARS + 1) return false;
  if (fields.has(ERA)) fields.set(YEAR, fields.values[ERA] === 1 ? year : 1 - year);
  // Spark drops a year whose optional era is missing, and takes 1970.
  else fields.isMisread = true;
  return true;
}

function fromJulianDay(fields: Fields): number {
  const days = Math.max(NO_DATE + 1, fields.values[JULIAN_DAY] - JULIAN_DAY_OF_1970);
  const { year, month, day } = civilOf(days);
  const agrees =
    fields.allows(YEAR, year) &&
    fields.allows(MONTH, month) &&
    fields.allows(DAY, day) &&
    fields.allows(DAY_OF_YEAR, days - daysOf(year, 1, 0)) &&
    fields.allows(ERA, year > 0 ? 1 : 0) &&
    fields.allows(YEAR_OF_ERA, year > 0 ? year : 1 - year);
  return agrees ? days : NO_DATE;
}

function fromDayOfYear(fields: Fields, year: number): number {
  const dayOfYear = fields.values[DAY_OF_YEAR];
  if (dayOfYear < 1 || dayOfYear > (isLeapYear(year) ? 366 : 365)) return NO_DATE;
  const days = daysOf(year, 1, dayOfYear);
  if (!fields.has(MONTH) && !fields.has(DAY)) return days;
  const { month, day } = civilOf(days);
  return fields.allows(MONTH, month) && fields.allows(DAY, day) ? days : NO_DATE;
}

function fromMonthAndDay({ values }: Fields, year: number): number {
  return isDate(year, values[MONTH], values[DAY]) ? daysOf(year, values[MONTH], values[DAY]) : NO_DATE;
}

function resolveDays(fields: Fields): number {
  if (fields.has(YEAR_OF_ERA) && !resolveEra(fields)) return NO_DATE;
  if (fields.has(JULIAN_DAY)) return fromJulianDay(fields);
  let year = fields.values[YEAR];
  if (Math.abs(year) > FAR_YEARS) {
    if (Math.abs(year) > MOST_YEARS) return NO_DATE;
    year = FAR_YEARS + (year % 400);
  }
  return fields.has(DAY_OF_YEAR) ? fromDayOfYear(fields, year) : fromMonthAndDay(fields, year);
}

/** Whether Java makes a time of the fields by itself, and so checks the others against it. */
function isWholeTime(fields: Fields): boolean {
  return fields.has(HOUR) && (fields.has(MINUTE) || !fields.has(SECOND)) && (fields.has(SECOND) || !fields.has(NANO));
}

function isWholeDate(fields: Fields): boolean {
  const hasDay = fields.has(DAY_OF_YEAR) || (fields.has(MONTH) && fields.has(DAY));
  return fields.has(JULIAN_DAY) || (fields.has(YEAR) && hasDay);
}

/** Turns an hour that runs from 1 to `last` into one that runs from 0. */
function countFromZero(fields: Fields, from: number, to: number, last: number): boolean {
  const hour = fields.values[from];
  return !fields.has(from) || (hour >= 1 && hour <= last && fields.set(to, hour % last));
}

/** The hour of the day, or -1, where other forms than `H` have a say. */
function resolveHour(fields: Fields): number {
  if (!countFromZero(fields, HOUR_FROM_1, HOUR, 24) || !countFromZero(fields, HALF_DAY_HOUR_FROM_1, HALF_DAY_HOUR, 12))
    return -1;
  const usesHalfDayHour = !fields.has(HOUR) || fields.has(HALF_DAY);
  if (usesHalfDayHour && fields.values[HALF_DAY_HOUR] >>> 0 > 11) return -1;
  const onTwelveHourClock = 12 * fields.values[HALF_DAY] + fields.values[HALF_DAY_HOUR];
  if (fields.has(HALF_DAY) && fields.has(HALF_DAY_HOUR) && !fields.set(HOUR, onTwelveHourClock)) return -1;
  const hour = fields.has(HOUR) ? fields.values[HOUR] : onTwelveHourClock;
  const agrees = fields.allows(HALF_DAY, hour < 12 ? 0 : 1) && fields.allows(HALF_DAY_HOUR, hour % 12);
  return agrees || !isWholeTime(fields) ? hour : -1;
}

/** A zone wins over an offset. An offset past 18 hours fails only where Java or Spark comes to use it. */
function resolveOffset(fields: Fields, moment: Moment, forLocal: boolean): boolean {
  const offset = fields.values[OFFSET];
  const zone = fixedZone(offset);
  if (fields.zone !== null)
    fields.isMisread ||= fields.zone.offsetOfLocal(moment.days * SECONDS_PER_DAY + moment.second) !== offset;
  moment.zone ??= zone;
  return zone !== null || ((forLocal || fields.zone !== null) && !(isWholeDate(fields) && isWholeTime(fields)));
}

/** Whether a local time occurs twice. Spark takes the first, though a name such as PST says the second. */
function isRepeated(zone: Zone, { days, second }: Moment): boolean {
  const local = days * SECONDS_PER_DAY + second;
  const later = zone.offsetOfLocal(local + SECONDS_PER_DAY);
  return later < zone.offsetOfLocal(local) && zone.offsetAt(local - later) === later;
}

/** Fills `moment`, or returns false if the fields are out of range or at odds. */
export function resolve(fields: Fields, moment: Moment, forLocal: boolean): boolean {
  const { present, values } = fields;
  const isPlainDate = (present & DATE_FORMS) === 0 && values[YEAR] >>> 0 <= FAR_YEARS;
  const days = isPlainDate ? fromMonthAndDay(fields, values[YEAR]) : resolveDays(fields);
  const hour = (present & HOUR_FORMS) === 0 ? values[HOUR] : resolveHour(fields);
  const minute = values[MINUTE];
  const second = values[SECOND];
  const nanos = values[NANO];
  if (days === NO_DATE || hour >>> 0 > 23 || minute >>> 0 > 59 || second >>> 0 > 59) return false;
  moment.setMidnight(days);
  moment.second = hour * 3600 + minute * 60 + second;
  moment.micros = (nanos / 1000) | 0;
  moment.isCut = moment.micros * 1000 !== nanos;
  moment.zone = fields.zone;
  if (fields.zone !== null && fields.has(STANDARD_TIME)) fields.isMisread ||= isRepeated(fields.zone, moment);
  return !fields.has(OFFSET) || resolveOffset(fields, moment, forLocal);
}
