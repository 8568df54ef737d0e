// The conversions that PySpark makes when it takes local values for a type. A value that has none is returned as it is.

import { Decimal, type Rounding } from '../../columns/rows/decimals.js';
import { secondsForDay } from '../../columns/rows/moment-stores.js';
import { momentOfDate } from '../../columns/rows/moments.js';
import { Tagged, untag } from '../../columns/rows/tagged.js';
import { isCollection, kindOf } from '../../columns/rows/value-kinds.js';
import type { Coercion } from '../../columns/rows-in.js';
import { SECONDS_PER_DAY } from '../../scalars/time/calendar.js';
import { isoDate } from '../../scalars/time/iso.js';
import { pythonText } from './text.js';

const OFFSET = /Z$|[+-]\d\d:\d\d$/;

/** NaN becomes null, and surplus places are rounded. */
export function roundedDecimal(value: unknown, scale: number, rounding: Rounding = Decimal.ROUND_HALF_UP): unknown {
  if (kindOf(value) !== 'decimal') return value;
  const decimal = value as Decimal;
  if (decimal.isNaN()) return null;
  return decimal.decimalPlaces() > scale ? decimal.toDecimalPlaces(scale, rounding) : decimal;
}

/** A datetime's day on its own clock, or a `Date`'s in the zone. */
function dayOf(value: unknown, timeZone: string): unknown {
  const kind = kindOf(value);
  if (kind === 'datetime') return String((value as Tagged).value).slice(0, 10);
  const moment = kind === 'instant' ? momentOfDate(value as Date) : undefined;
  return moment ? isoDate(Math.floor(secondsForDay(moment, timeZone) / SECONDS_PER_DAY)) : value;
}

/** A collection in a string column is far more often a slip than a wish for Python's spelling of it. */
const scalarText = (value: unknown): string | undefined =>
  isCollection(kindOf(value)) ? undefined : pythonText(value);

/** What `createDataFrame` does to a value for a stated type. `textOf` spells one that is meant for a string column. */
export function pysparkCoercion(
  timeZone: string,
  textOf: (value: unknown) => string | undefined = scalarText,
): Coercion {
  return (value, type) => {
    switch (type.kind) {
      case 'string':
        return typeof value === 'string' ? value : (textOf(value) ?? value);
      case 'float': {
        const number = untag(value, 'float');
        return typeof number === 'number' ? Math.fround(number) : value;
      }
      case 'decimal':
        return roundedDecimal(value, type.scale);
      case 'date':
        return dayOf(value, timeZone);
      case 'timestamp_ntz':
        return value instanceof Tagged && value.tag === 'datetime' ? String(value.value).replace(OFFSET, '') : value;
      default:
        return value;
    }
  };
}
