import { Decimal } from '../../columns/rows/decimals.js';
import { momentOfText } from '../../columns/rows/moments.js';
import { Tagged } from '../../columns/rows/tagged.js';
import { describeValue } from '../../columns/rows/value-text.js';
import { SchemacastError } from '../../errors/error.js';

const tuples = new WeakSet<object>();
const exponents = new WeakMap<Decimal, number>();
const DECIMAL_TEXT = /^[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:e([+-]?\d{1,9}))?$|^(?:NaN|-?Infinity)$/i;
/** Python's own dates end here. */
const FOUR_DIGIT_YEAR = /^\d/;

function refuse(tag: string, wanted: string, value: unknown): never {
  throw new SchemacastError('INVALID_ARGUMENT', `py.${tag} takes ${wanted}, not ${describeValue(value)}.`, { value });
}

const hasTime = (text: unknown): boolean | undefined =>
  typeof text === 'string' && FOUR_DIGIT_YEAR.test(text) ? momentOfText(text)?.hasTime : undefined;

/**
 * Marks values as Python's, where JavaScript cannot say which type is meant.
 *
 * @example
 * createDataFrame([[py.float(93), py.date('2020-10-27')]], ['score', 'day']).dtypes; // double and date
 */
export const py = {
  /** A number that is a double even when it is whole. */
  float(value: number): Tagged {
    return typeof value === 'number' ? new Tagged('float', value) : refuse('float', 'a number', value);
  },
  /** A `Decimal` that remembers the zeros at its end: `1.10`. */
  decimal(text: string): Decimal {
    const [, places = '', exponent = 0] =
      (typeof text === 'string' && DECIMAL_TEXT.exec(text)) || refuse('decimal', 'text such as 1.10', text);
    const decimal = new Decimal(/\d/.test(text) ? text : Number(text));
    exponents.set(decimal, Number(exponent) - places.length);
    return decimal;
  },
  date(text: string): Tagged {
    return hasTime(text) === false ? new Tagged('date', text) : refuse('date', 'text such as 2020-10-27', text);
  },
  /** A date and time: naive, or aware when it ends in `Z` or an offset. */
  datetime(text: string): Tagged {
    return hasTime(text) ? new Tagged('datetime', text) : refuse('datetime', 'text such as 2020-10-27T01:02:03', text);
  },
  timedelta(microseconds: bigint | number): Tagged {
    const micros = Number.isSafeInteger(microseconds) ? BigInt(microseconds) : microseconds;
    const fits = typeof micros === 'bigint' && BigInt.asIntN(64, micros) === micros;
    return fits
      ? new Tagged('timedelta', micros)
      : refuse('timedelta', 'whole microseconds that fit 64 bits', microseconds);
  },
  /** An array that is a struct, with the fields `_1`, `_2` and so on. */
  tuple(...items: unknown[]): readonly unknown[] {
    tuples.add(items);
    return items;
  },
} as const;

export const isTuple = (value: unknown): boolean => tuples.has(value as object);

/** The power of ten of a finite decimal's last digit, as Python would have it. */
export const exponentOf = (decimal: Decimal): number => exponents.get(decimal) ?? -decimal.decimalPlaces();
