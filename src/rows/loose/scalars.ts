// Chooses one type for a column of JavaScript scalars, such that no value changes on the way in.

import { canCast } from '../../casts/matrix.js';
import { textOf } from '../../casts/text.js';
import { newBitmap, setBit } from '../../columns/bitmap.js';
import { type Column, type FlawCause, isValid, makeColumn, nullColumn } from '../../columns/column.js';
import type { ValuePath } from '../../columns/place.js';
import { Decimal } from '../../columns/rows/decimals.js';
import { untag } from '../../columns/rows/tagged.js';
import { columnOfValues } from '../../columns/rows-in.js';
import { valuesOf } from '../../columns/rows-out.js';
import { decodeUtf8, firstInvalidUtf8 } from '../../scalars/utf8.js';
import type { DataType } from '../../types/model.js';
import { BINARY, decimalOf, MAX_PRECISION, STRING, VOID } from '../../types/nodes.js';
import { sqlString } from '../../types/print.js';
import { isDateOrTimestamp, isText } from '../../types/traits.js';
import { type FlawList, invalid } from './flaw-list.js';
import { asDecimal, commonNumberType, decimalTypeFor, isIntegral, type Numeric } from './numbers.js';
import type { Manner } from './read-rows.js';
import { NUMBERS, type Sort, sortOf, typeOfSort } from './value-sorts.js';

export interface Scalars {
  readonly column: Column;
  /** Whether the column is text or bytes only because its values are of several kinds. */
  readonly isMixed: boolean;
  /** Those values in their own types, so that each is cast as it would be alone. */
  readonly kinds?: readonly Column[];
}

/** Every value is known to suit its type, so no error ever needs this place. */
const NOWHERE: ValuePath = { path: [], rowOf: () => 0 };

/** The texts of those values that are of one sort, each of which casts back to its value. */
function textsOf(sort: Sort, values: readonly unknown[]): readonly unknown[] {
  if (sort === 'string') return values;
  if (sort === 'binary') return values.map((bytes) => decodeUtf8(bytes as Uint8Array));
  if (sort === 'decimal') return values.map((number) => new Decimal(asDecimal(number as Numeric, false)).toString());
  const column = columnOfValues(typeOfSort(sort), values, NOWHERE);
  // Spark's text for a timestamp names no zone, where ours does.
  return valuesOf(sort === 'timestamp' ? column : textOf(column, 'UTC'));
}

/** A value's own type. A decimal keeps its scale, and one with too many digits for any decimal type is text. */
function ownType(sort: Sort, value: unknown): DataType {
  if (sort !== 'decimal') return typeOfSort(sort);
  const narrowest = decimalTypeFor([asDecimal(value as Numeric, false)]);
  return narrowest ? decimalOf(MAX_PRECISION, narrowest.scale) : STRING;
}

function kindsOf(values: readonly unknown[], sorts: readonly (Sort | undefined)[], carrier: Column): Column[] {
  const groups = new Map<string, { type: DataType; members: unknown[] }>();
  for (const [index, sort] of sorts.entries()) {
    if (sort === undefined || !isValid(carrier, index)) continue;
    const type = ownType(sort, values[index]);
    const key = type.kind === 'decimal' ? String(type.scale) : type.kind;
    const group = groups.get(key) ?? { type, members: new Array(values.length).fill(null) };
    group.members[index] = type.kind === 'string' ? textsOf(sort, [values[index]])[0] : values[index];
    groups.set(key, group);
  }
  return Array.from(groups.values(), ({ type, members }) =>
    makeColumn(type, values.length, { ...columnOfValues(type, members, NOWHERE), unquoted: carrier.unquoted }),
  );
}

function readAsText(values: unknown[], sorts: (Sort | undefined)[], flaws: FlawList): Column {
  const unquoted = newBitmap(values.length);
  for (const [index, sort] of sorts.entries()) if (sort && NUMBERS.includes(sort)) setBit(unquoted, index);
  for (const [index, sort] of sorts.entries()) {
    if (sort !== 'binary' || firstInvalidUtf8(values[index] as Uint8Array) < 0) continue;
    flaws.remove(values, index, invalid('INVALID_UTF8_STRING', 'is bytes that are not UTF-8, in a column of text'));
    sorts[index] = undefined;
  }
  for (const sort of new Set(sorts)) {
    if (sort === undefined) continue;
    const indices = [...sorts.keys()].filter((index) => sorts[index] === sort);
    const texts = textsOf(
      sort,
      indices.map((index) => values[index]),
    );
    for (const [nth, index] of indices.entries()) values[index] = texts[nth];
  }
  return makeColumn(STRING, values.length, { ...columnOfValues(STRING, values, NOWHERE), unquoted });
}

