// Under `match: 'position'` a key's name says nothing of its field, yet the field decides how its values are read.

import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import { folded } from '../../types/name-match.js';
import { fieldOf } from '../../types/nodes.js';
import { isNested } from '../../types/traits.js';
import { membersOf } from './members.js';
import { ARRAY, itemsOf, kindOf, type Tape } from './tape.js';

/** The keys of some objects in the order in which they first appear, each with its values. */
function valuesByKey(tape: Tape, objects: readonly number[]): Map<string, number[]> {
  const byKey = new Map<string, number[]>();
  for (const object of objects)
    for (const [key, value] of membersOf(tape, object)) {
      const values = byKey.get(key);
      if (values) values.push(value);
      else byKey.set(key, [value]);
    }
  return byKey;
}

function fieldUnder(name: string, { dataType }: StructField, tape: Tape, values: readonly number[]): StructField {
  return fieldOf(name, withKeysByPosition(dataType, tape, values));
}

/** A field that has the name of a key may owe it to `from`, so it keeps that key unless another field needs it. */
function structFields(fields: readonly StructField[], tape: Tape, objects: readonly number[]): StructField[] {
  const byKey = valuesByKey(tape, objects);
  const keys = [...byKey.keys()];
  const byFolded = new Map(keys.map((key) => [folded(key), key]));
  const namesakes = fields.map(({ name }) => (byKey.has(name) ? name : byFolded.get(folded(name))));
  const needed = new Set<string | undefined>(keys.filter((_, at) => at < fields.length && namesakes[at] === undefined));
  return fields.map((field, at) => {
    const key = (needed.has(namesakes[at]) ? undefined : namesakes[at]) ?? keys[at] ?? field.name;
    return fieldUnder(key, field, tape, byKey.get(key) ?? []);
  });
}

/** `expected` with each field, at every depth, under the key that has its position among the sampled `values`. */
export function withKeysByPosition<Type extends DataType>(expected: Type, tape: Tape, values: readonly number[]): Type {
  if (!isNested(expected)) return expected;
  const fields = childFields(expected);
  if (expected.kind === 'struct') return withChildFields(expected, structFields(fields, tape, values)) as Type;
  const items =
    expected.kind === 'map'
      ? values.flatMap((object) => membersOf(tape, object).map(([, value]) => value))
      : values.filter((value) => kindOf(tape.cells, value) === ARRAY).flatMap((array) => itemsOf(tape, array));
  const children = fields.map((field) => fieldUnder(field.name, field, tape, field.name === 'key' ? [] : items));
  return withChildFields(expected, children) as Type;
}
