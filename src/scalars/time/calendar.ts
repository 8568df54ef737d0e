// The proleptic Gregorian calendar, with a year 0. Days are counted from 1970-01-01.

export const SECONDS_PER_DAY = 86_400;
/** After 400 years, dates and weekdays repeat. */
export const DAYS_PER_CYCLE = 146_097;

// Years are reckoned from March, which puts the leap day last and makes month lengths a straight line.
const DAYS_FROM_MARCH_OF_YEAR_0 = 719_468;

export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

export function isLeapYear(year: number): boolean {
  return (year & 3) === 0 && (year % 100 !== 0 || (year & 15) === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

export function isDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
}

export function daysOf(year: number, month: number, day: number): number {
  const beforeMarch = (month - 3) >> 31;
  const years = year + beforeMarch;
  const centuries = ((years < 0 ? years - 99 : years) / 100) | 0;
  const dayOfYear = ((979 * (month + (beforeMarch & 12)) - 2919) >> 5) + day - 1;
  return 365 * years + ((years >> 2) - centuries + (centuries >> 2) + dayOfYear - DAYS_FROM_MARCH_OF_YEAR_0);
}

/** The inverse of `daysOf`. It fills `date`, so that loops can use one object throughout. */
export function civilOf(days: number, date: CivilDate = { year: 0, month: 0, day: 0 }): CivilDate {
  const cycles = Math.floor((days + DAYS_FROM_MARCH_OF_YEAR_0) / DAYS_PER_CYCLE) | 0;
  const quarterDays = 4 * ((days + DAYS_FROM_MARCH_OF_YEAR_0 - cycles * DAYS_PER_CYCLE) | 0) + 3;
  const century = (quarterDays / DAYS_PER_CYCLE) | 0;
  const inCentury = (quarterDays - century * DAYS_PER_CYCLE) | 3;
  const year = (inCentury / 1461) | 0;
  const dayOfYear = (inCentury - year * 1461) >> 2;
  const month = ((5 * dayOfYear + 461) / 153) | 0;
  date.year = cycles * 400 + century * 100 + year + (month > 12 ? 1 : 0);
  date.month = month > 12 ? month - 12 : month;
  date.day = dayOfYear - ((979 * month - 2919) >> 5) + 1;
  return date;
}
