// Pairs keys with fields under `missing: row`, where nothing about one object may depend on the others in its batch.

import { type Bitmap, newBitmap, setBit } from '../../columns/bitmap.js';
import { type Column, makeColumn } from '../../columns/column.js';
import type { RecordSplitter } from '../../columns/rows/records.js';
import { itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import type { StructField } from '../../types/model.js';
import { fieldFinder, type Match } from '../../types/name-match.js';
import { STRING } from '../../types/nodes.js';
import type { Keyed } from './keys.js';

/** The positions whose objects lack a key. As in JSON, a key that is undefined is not there. */
export function absentAmong(values: readonly unknown[]): Bitmap {
  const absent = newBitmap(values.length);
  for (let index = 0; index < values.length; index++) if (values[index] === undefined) setBit(absent, index);
  return absent;
}

/** Moves into `wanted` the values of its other spellings, in the objects that lack its exact name. */
function takeSpellings(wanted: unknown[], spellings: readonly Keyed[]): number[] {
  const ambiguous: number[] = [];
  for (let index = 0; spellings.length > 0 && index < wanted.length; index++) {
    if (wanted[index] !== undefined) continue;
    const holders = spellings.filter(({ values }) => values[index] !== undefined);
    if (holders.length > 1) ambiguous.push(index);
    const members = holders.map(({ name, values }) => [name, values[index]]);
    wanted[index] = holders.length > 1 ? Object.fromEntries(members) : members[0]?.[1];
    for (const { values } of holders) values[index] = undefined;
  }
  return ambiguous;
}

/**
 * Every expected field, whether or not an object has it, and then the other keys in order of name. Unless those are
 * to be kept they are read as text, which holds a value of any shape.
 */
export function keyedByRow(
  { names, columns }: RecordSplitter,
  length: number,
  expected: readonly StructField[],
  match: Match,
  keepsOthers: boolean,
): Keyed[] {
  const find = fieldFinder(expected, match);
  const wanted = new Map<string, Keyed>();
  for (const { name, dataType } of expected) {
    // A key that is the source of fields of several types is read for none of them in particular.
    const isShared = (wanted.get(name)?.hint ?? dataType).kind !== dataType.kind;
    wanted.set(name, { name, values: new Array(length), hint: isShared ? STRING : dataType });
  }
  const others: Keyed[] = [];
  for (const [position, name] of names.entries()) {
    const exact = wanted.get(name);
    if (exact) wanted.set(name, { ...exact, values: columns[position] });
    else others.push({ name, values: columns[position], hint: keepsOthers ? undefined : STRING });
  }
  others.sort((left, right) => (left.name < right.name ? -1 : 1));
  const owners = others.map(({ name }) => find(name)?.name);
  const fields = Array.from(wanted.values(), (keyed) => ({
    ...keyed,
    ambiguous: takeSpellings(
      keyed.values,
      others.filter((_, nth) => owners[nth] === keyed.name),
    ),
  }));
  return [...fields, ...others.filter(({ values }) => values.some((value) => value !== undefined))];
}

/** A column that was read from `values` by its type, told at every depth which keys the objects among them lack. */
export function withAbsentKeys<Given extends Column>(column: Given, values: readonly unknown[]): Given {
  const { type } = column;
  let { children } = column;
  if (type.kind === 'array')
    children = [
      withAbsentKeys(
        children[0],
        values.flatMap((value) => Array.from(itemsOf(value ?? []))),
      ),
    ];
  else if (type.kind === 'struct')
    children = children.map((child, nth) => {
      const { name } = type.fields[nth];
      const members = Array.from(values, (value) => {
        if (kindOf(value) === 'list') return itemsOf(value)[nth];
        return value instanceof Map ? value.get(name) : (value as Record<string, unknown> | null | undefined)?.[name];
      });
      return makeColumn(child.type, child.length, { ...withAbsentKeys(child, members), absent: absentAmong(members) });
    });
  return makeColumn(type, column.length, { ...column, children }) as Given;
}
