// Casts to and from TIME.

import type { TimeType } from '../../types/model.js';
import { DATE, decimalOf, timeOf } from '../../types/nodes.js';
import type { SqlRefusal } from '../refusals.js';
import { regex } from '../text.js';
import { type Conversion, invalidWhen, type Request, tryCast } from './conversion.js';
import { OUT_OF_DECIMAL } from './numbers.js';
import { localAt } from './zones.js';

/** Holds every time as seconds since midnight. */
const SECONDS = decimalOf(14, 9);

export function textToTimeOfDay({ source: { sql }, to, settings, bind }: Request): Conversion | SqlRefusal {
  if (settings.format !== undefined) return 'timeFormat';
  const value = bind('value', tryCast(sql, to));
  return {
    value,
    errors: [invalidWhen(`${value} IS NULL`, 'CAST_INVALID_INPUT')],
    lost: `${sql} RLIKE ${regex(`[.][0-9]{${(to as TimeType).precision}}0*[1-9]`)}`,
  };
}

/** To a time of another precision, or to a count of seconds. */
export function fromTimeOfDay({ source: { sql }, to, bind }: Request): Conversion {
  const value = bind('value', tryCast(sql, to));
  const overflow = invalidWhen(`${value} IS NULL`, to.kind === 'decimal' ? OUT_OF_DECIMAL : 'CAST_OVERFLOW');
  return {
    value,
    errors: to.kind === 'time' ? [] : [overflow],
    lost: `${tryCast(value, SECONDS)} <> ${tryCast(sql, SECONDS)}`,
  };
}

export function timestampToTimeOfDay({ source: { sql, type }, to, settings, bind }: Request): Conversion {
  const local = bind('local', type.kind === 'timestamp' ? localAt(sql, settings.timeZone) : sql);
  const value = bind('value', tryCast(local, to));
  const isCut = `${tryCast(value, timeOf(6))} <> ${tryCast(local, timeOf(6))}`;
  return { value, lost: `${tryCast(local, DATE)} <> DATE'1970-01-01' OR ${isCut}` };
}
