import { Decimal, wholeDigits } from '../columns/rows/decimals.js';
import { isoTimestamp } from '../scalars/iso.js';
import type { DataType, DecimalType } from '../types/model.js';
import { DOUBLE, decimalOf, MAX_PRECISION } from '../types/nodes.js';

export type Numeric = number | bigint | Decimal;

export function isIntegral(type: DataType | undefined): boolean {
  return type?.kind === 'byte' || type?.kind === 'short' || type?.kind === 'integer' || type?.kind === 'long';
}

/** A double counts as its shortest text, as in a cast to decimal. In a cast to an integer, every whole digit counts. */
export function asDecimal(value: Numeric, forInteger: boolean): Decimal {
  if (typeof value === 'object') return value;
  return new Decimal(String(forInteger && Number.isInteger(value) ? BigInt(value) : value));
}

/** The narrowest decimal type that holds every value, if one does. */
export function decimalTypeFor(
  decimals: readonly Decimal[],
  placesOf = (decimal: Decimal): number => decimal.decimalPlaces(),
): DecimalType | undefined {
  let [whole, scale] = [0, 0];
  for (const decimal of decimals) {
    if (!decimal.isFinite()) return undefined;
    whole = Math.max(whole, wholeDigits(decimal));
    scale = Math.max(scale, placesOf(decimal));
  }
  return whole + scale > MAX_PRECISION ? undefined : decimalOf(Math.max(whole + scale, 1), scale);
}

/** A type that holds numbers, bigints and Decimals all exactly, if there is one. */
export function commonNumberType(
  numbers: readonly (Numeric | null)[],
  hint: DataType | undefined,
): DataType | undefined {
  const present = numbers.filter((number) => number !== null);
  const isDouble = (number: Numeric): boolean =>
    typeof number === 'number' || (typeof number === 'bigint' && Number.isSafeInteger(Number(number)));
  if (present.every(isDouble)) return DOUBLE;
  const type = decimalTypeFor(present.map((number) => asDecimal(number, isIntegral(hint))));
  // The expected type spares a cast, and is the same from one batch to the next.
  const fitsHint =
    type &&
    hint?.kind === 'decimal' &&
    type.scale <= hint.scale &&
    type.precision - type.scale <= hint.precision - hint.scale;
  return fitsHint ? hint : type;
}

/**
 * The text of what a number casts to, for the types to which a number and its text cast differently: 1.5 is the
 * integer 1, 2 is true, and 2020 is a count of seconds, not a year. A number that is out of range has none.
 */
export function textAfterCast(number: Numeric, target: DataType): { text: string; isChanged: boolean } | undefined {
  const decimal = new Decimal(asDecimal(number, isIntegral(target)));
  if (target.kind === 'boolean')
    return { text: String(!decimal.isZero()), isChanged: !decimal.isZero() && !decimal.eq(1) };
  if (!decimal.isFinite()) return undefined;
  if (isIntegral(target)) return { text: decimal.trunc().toString(), isChanged: !decimal.isInteger() };
  if (target.kind !== 'timestamp') return undefined;
  // Spark multiplies a double in floating point, which can land a microsecond short.
  const product =
    typeof number === 'number' && !Number.isSafeInteger(number) ? asDecimal(number * 1e6, true) : decimal.times(1e6);
  const micros = product.trunc();
  if (micros.abs().gte(String(2n ** 63n))) return undefined;
  return { text: isoTimestamp(BigInt(micros.toFixed()), true), isChanged: !micros.eq(decimal.times(1e6)) };
}
