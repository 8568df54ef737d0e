// One store for each scalar type: it verifies a value that is not null, and writes it into the column's buffers.

import { putDecimalWords, putLongWords } from '../../scalars/numbers/small-words.js';
import type { DataType, DecimalType, ScalarType } from '../../types/model.js';
import { setBit } from '../bitmap.js';
import { type Column, float32s, float64s, int8s, int16s, int32s, widthOf } from '../column.js';
import { Decimal, unitsOf, wholeDigits } from './decimals.js';
import { type Misfit, outOfRange, type Store, tooFine, wrongKind } from './misfit.js';
import { dateStore, timeStore, timestampStore } from './moment-stores.js';
import { untag } from './tagged.js';
import { kindOf } from './value-kinds.js';

const DECIMAL_TEXT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,9})?$/i;
const MICROS_IN = { day: 86_400_000_000n, hour: 3_600_000_000n, minute: 60_000_000n, second: 1n };

function booleanStore({ type, data }: Column): Store {
  return (value, index) => {
    if (typeof value !== 'boolean') return wrongKind(type);
    if (value) setBit(data, index);
    return undefined;
  };
}

function integerStore(column: Column, step: number): Store {
  const { type } = column;
  const width = widthOf(type);
  const slots = width === 1 ? int8s(column) : width === 2 ? int16s(column) : int32s(column);
  return (value, index) => {
    const number = typeof value === 'bigint' ? Number(value) : (value as number);
    if (typeof value !== 'bigint' && !Number.isInteger(number)) return wrongKind(type);
    slots[index] = number;
    if (slots[index] !== number) return outOfRange(type);
    return step === 1 || number % step === 0 ? undefined : tooFine(type);
  };
}

function longStore(column: Column): Store {
  const { type, data } = column;
  const words = int32s(column);
  const slots = new BigInt64Array(data.buffer);
  return (value, index) => {
    if (typeof value === 'bigint') {
      slots[index] = value;
      return BigInt.asIntN(64, value) === value ? undefined : outOfRange(type);
    }
    if (!Number.isSafeInteger(value))
      return Number.isInteger(value) && Math.abs(value as number) >= 2 ** 63 ? outOfRange(type) : wrongKind(type);
    putLongWords(words, 2 * index, value as number);
    return undefined;
  };
}

function dayTimeStore(column: Column, step: bigint): Store {
  const store = longStore(column);
  return (value, index) => {
    const micros = untag(value, 'timedelta') as bigint | number;
    return store(micros, index) ?? (BigInt(micros) % step === 0n ? undefined : tooFine(column.type));
  };
}

function floatStore(column: Column): Store {
  const { type } = column;
  const slots = type.kind === 'float' ? float32s(column) : float64s(column);
  return (value, index) => {
    const number = typeof value === 'number' ? value : untag(value, 'float');
    if (typeof number !== 'number') return wrongKind(type);
    slots[index] = number;
    return Number.isFinite(number) && !Number.isFinite(slots[index]) ? outOfRange(type) : undefined;
  };
}

function decimalOfValue(value: unknown): Decimal | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return new Decimal(String(value));
  if (typeof value === 'string') return DECIMAL_TEXT.test(value) ? new Decimal(value) : undefined;
  return kindOf(value) === 'decimal' ? (value as Decimal) : undefined;
}

function writeUnits(words: Int32Array, at: number, units: number | bigint): undefined {
  if (typeof units === 'number') putDecimalWords(words, at, units);
  else for (let word = 0; word < 4; word++) words[at + word] = Number(BigInt.asIntN(32, units >> BigInt(32 * word)));
  return undefined;
}

/** Why a decimal type cannot hold a value exactly, if it cannot. */
export function decimalMisfit(decimal: Decimal, type: DecimalType): Misfit | undefined {
  if (decimal.isNaN()) return wrongKind(type);
  if (!decimal.isFinite() || wholeDigits(decimal) > type.precision - type.scale)
    return outOfRange(type, 'NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION');
  return decimal.decimalPlaces() > type.scale ? tooFine(type) : undefined;
}

function decimalStore(column: Column, type: DecimalType): Store {
  const words = int32s(column);
  const unit = Number(`1e${type.scale}`);
  // Below 15 digits, no two decimals share a double, so a number that comes back from its units is exactly them.
  const bound = type.scale > 22 ? 0 : Number(`1e${Math.min(type.precision, 15)}`);
  return (value, index) => {
    if (typeof value === 'number') {
      const units = Math.round(value * unit);
      if (Math.abs(units) < bound && units / unit === value) return writeUnits(words, 4 * index, units);
    }
    const decimal = decimalOfValue(value);
    if (decimal === undefined) return wrongKind(type);
    return decimalMisfit(decimal, type) ?? writeUnits(words, 4 * index, unitsOf(decimal, type.scale));
  };
}

/** The store for a blank column of a scalar type with no offsets. */
export function storeFor(column: Column<DataType>, timeZone: string): Store {
  const type = column.type as ScalarType;
  switch (type.kind) {
    case 'boolean':
      return booleanStore(column);
    case 'byte':
    case 'short':
    case 'integer':
      return integerStore(column, 1);
    case 'year_month_interval':
      return integerStore(column, type.endField === 'year' ? 12 : 1);
    case 'long':
      return longStore(column);
    case 'day_time_interval':
      return dayTimeStore(column, MICROS_IN[type.endField]);
    case 'float':
    case 'double':
      return floatStore(column);
    case 'decimal':
      return decimalStore(column, type);
    case 'date':
      return dateStore(column, timeZone);
    case 'time':
      return timeStore(column, type.precision);
    case 'timestamp':
    case 'timestamp_ntz':
      return timestampStore(column, timeZone);
    default:
      return () => wrongKind(type);
  }
}
