// The tables under mappings/ that give a dialect's types their Spark types.

import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/quote.js';
import type { DataType } from '../types/model.js';
import { parseType } from '../types/parse.js';
import type { Path } from '../types/path.js';
import { invalidTypeAt } from '../types/shapes.js';
import type { ContractDraft } from './rules/draft.js';

/** A Spark type in DDL, or one with what the reader should know of the choice. */
export type TypeEntry = string | { readonly type: string; readonly note: string };

export interface TypeTable {
  readonly name: string;
  readonly toSpark: Readonly<Record<string, TypeEntry>>;
}

export function entryIn<Entry>(entries: Readonly<Record<string, Entry>>, name: string): Entry | undefined {
  return Object.hasOwn(entries, name) ? entries[name] : undefined;
}

export function typeOfEntry(entry: TypeEntry, path: Path, draft: ContractDraft): DataType {
  if (typeof entry === 'string') return parseType(entry);
  draft.note(path, entry.note);
  return parseType(entry.type);
}

/** The Spark type that a table gives a name, or an error that says that it gives none. */
export function tableType(table: TypeTable, name: string, path: Path, draft: ContractDraft): DataType {
  const entry = entryIn(table.toSpark, name);
  if (entry !== undefined) return typeOfEntry(entry, path, draft);
  const advice = didYouMean(name, Object.keys(table.toSpark)) || ' Give the field another type.';
  throw invalidTypeAt(path, `${table.name}'s type ${quote(name)} has no Spark type.${advice}`, 'UNSUPPORTED_DATATYPE');
}
