// Source values as they arrived, for rejects and rescued data. A value that its reader had to null or change is given
// as its original text.

import { cellAt } from '../../columns/cells.js';
import { type Batch, batchOf, type Column, hasFlaws, isValid, wasAbsent, wasUnquoted } from '../../columns/column.js';
import { jsonOf, unquotedJson } from '../../columns/json-text.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { valueAt } from '../../columns/rows-out.js';
import { jsonOfValue } from '../../rows/loose/json.js';
import { namesOf } from '../../schemas/match.js';
import type { Reject } from '../report.js';

export type Reader<Value> = (index: number) => Value;

/** How values are put together in one form. */
interface Form<Value> {
  whole(column: Column): Reader<Value>;
  given(value: unknown): Value;
  text(original: string, isUnquoted: boolean): Value;
  object(entries: readonly (readonly [string, Value])[]): Value;
  list(items: readonly Value[]): Value;
  map(entries: readonly (readonly [Value, Value])[]): Value;
}

/** The positions of the children of an array or map at `index`. */
function itemsAt({ offsets }: Column, index: number): number[] {
  return Array.from({ length: offsets[index + 1] - offsets[index] }, (_, nth) => offsets[index] + nth);
}

/** Reads a nested column's non-null values from readers of its children. */
export function composed<Value>(column: Column, children: readonly Reader<Value>[], form: Form<Value>): Reader<Value> {
  const { type } = column;
  const [first, second] = children;
  if (type.kind === 'array') return (index) => form.list(itemsAt(column, index).map(first));
  if (type.kind !== 'struct') return (index) => form.map(itemsAt(column, index).map((at) => [first(at), second(at)]));
  const names = distinctNames(namesOf(type.fields));
  return (index) =>
    form.object(
      names.flatMap((name, field) =>
        wasAbsent(column.children[field], index) ? [] : [[name, children[field](index)] as const],
      ),
    );
}

const hasAbsentKeys = ({ children }: Column): boolean => children.some((child) => child.absent || hasAbsentKeys(child));

export function originalsOf<Value>(column: Column, form: Form<Value>): Reader<Value> {
  const { type, children, given } = column;
  if (given) return (index) => form.given(given.values[index]);
  const repeats = type.kind === 'struct' && new Set(namesOf(type.fields)).size < type.fields.length;
  if (!hasFlaws(column) && !repeats && !hasAbsentKeys(column)) return form.whole(column);
  const originals = new Map<number, () => string>();
  for (const { indices, original } of column.flaws ?? [])
    for (const [nth, index] of indices.entries()) originals.set(index, () => original(nth));
  const nested =
    children.length > 0 &&
    composed(
      column,
      children.map((child) => originalsOf(child, form)),
      form,
    );
  let whole: Reader<Value> | undefined;
  return (index) => {
    const original = originals.get(index);
    if (original) return form.text(original(), wasUnquoted(column, index));
    if (nested && isValid(column, index)) return nested(index);
    whole ??= form.whole(column);
    return whole(index);
  };
}

export const AS_VALUES: Form<unknown> = {
  whole: (column) => (index) => valueAt(column, index),
  given: (value) => value ?? null,
  text: (original) => original,
  object: (entries) => Object.fromEntries(entries),
  list: (items) => items,
  map: (entries) => new Map(entries),
};

export const AS_JSON: Form<string> = {
  whole(column) {
    const texts = jsonOf(column, { asRead: true });
    return (index) => (cellAt(texts, index) as string | null) ?? 'null';
  },
  given: jsonOfValue,
  text: (original, isUnquoted) => (isUnquoted ? unquotedJson(original) : JSON.stringify(original)),
  object: (entries) => `{${entries.map(([name, json]) => `${JSON.stringify(name)}:${json}`).join(',')}}`,
  list: (items) => `[${items.join(',')}]`,
  map: (entries) =>
    `{${entries.map(([key, json]) => `${key.startsWith('"') ? key : JSON.stringify(key)}:${json}`).join(',')}}`,
};

/** Reads a batch's rows as objects. A row that was given as a plain object is a copy of it. */
export function originalRows(batch: Batch): Reader<Reject['values']> {
  const byColumn = originalsOf(batchOf(batch.type, batch.length, batch.children), AS_VALUES);
  return (index) => {
    const row = batch.given?.values[index];
    return (row?.constructor === Object ? { ...row } : byColumn(index)) as Reject['values'];
  };
}
