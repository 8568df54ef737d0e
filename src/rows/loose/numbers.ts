import { Decimal, wholeDigits } from '../../columns/rows/decimals.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { DOUBLE, decimalOf, MAX_PRECISION } from '../../types/nodes.js';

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
