// Chooses one type for a column of JavaScript scalars, such that no value changes on the way in.

import { textOf } from '../casts/text.js';
import { type Column, nullColumn } from '../columns/column.js';
import { Decimal } from '../columns/rows/decimals.js';
import type { Site } from '../columns/rows/misfit.js';
import { untag } from '../columns/rows/tagged.js';
import { columnOfValues } from '../columns/rows-in.js';
import { valuesOf } from '../columns/rows-out.js';
import { decodeUtf8, firstInvalidUtf8 } from '../scalars/utf8.js';
import { isText } from '../types/children.js';
import type { DataType } from '../types/model.js';
import { BINARY, STRING, VOID } from '../types/nodes.js';
import { sqlString } from '../types/print.js';
import { type FlawList, invalid } from './flaw-list.js';
import { asDecimal, commonNumberType, isIntegral, type Numeric, textAfterCast } from './loose-numbers.js';
import { NUMBERS, type Sort, sortOf, typeOfSort } from './value-sorts.js';

/** Every value is known to suit its type, so no error ever needs this place. */
const NOWHERE: Site = { path: [], rowOf: () => 0 };

/** The texts of those values that are of one sort, each of which casts back to its value. */
function textsOf(sort: Sort, values: readonly unknown[]): readonly unknown[] {
  if (sort === 'string') return values;
  if (sort === 'binary') return values.map((bytes) => decodeUtf8(bytes as Uint8Array));
  if (sort === 'decimal') return values.map((number) => new Decimal(asDecimal(number as Numeric, false)).toString());
  const column = columnOfValues(typeOfSort(sort), values, NOWHERE);
  // Spark's text for a timestamp names no zone, where ours does.
  return valuesOf(sort === 'timestamp' ? column : textOf(column, 'UTC'));
}

/** Replaces each number whose own text would not cast as it does. */
function respellNumbers(values: unknown[], sorts: (Sort | undefined)[], target: DataType, flaws: FlawList): void {
  for (const [index, sort] of sorts.entries()) {
    const cast = sort && NUMBERS.includes(sort) && textAfterCast(untag(values[index], 'float') as Numeric, target);
    if (!cast) continue;
    if (cast.isChanged)
      flaws.add(index, values[index], {
        kind: 'loss',
        code: 'VALUE_CHANGED',
        reason: `changes in ${sqlString(target)}`,
      });
    [values[index], sorts[index]] = [cast.text, 'string'];
  }
}

function readAsText(
  values: unknown[],
  sorts: (Sort | undefined)[],
  hint: DataType | undefined,
  flaws: FlawList,
): Column {
  if (hint) respellNumbers(values, sorts, hint, flaws);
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
  return columnOfValues(STRING, values, NOWHERE);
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

/** A shared type would give 1 the text of 1.0 and 1.5 that of 1.50, and each sort rounds to a timestamp in its own way. */
function mayShareType(present: readonly Sort[], hint: DataType | undefined): boolean {
  return hint === undefined || !(isText(hint) || (hint.kind === 'timestamp' && present.length > 1));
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

/** A column for `values`, which is ours to change. Where no one type holds them all, it is text. */
export function readScalars(
  values: unknown[],
  hint: DataType | undefined,
  flaws: FlawList,
): { column: Column; isMixed: boolean } {
  const sorts: (Sort | undefined)[] = [];
  const present: Sort[] = [];
  for (let index = 0; index < values.length; index++) {
    const sort = sortOf(values[index], hint);
    if (typeof sort === 'object') flaws.remove(values, index, sort);
    else if (sort !== undefined && !present.includes(sort)) present.push(sort);
    sorts.push(typeof sort === 'object' ? undefined : sort);
  }
  const [first] = present;
  let column: Column | undefined;
  if (present.length === 0) column = nullColumn(VOID, values.length);
  else if (present.length === 1 && first !== 'decimal') column = columnOfValues(typeOfSort(first), values, NOWHERE);
  else if (present.every((sort) => NUMBERS.includes(sort)) && mayShareType(present, hint))
    column = readNumbers(values, hint);
  else if (hint?.kind === 'binary' && present.includes('binary')) column = readAsBytes(values, sorts, flaws);
  return column
    ? { column, isMixed: false }
    : { column: readAsText(values, sorts, hint, flaws), isMixed: present.length > 1 };
}
