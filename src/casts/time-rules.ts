// The rows of the cast matrix with a date, a time, a timestamp or an interval on either side. Grades hold in every zone.

import { SECONDS_PER_DAY } from '../scalars/time/calendar.js';
import { unitOf } from '../scalars/time/interval-units.js';
import type { Kind, ScalarType } from '../types/model.js';
import { kindsOf } from '../types/traits.js';
import { EVERY, EXPLICIT, FLOATS, type Grade, INTEGERS, LEGACY, row, TEXT, TO_DECIMAL } from './cast-rule.js';
import { FIRST_SECOND } from './plausible.js';

const INTERVALS: readonly Kind[] = kindsOf('interval');

const PAST_THE_CALENDAR = { overflow: 'DATETIME_OVERFLOW' } as const;

const BITS: Partial<Record<Kind, number>> = { byte: 8, short: 16, integer: 32, year_month_interval: 32 };

/** Digits after the point, where a time, a timestamp or an interval counts in seconds or in its last field. */
function scaleOf(type: ScalarType): number {
  if (type.kind === 'decimal') return type.scale;
  if (type.kind === 'time') return type.precision;
  return type.kind === 'timestamp' || (type.kind === 'day_time_interval' && type.endField === 'second') ? 6 : 0;
}

/** The size that no value of a type passes, counted likewise. */
function reachOf(type: ScalarType): number {
  if (type.kind === 'time') return SECONDS_PER_DAY;
  return type.kind === 'decimal'
    ? 10 ** (type.precision - type.scale)
    : 2 ** ((BITS[type.kind] ?? 64) - 1) / unitOf(type);
}

function byRange(from: ScalarType, to: ScalarType): Grade {
  if (scaleOf(from) > scaleOf(to)) return 'lossy';
  // The reconciler takes a number for a timestamp only from the year 1 on.
  return reachOf(from) <= (to.kind === 'timestamp' ? -FIRST_SECOND : reachOf(to)) ? 'exact' : 'checked';
}

function byLastField(from: ScalarType, to: ScalarType): Grade {
  return unitOf(to) <= unitOf(from) ? 'exact' : 'lossy';
}

export const TIME_RULES = [
  row(TEXT, ['date'], EXPLICIT, 'lossy', 'textToDate'),
  row(TEXT, ['timestamp', 'timestamp_ntz'], EXPLICIT, 'lossy', 'textToTimestamp'),
  row(['date'], TEXT, EVERY, 'exact', 'dateToText'),
  row(['timestamp_ntz'], TEXT, EVERY, 'exact', 'timestampToText'),
  // When clocks go back, two instants share one local time.
  row(['timestamp'], TEXT, EVERY, 'lossy', 'timestampToText'),

  row(['date'], ['timestamp', 'timestamp_ntz'], EVERY, 'checked', 'dateToTimestamp', PAST_THE_CALENDAR),
  row(['timestamp', 'timestamp_ntz'], ['date'], EVERY, 'lossy', 'timestampToDate'),
  row(['timestamp'], ['timestamp_ntz'], EVERY, 'lossy', 'instantToLocal', PAST_THE_CALENDAR),
  row(['timestamp_ntz'], ['timestamp'], EVERY, 'lossy', 'localToInstant', PAST_THE_CALENDAR),

  row(['date'], ['boolean', ...INTEGERS, ...FLOATS, 'decimal'], LEGACY, 'checked', 'dateToNull'),
  row(['boolean'], ['timestamp'], LEGACY, 'exact', 'booleanToTimestamp'),
  row(['timestamp'], ['boolean'], LEGACY, 'lossy', 'timestampToBoolean'),
  row(INTEGERS, ['timestamp'], EXPLICIT, byRange, 'integerToTimestamp'),
  row(FLOATS, ['timestamp'], EXPLICIT, 'lossy', 'floatingToTimestamp'),
  row(['decimal'], ['timestamp'], EXPLICIT, byRange, 'decimalToTimestamp'),
  row(['timestamp'], INTEGERS, EXPLICIT, 'lossy', 'timestampToInteger'),
  row(['timestamp'], FLOATS, EXPLICIT, 'lossy', 'timestampToFloating'),
  row(['timestamp'], ['decimal'], EXPLICIT, byRange, 'timestampToDecimal', TO_DECIMAL),

  row(TEXT, ['time'], EXPLICIT, 'lossy', 'textToTime'),
  row(['time'], TEXT, EVERY, 'exact', 'timeToText'),
  row(['time'], ['time'], EVERY, byRange, 'timeToTime'),
  row(['time'], INTEGERS, EXPLICIT, byRange, 'timeToInteger'),
  row(['time'], ['decimal'], EXPLICIT, byRange, 'timeToDecimal', TO_DECIMAL),
  row(['timestamp', 'timestamp_ntz'], ['time'], EVERY, 'lossy', 'timestampToTime'),
  row(['time'], ['timestamp', 'timestamp_ntz'], EVERY, 'lossy', 'timeToTimestamp'),

  row(TEXT, ['day_time_interval'], EXPLICIT, (_, to) => (scaleOf(to) > 0 ? 'lossy' : 'checked'), 'textToInterval'),
  row(TEXT, ['year_month_interval'], EXPLICIT, 'checked', 'textToInterval'),
  row(INTERVALS, TEXT, EVERY, 'exact', 'intervalToText'),
  row(['day_time_interval'], ['day_time_interval'], EXPLICIT, byLastField, 'intervalToInterval'),
  row(['year_month_interval'], ['year_month_interval'], EXPLICIT, byLastField, 'intervalToInterval'),
  row([...INTEGERS, 'decimal'], INTERVALS, EXPLICIT, byRange, 'numberToInterval'),
  row(INTERVALS, INTEGERS, EXPLICIT, byRange, 'intervalToNumber'),
  row(INTERVALS, ['decimal'], EXPLICIT, byRange, 'intervalToNumber', TO_DECIMAL),
] as const;

export type TimeKernelName = (typeof TIME_RULES)[number]['kernel'];
