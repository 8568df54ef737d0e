// The columns that a frame has after some are added or renamed.

import { described, isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import type { StructType } from '../types/model.js';
import { repeatsIn } from '../types/name-match.js';
import { fieldOf } from '../types/nodes.js';
import type { Binding, FrameContext } from './binding.js';
import { bindOne, type ColumnExpression, requireText } from './expression.js';
import { columnError, nameKey } from './names.js';
import { columnAt } from './references.js';

type Entries<Value> = readonly (readonly [string, Value])[];

function under(name: string, binding: Binding): Binding {
  const { dataType, nullable, metadata } = binding.field;
  return { ...binding, field: fieldOf(name, dataType, nullable, metadata) };
}

/** The entries of a method's argument, which is an object or a `Map`. */
export function entriesOf<Value>(method: string, given: Readonly<Record<string, Value>>): Entries<Value> {
  if (given instanceof Map) return [...given];
  if (isObject(given)) return Object.entries(given);
  throw new SchemacastError(
    'INVALID_ARGUMENT',
    `${method} takes an object with a key for each column, not ${described(given)}.`,
  );
}

/** A column takes the place of each that has its name, or else goes at the end. */
export function withAdded(scope: FrameContext, columns: Entries<ColumnExpression>): Binding[] {
  const [repeated] = repeatsIn(columns, ([name]) => nameKey(name, scope.settings.caseSensitive));
  if (repeated) throw columnError('COLUMN_ALREADY_EXISTS', [repeated[0]], 'it is given twice, in different case.');
  const bindings = scope.schema.fields.map((_, at) => columnAt(scope.schema, at));
  for (const [name, column] of columns) {
    if (typeof column === 'string')
      throw new SchemacastError('NOT_COLUMN', 'withColumn takes a column, not a string. To copy one, pass col(name).');
    const added = under(name, bindOne(column, scope));
    const replaced = scope.find(name);
    for (const at of replaced) bindings[at] = added;
    if (replaced.length === 0) bindings.push(added);
  }
  return bindings;
}

export function named(schema: StructType, names: readonly string[]): Binding[] {
  for (const name of names) requireText("A column's name", name);
  if (names.length === schema.fields.length) return names.map((name, at) => under(name, columnAt(schema, at)));
  const message = `The frame has ${schema.fields.length} columns, and ${names.length} names were given. Give one for each.`;
  throw new SchemacastError('ASSIGNMENT_ARITY_MISMATCH', message);
}

/** As in Spark, each rename sees the result of those before it. */
export function renamed({ schema, settings }: FrameContext, renames: Entries<string>): Binding[] {
  const keyOf = (name: string): string => nameKey(name, settings.caseSensitive);
  let names = schema.fields.map(({ name }) => name);
  for (const [existing, name] of renames) {
    requireText("A column's name", existing);
    requireText("A column's new name", name);
    names = names.map((own) => (keyOf(own) === keyOf(existing) ? name : own));
  }
  return named(schema, names);
}
