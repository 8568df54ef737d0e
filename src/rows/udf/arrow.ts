// Spark's Arrow UDFs have pyarrow build an array of the return type, or else build one of the value's own type and cast it.

import { widthOf } from '../../columns/column.js';
import { Decimal } from '../../columns/rows/decimals.js';
import { momentOfDate, momentOfText } from '../../columns/rows/moments.js';
import { decimalMisfit } from '../../columns/rows/stores.js';
import { type Tagged, untag } from '../../columns/rows/tagged.js';
import { itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import { isBottomless } from '../../columns/rows/value-text.js';
import type { Coercion } from '../../columns/rows-in.js';
import { SECONDS_PER_DAY } from '../../scalars/time/calendar.js';
import { isoDate } from '../../scalars/time/iso.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { pysparkCoercion, roundedDecimal } from '../python/coercions.js';
import { exponentOf, isTuple } from '../python/py.js';
import { pythonText } from '../python/text.js';
import { isMoment, longOf, unsuitable } from './results.js';

const FLOAT_TEXT = /^[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|(inf|infinity)|nan)$/i;
const LARGEST_LONG_DIGITS = 19;

function textIn(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return kindOf(value) === 'bytes' ? decodeUtf8(value as Uint8Array) : undefined;
}

function booleanOf(value: unknown): boolean | undefined {
  const number = untag(value, 'float');
  if (typeof value === 'boolean') return value;
  if (typeof number === 'number' || longOf(value) !== undefined) return Number(number) !== 0;
  const text = textIn(value)?.toLowerCase();
  if (text === 'true' || text === '1') return true;
  return text === 'false' || text === '0' ? false : undefined;
}

/** Python's `int` of a number of any kind, if that fits so many bits. */
function truncated(value: unknown, bits: number): bigint | undefined {
  const number = untag(value, 'float');
  const decimal = value as Decimal;
  let whole: bigint | undefined;
  if (typeof number === 'bigint') whole = number;
  else if (Number.isFinite(number)) whole = BigInt(Math.trunc(number as number));
  else if (kindOf(value) === 'decimal' && decimal.e < LARGEST_LONG_DIGITS) whole = BigInt(decimal.trunc().toFixed());
  return whole !== undefined && BigInt.asIntN(bits, whole) === whole ? whole : undefined;
}

/** What Arrow stores for a date, in 32 bits, or for a time or a duration, in 64. */
function storedCount(value: unknown, bits: number): unknown {
  const kind = kindOf(value);
  const inner = (value as Tagged).value;
  if (kind === 'timedelta') return bits === 64 ? inner : undefined;
  if (kind !== 'instant' && kind !== 'date' && kind !== 'datetime') return undefined;
  const moment = kind === 'instant' ? momentOfDate(value as Date) : momentOfText(inner as string);
  if (moment === undefined || bits !== (moment.hasTime ? 64 : 32)) return undefined;
  return moment.hasTime
    ? BigInt(moment.seconds - (moment.offset ?? 0)) * 1_000_000n + BigInt(moment.micros)
    : moment.seconds / SECONDS_PER_DAY;
}

function integerOf(value: unknown, bits: number): unknown {
  const text = textIn(value);
  if (text === undefined) return truncated(value, bits) ?? storedCount(value, bits);
  if (/^0x[\da-f]+$/i.test(text)) return text.length - 2 <= bits / 4 ? BigInt.asIntN(bits, BigInt(text)) : undefined;
  return /^-?\d+$/.test(text) ? truncated(BigInt(text), bits) : undefined;
}

/** Arrow multiplies a decimal's units by a power of ten, which is not always the nearest number. */
function floatOfDecimal(decimal: Decimal, round: (number: number) => number): number | undefined {
  if (!decimal.isFinite()) return undefined;
  const exponent = Math.min(0, exponentOf(decimal));
  const units = new Decimal(decimal).times(`1e${-exponent}`).toNumber();
  return Number.isSafeInteger(units) ? round(round(units) * round(Number(`1e${exponent}`))) : round(decimal.toNumber());
}

function floatOf(value: unknown, isSingle: boolean): number | undefined {
  const round = isSingle ? Math.fround : Number;
  const number = untag(value, 'float');
  if (typeof number === 'number' || typeof number === 'boolean') return round(Number(number));
  if (typeof number === 'bigint')
    return (number < 0n ? -number : number) <= (isSingle ? 2 ** 24 : 2 ** 53) ? Number(number) : undefined;
  if (kindOf(value) === 'decimal') return floatOfDecimal(value as Decimal, round);
  const [text, infinity] = FLOAT_TEXT.exec(textIn(value) ?? '') ?? [];
  return text === undefined ? undefined : round(Number(infinity ? text.replace(infinity, 'Infinity') : text));
}

function decimalOf(value: unknown, type: DecimalType): unknown {
  if (kindOf(value) !== 'decimal') return undefined;
  const decimal = roundedDecimal(value, type.scale, Decimal.ROUND_HALF_EVEN) as Decimal | null;
  return decimal && decimalMisfit(decimal, type) ? undefined : decimal;
}

/** The value in a form that suits the type, or undefined where Spark raises. */
function converted(value: unknown, type: DataType, coerce: Coercion): unknown {
  const kind = kindOf(value);
  const keepIf = (suits: boolean): unknown => (suits ? coerce(value, type) : undefined);
  switch (type.kind) {
    case 'void':
      return undefined;
    case 'boolean':
      return booleanOf(value);
    case 'byte':
    case 'short':
    case 'integer':
    case 'long':
      return integerOf(value, 8 * widthOf(type));
    case 'float':
    case 'double':
      return floatOf(value, type.kind === 'float');
    case 'decimal':
      return decimalOf(value, type);
    case 'binary':
      return keepIf(kind === 'bytes');
    case 'date': {
      const days = truncated(value, 32);
      return days === undefined ? keepIf(kind === 'date' || isMoment(value)) : isoDate(Number(days));
    }
    case 'timestamp':
      return keepIf(isMoment(value));
    case 'timestamp_ntz':
      return keepIf(
        isMoment(value) &&
          (kind === 'instant' || momentOfText(untag(value, 'datetime') as string)?.offset === undefined),
      );
    case 'time':
      return keepIf(kind === 'string');
    case 'variant':
      return value;
    case 'day_time_interval':
    case 'year_month_interval':
      return truncated(value, 8 * widthOf(type)) ?? keepIf(kind === 'timedelta');
    case 'array':
      return kind === 'bytes' ? Array.from(value as Uint8Array) : keepIf(kind === 'list');
    case 'map':
      return keepIf(kind === 'map' || kind === 'object');
    case 'struct':
      return keepIf(
        kind === 'map' || kind === 'object' || (isTuple(value) && itemsOf(value).length === type.fields.length),
      );
    default:
      return isBottomless(value) ? undefined : pythonText(value);
  }
}

/** As Spark's Arrow UDFs: a result of the wrong type is converted, or else is an error. */
export function arrowCoercion(timeZone: string): Coercion {
  const coerce = pysparkCoercion(timeZone);
  return (value, type) => {
    const result = converted(value, type, coerce);
    return result === undefined ? unsuitable(type) : result;
  };
}
