// What becomes of a UDF's result on its way to the return type. A plain number is an int or a float, as the type needs.

import { widthOf } from '../columns/column.js';
import { Misfit, wrongLength } from '../columns/rows/misfit.js';
import { momentOfText } from '../columns/rows/moments.js';
import { untag } from '../columns/rows/tagged.js';
import { entriesOf, itemsOf, kindOf } from '../columns/rows/value-kinds.js';
import { isBottomless } from '../columns/rows/value-text.js';
import type { Coercion } from '../columns/rows-in.js';
import { floatingText } from '../scalars/numbers/write-floating.js';
import type { DataType } from '../types/model.js';
import { sqlString } from '../types/print.js';
import { pysparkCoercion } from './coercions.js';
import { enclosed, pairText, pythonText } from './python-text.js';

/** Spark reports whatever fails in a UDF's worker under this one condition. */
export const UDF_FAILURE = 'PYTHON_EXCEPTION';

export function unsuitable(type: DataType): Misfit {
  return new Misfit(
    UDF_FAILURE,
    `cannot be a UDF's result of type ${sqlString(type)}. Convert it, or change the return type.`,
  );
}

/** A bigint or a safe integer that fits 64 bits. */
export function longOf(value: unknown): bigint | undefined {
  if (typeof value !== 'bigint') return Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

/** Whether a value is a date and time in any of its forms. */
export function isMoment(value: unknown): boolean {
  const kind = kindOf(value);
  return (
    kind === 'instant' || kind === 'datetime' || (kind === 'string' && momentOfText(value as string) !== undefined)
  );
}

/** The JVM's text for a value. Where that would be the dump of a Java object, it is Python's. */
function javaText(value: unknown): string | undefined {
  const kind = kindOf(value);
  if (kind === 'null') return 'null';
  if (kind === 'list') return enclosed('[', Array.from(itemsOf(value), javaText), ']');
  if (kind === 'float' || (kind === 'number' && !Number.isSafeInteger(value)))
    return floatingText(untag(value, 'float') as number, 'double');
  if (kind !== 'map' && kind !== 'object') return pythonText(value);
  return enclosed(
    '{',
    entriesOf(value).map(([key, item]) => pairText(javaText(key), '=', javaText(item))),
    '}',
  );
}

/** As Spark's pickled UDFs: a result of the wrong type is null, except for the types that Python itself converts. */
export function pickledCoercion(timeZone: string): Coercion {
  const coerce = pysparkCoercion(timeZone, (value) => (isBottomless(value) ? undefined : javaText(value)));
  return (value, type) => {
    const kind = kindOf(value);
    const keepIf = (suits: boolean): unknown => (suits ? coerce(value, type) : null);
    switch (type.kind) {
      case 'void':
        return null;
      case 'boolean':
      case 'decimal':
        return keepIf(kind === type.kind);
      case 'byte':
      case 'short':
      case 'integer':
      case 'long':
      case 'year_month_interval': {
        const long = longOf(value);
        return long === undefined ? null : BigInt.asIntN(8 * widthOf(type), long);
      }
      case 'float':
      case 'double':
        return keepIf(typeof untag(value, 'float') === 'number');
      case 'binary':
        return kind === 'string' ? new TextEncoder().encode(value as string) : keepIf(kind === 'bytes');
      case 'date':
      case 'timestamp':
      case 'timestamp_ntz':
        return isMoment(value) || (kind === 'date' && type.kind === 'date') ? coerce(value, type) : unsuitable(type);
      case 'day_time_interval':
        return kind === 'timedelta' || kind === 'bigint' ? value : unsuitable(type);
      case 'array':
        return kind === 'bytes' ? Int8Array.from(value as Uint8Array) : keepIf(kind === 'list');
      case 'map':
        return keepIf(kind === 'map' || kind === 'object');
      case 'struct': {
        if (kind !== 'list') return kind === 'map' || kind === 'object' ? value : unsuitable(type);
        const { length } = itemsOf(value);
        return length === type.fields.length
          ? value
          : wrongLength(length, type.fields.length, 'STRUCT_ARRAY_LENGTH_MISMATCH');
      }
      default:
        return coerce(value, type);
    }
  };
}
