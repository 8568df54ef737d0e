import { quote } from '../errors/quote.js';
import { childFields } from '../types/children.js';
import type { DataType, StructField } from '../types/model.js';
import { repeatsIn } from '../types/name-match.js';
import { unsupportedInSql } from './refusals.js';
import { call, identifier, literal } from './text.js';

/** Where an absent key is told from a null: in a file under `missing: row`, in cells of JSON text, and in variants. */
export type KeyTracking = 'rows' | 'cells' | 'variants';

/** An expression and the type of its values. */
export interface Operand {
  readonly sql: string;
  readonly type: DataType;
  /** For a value that was read from JSON: how it was written there, and its text if the reader had to null it. */
  readonly json?: {
    readonly written: string;
    readonly flaw: string;
    /** In a cell: which of `CELL_FLAWS` the flaw is. */
    readonly cause?: string;
    readonly tracksKeys?: KeyTracking;
  };
}

/** A value that was read from JSON. At every depth but in a map's keys, it is a struct of `value`, `written` and `flaw`. */
export function fromJson(sql: string, type: DataType, tracksKeys?: KeyTracking): Operand {
  const cause = tracksKeys === 'cells' ? `${sql}.cause` : undefined;
  return { sql: `${sql}.value`, type, json: { written: `${sql}.written`, flaw: `${sql}.flaw`, cause, tracksKeys } };
}

const childOf = ({ json }: Operand, sql: string, type: DataType): Operand =>
  json ? fromJson(sql, type, json.tracksKeys) : { sql, type };

/** A name that two of the fields share, as Spark compares names. */
export function sharedName(fields: readonly StructField[]): string | undefined {
  return repeatsIn(fields, ({ name }) => name.toLowerCase())[0]?.name;
}

export function fieldsOf(struct: Operand): Operand[] {
  const fields = childFields(struct.type);
  const shared = sharedName(fields);
  if (shared !== undefined)
    throw unsupportedInSql('sharedName', `tell apart two fields named ${quote(shared)}`, 'Rename one.');
  return fields.map(({ name, dataType }) => {
    const access = identifier(name).startsWith('`') ? `.${identifier(name)}` : `[${literal(name)}]`;
    return childOf(struct, struct.sql + access, dataType);
  });
}

/** The array to loop over for an array or a map, and the children that the loop's variable `item` holds. */
export function itemsOf(collection: Operand, item: string): { items: string; children: Operand[] } {
  const { sql, type } = collection;
  const [first, second] = childFields(type).map(({ dataType }) => dataType);
  if (type.kind === 'array') return { items: sql, children: [childOf(collection, item, first)] };
  const children = [{ sql: `${item}.key`, type: first }, childOf(collection, `${item}.value`, second)];
  return { items: call('map_entries', sql), children };
}

export function structOfEntries(entries: readonly (readonly [name: string, sql: string])[]): string {
  return call('named_struct', ...entries.map(([name, sql]) => `${literal(name)}, ${sql}`));
}
