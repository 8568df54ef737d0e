// Pairs the keys of JavaScript objects with the fields that are expected.

import type { RecordSplitter } from '../../columns/rows/records.js';
import type { DataType, StructField } from '../../types/model.js';
import { fieldFinder, type Match } from '../../types/name-match.js';

export interface Keyed {
  readonly name: string;
  readonly values: unknown[];
  readonly hint?: DataType;
  /** The objects that have the key in several spellings, none of them exact. */
  readonly ambiguous?: readonly number[];
}

/** The values of several keys as those of one, unless some object has two of the keys. */
function joined([first, ...others]: readonly Keyed[]): unknown[] | undefined {
  const values = others.length > 0 ? [...first.values] : first.values;
  for (const other of others)
    for (const [index, value] of other.values.entries()) {
      if (value === undefined) continue;
      if (values[index] !== undefined) return undefined;
      values[index] = value;
    }
  return values;
}

/** Keys that answer to one field, such as `id` in some objects and `ID` in others, become one column of its name. */
export function keyedColumns(
  { names, columns }: RecordSplitter,
  expected: readonly StructField[],
  match: Match,
): Keyed[] {
  const find = fieldFinder(expected, match);
  // A key that is the source of several fields is read for none of them in particular.
  const byName = new Map(expected.map((field) => [field.name, field.dataType]));
  const shared = new Set(
    expected.filter((field) => field.dataType.kind !== byName.get(field.name)?.kind).map(({ name }) => name),
  );
  const hintOf = (field?: StructField): DataType | undefined =>
    field && !shared.has(field.name) ? field.dataType : undefined;
  const groups = new Map<StructField | string, Keyed[]>();
  for (const [position, name] of names.entries()) {
    const field = match === 'position' ? expected.at(position) : find(name);
    const keyed = { name, values: columns[position], hint: hintOf(field) };
    const owner = match === 'position' ? name : (field ?? name);
    if (!groups.get(owner)?.push(keyed)) groups.set(owner, [keyed]);
  }
  return [...groups].flatMap(([owner, keys]) => {
    if (typeof owner === 'string') return keys;
    const values = joined(keys);
    if (values) return [{ name: owner.name, values, hint: hintOf(owner) }];
    // The planner takes the closest spelling, or calls the field ambiguous.
    return keys.some(({ name }) => name === owner.name)
      ? keys.map((key) => (key.name === owner.name ? key : { ...key, hint: undefined }))
      : keys;
  });
}
