import { widthOf } from '../../columns/column.js';
import { wrongLength } from '../../columns/rows/misfit.js';
import { untag } from '../../columns/rows/tagged.js';
import { entriesOf, itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import { isBottomless } from '../../columns/rows/value-text.js';
import type { Coercion } from '../../columns/rows-in.js';
import { floatingText } from '../../scalars/numbers/write-floating.js';
import { pysparkCoercion } from '../python/coercions.js';
import { enclosed, pairText, pythonText } from '../python/text.js';
import { isMoment, longOf, unsuitable } from './results.js';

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