/** Bytes beside text stay bytes, since they need not be UTF-8. */
function readAsBytes(values: unknown[], sorts: readonly (Sort | undefined)[], flaws: FlawList): Column {
  const encoder = new TextEncoder();
  for (const [index, sort] of sorts.entries()) {
    if (sort === 'string') values[index] = encoder.encode(values[index] as string);
    else if (sort && sort !== 'binary')
      flaws.remove(values, index, invalid('CAST_INVALID_INPUT', 'is neither bytes nor text'));
  }
  return columnOfValues(BINARY, values, NOWHERE);
}

/**
 * A shared type would give 1 the text of 1.0 and 1.5 that of 1.50. Each sort also has its own way to round to a
 * timestamp, and to overflow in a legacy cast.
 */
function mayShareType(present: readonly Sort[], hint: DataType | undefined, legacy: boolean): boolean {
  return hint === undefined || !(isText(hint) || ((legacy || hint.kind === 'timestamp') && present.length > 1));
}

function readNumbers(values: readonly unknown[], hint: DataType | undefined): Column | undefined {
  const numbers = Array.from(values, (value) => (untag(value, 'float') ?? null) as Numeric | null);
  const type = commonNumberType(numbers, hint);
  const convert = (number: Numeric): unknown =>
    type?.kind === 'double' ? Number(number) : asDecimal(number, isIntegral(hint));
  return (
    type &&
    columnOfValues(
      type,
      numbers.map((number) => (number === null ? null : convert(number))),
      NOWHERE,
    )
  );
}

/** Why no value of a sort can become the expected type, if that is so. One such value must not stop its whole batch. */
function mismatchOf(sort: Sort, hint: DataType | undefined, legacy: boolean): FlawCause | undefined {
  const type = sort === 'decimal' ? decimalOf(MAX_PRECISION, 0) : typeOfSort(sort);
  if (!hint || canCast(type, hint, legacy ? 'legacy' : 'ansi')) return undefined;
  const noun = NUMBERS.includes(sort) ? 'a number' : `of type ${sqlString(type)}`;
  const cure =
    NUMBERS.includes(sort) && isDateOrTimestamp(hint)
      ? "If it counts from an epoch, set the column's `epoch`"
      : 'Give it as text';
  return invalid('DATATYPE_MISMATCH', `is ${noun}, which no cast turns into ${sqlString(hint)}. ${cure}`);
}

/** A column for `values`, which is ours to change. Where no one type holds them all, it is text. */
export function readScalars(
  values: unknown[],
  hint: DataType | undefined,
  { legacy, byRow }: Manner,
  flaws: FlawList,
): Scalars {
  const sorts: (Sort | undefined)[] = [];
  const present: Sort[] = [];
  for (let index = 0; index < values.length; index++) {
    let sort = sortOf(values[index], hint);
    if (typeof sort === 'string' && !present.includes(sort)) {
      sort = mismatchOf(sort, hint, legacy) ?? sort;
      if (typeof sort === 'string') present.push(sort);
    }
    if (typeof sort === 'object') flaws.remove(values, index, sort);
    sorts.push(typeof sort === 'object' ? undefined : sort);
  }
  const [first] = present;
  let column: Column | undefined;
  if (present.length === 0) column = nullColumn(VOID, values.length);
  // Judged alone, a value keeps its own type, and has the same text whatever stands beside it.
  else if (byRow && hint && (present.length > 1 || first === 'decimal' || (isText(hint) && first !== 'string')))
    column = undefined;
  else if (present.length === 1 && first !== 'decimal') column = columnOfValues(typeOfSort(first), values, NOWHERE);
  else if (present.every((sort) => NUMBERS.includes(sort)) && mayShareType(present, hint, legacy))
    column = readNumbers(values, hint);
  if (column) return { column, isMixed: false };
  const own = [...values];
  const carrier = (hint?.kind === 'binary' && present.includes('binary') ? readAsBytes : readAsText)(
    values,
    sorts,
    flaws,
  );
  return { column: carrier, isMixed: present.length > 1, kinds: hint && kindsOf(own, sorts, carrier) };
}
