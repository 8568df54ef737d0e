// Casts of dates, timestamps and intervals to one another, and to and from numbers.

import { gradeOf } from '../../casts/matrix.js';
import { FIRST_SECOND, LAST_SECOND } from '../../casts/plausible.js';
import type { DataType } from '../../types/model.js';
import { DATE, DOUBLE, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/nodes.js';
import { isFloating } from '../../types/traits.js';
import type { Operand } from '../operand.js';
import type { SqlRefusal } from '../refusals.js';
import type { Bind } from '../scope.js';
import { call } from '../text.js';
import { type Conversion, invalidWhen, type Request, tryCast } from './conversion.js';
import { differs, isInfinite, OUT_OF_DECIMAL } from './numbers.js';
import { doubting } from './plausible.js';
import { instantAt, isUtc, localAt } from './zones.js';

/** The seconds that a timestamp's microseconds can count. */
const SECONDS = 'BETWEEN -9223372036854.775808 AND 9223372036854.775807';

/** The first instant of a date. Where the clocks skip midnight, that is the minute at which they jump. */
function startOfDay(date: string, zone: string, bind: Bind): string {
  if (isUtc(zone)) return instantAt(date, zone);
  const midnight = bind('midnight', tryCast(date, TIMESTAMP_NTZ));
  const guess = bind('guess', instantAt(midnight, zone));
  const earlier = `transform(sequence(0, 120), _minutes -> ${guess} - make_dt_interval(0, 0, _minutes))`;
  const jump = call('array_min', call('filter', earlier, `_instant -> ${localAt('_instant', zone)} >= ${midnight}`));
  return call('IF', `${localAt(guess, zone)} > ${midnight}`, jump, guess);
}

export function timeToTime({ source: { sql, type: from }, to, settings, legacy, bind }: Request): Conversion {
  const zone = from.kind === 'timestamp' || to.kind === 'timestamp' ? settings.timeZone : 'UTC';
  if (from.kind === 'date') {
    const value = bind('value', to.kind === 'timestamp' ? startOfDay(sql, zone, bind) : tryCast(sql, to));
    const errors = [invalidWhen(`${value} IS NULL`, 'DATETIME_OVERFLOW')];
    if (isUtc(zone)) return { value, errors };
    // A zone that crossed the date line skipped a whole day, and Spark gives the next.
    const isSkipped = `${tryCast(localAt(value, zone), DATE)} <> ${sql}`;
    return legacy
      ? { value, errors, lost: isSkipped }
      : { value, errors: [...errors, invalidWhen(isSkipped, 'DATETIME_OVERFLOW')] };
  }
  if (to.kind === 'date') {
    const value = bind('value', tryCast(from.kind === 'timestamp' ? localAt(sql, zone) : sql, to));
    const start = from.kind === 'timestamp' ? startOfDay(value, zone, bind) : tryCast(value, from);
    const errors = isUtc(zone) ? [] : [invalidWhen(`${value} IS NULL`, 'DATETIME_OVERFLOW')];
    return { value, errors, lost: `${start} <> ${sql}` };
  }
  const [there, back] = to.kind === 'timestamp' ? [instantAt, localAt] : [localAt, instantAt];
  const value = bind('value', there(sql, zone));
  if (isUtc(zone)) return { value };
  return {
    value,
    lost: `${back(value, zone)} <> ${sql}`,
    errors: [invalidWhen(`${value} IS NULL`, 'DATETIME_OVERFLOW')],
  };
}

/** Whether a count of seconds is not a timestamp. A float may be it by its exact value, or by its shortest text. */
function isOtherTime({ sql, type }: Operand, timestamp: string): string {
  const readings = type.kind === 'float' ? [sql, tryCast(sql, DOUBLE)] : [sql];
  return readings.map((seconds) => differs(seconds, `unix_micros(${timestamp})`)).join('\nAND ');
}

function numberToTimestamp({ source: { sql, type: from }, to, legacy, bind }: Request): Conversion {
  const fits = isFloating(from) ? `${tryCast(sql, DOUBLE)} * 1e6 < ${2n ** 63n}D` : `${sql} ${SECONDS}`;
  const value = bind('value', tryCast(`IF(${fits}, ${sql}, NULL)`, to));
  const noNumber = isFloating(from) ? [invalidWhen(`isnan(${sql}) OR ${isInfinite(sql)}`, 'CAST_INVALID_INPUT')] : [];
  const grade = gradeOf(from, to);
  const conversion = {
    value,
    errors: [...noNumber, invalidWhen(`${value} IS NULL`, 'CAST_OVERFLOW')],
    lost: grade === 'lossy' ? isOtherTime({ sql, type: from }, value) : undefined,
  };
  const isFar = grade !== 'exact' && `unix_seconds(${value}) NOT BETWEEN ${FIRST_SECOND} AND ${LAST_SECOND}`;
  return doubting(conversion, [isFar], 'CAST_OVERFLOW', legacy);
}

/** Whether every number of a type is a whole count of microseconds that a timestamp can hold. */
function fitsMicros(type: DataType): boolean {
  if (type.kind === 'decimal') return type.scale <= 6 && type.precision - type.scale <= 12;
  return gradeOf(type, TIMESTAMP) === 'exact';
}

/** Between a timestamp and its seconds since 1970. */
export function secondsCount(request: Request): Conversion | SqlRefusal {
  const { source, to, legacy, bind } = request;
  if (to.kind === 'timestamp')
    return legacy && !fitsMicros(source.type) ? 'legacyTimestamp' : numberToTimestamp(request);
  const value = bind('value', tryCast(source.sql, to));
  const lost = isOtherTime({ sql: value, type: to }, source.sql);
  if (isFloating(to)) return { value, lost };
  if (to.kind === 'decimal') return { value, lost, errors: [invalidWhen(`${value} IS NULL`, OUT_OF_DECIMAL)] };
  return {
    value,
    lost: `unix_micros(${source.sql}) % 1000000 <> 0`,
    errors: [invalidWhen(`${value} IS NULL`, 'CAST_OVERFLOW')],
  };
}

/** Between intervals, and between them and integers. */
export function intervalCount({ source: { sql, type: from }, to, bind }: Request): Conversion | SqlRefusal {
  if (from.kind === 'decimal' || to.kind === 'decimal') return 'decimalInterval';
  const value = bind('value', tryCast(sql, to));
  const lost = gradeOf(from, to) === 'lossy' ? `${tryCast(value, from)} <> ${sql}` : undefined;
  return { value, lost, errors: [invalidWhen(`${value} IS NULL`, 'CAST_OVERFLOW')] };
}
