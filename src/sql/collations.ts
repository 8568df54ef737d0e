// Within a plan's SQL all text compares by its bytes, so that a null marker or a pattern means the same in any column.
// A collation is taken off the source, stated where a rule compares, and put on the output.

import { childFields } from '../types/children.js';
import { collationOf } from '../types/collations.js';
import type { DataType } from '../types/model.js';
import type { Operand } from './operand.js';
import { collatedType, literal, valueType } from './text.js';

const holdsCollation = (type: DataType): boolean =>
  collationOf(type) !== undefined || childFields(type).some(({ dataType }) => holdsCollation(dataType));

export function withoutCollations(source: Operand): Operand {
  if (source.json || !holdsCollation(source.type)) return source;
  return { ...source, sql: `CAST(${source.sql} AS ${valueType(source.type)})` };
}

export function withCollations(sql: string, type: DataType): string {
  return holdsCollation(type) ? `CAST(${sql} AS ${collatedType(type)})` : sql;
}

/** A value as it is to be compared with another of its type. */
export function compared(sql: string, type: DataType): string {
  const collation = collationOf(type);
  return collation === undefined ? sql : `collate(${sql}, ${literal(collation)})`;
}
