import { SchemacastError } from '../errors/error.js';
import { quote } from '../errors/quote.js';
import { childFields } from '../types/children.js';
import type { DataType, StructField } from '../types/model.js';
import { call, identifier, literal } from './text.js';

/** An expression and the type of its values. */
export interface Operand {
  readonly sql: string;
  readonly type: DataType;
  /** Where its reader had to null a value: a condition that is never null, the original text, and the fault. */
  readonly flaw?: { readonly when: string; readonly original: string; readonly code: string; readonly reason: string };
}

/** The error for what Spark SQL has no exact words for. */
export function inexpressible(what: string, cure: string): SchemacastError {
  return new SchemacastError('UNSUPPORTED_IN_SQL', `Spark SQL cannot ${what}. ${cure}`);
}

/** A name that two of the fields share, as Spark compares names. */
export function sharedName(fields: readonly StructField[]): string | undefined {
  const seen = new Set<string>();
  return fields.find(({ name }) => seen.size === seen.add(name.toLowerCase()).size)?.name;
}

export function fieldsOf({ sql, type }: Operand): Operand[] {
  const fields = childFields(type);
  const shared = sharedName(fields);
  if (shared !== undefined) throw inexpressible(`tell apart two fields named ${quote(shared)}`, 'Rename one.');
  return fields.map(({ name, dataType }) => ({
    sql: identifier(name).startsWith('`') ? `${sql}.${identifier(name)}` : `${sql}[${literal(name)}]`,
    type: dataType,
  }));
}

/** The array to loop over for an array or a map, and the children that the loop's variable `item` holds. */
export function itemsOf({ sql, type }: Operand, item: string): { items: string; children: Operand[] } {
  const isMap = type.kind === 'map';
  return {
    items: isMap ? call('map_entries', sql) : sql,
    children: childFields(type).map(({ name, dataType }) => ({
      sql: isMap ? `${item}.${name}` : item,
      type: dataType,
    })),
  };
}

export function structOfEntries(entries: readonly (readonly [name: string, sql: string])[]): string {
  return call('named_struct', ...entries.map(([name, sql]) => `${literal(name)}, ${sql}`));
}
