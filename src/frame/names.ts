import type { ErrorCode } from '../errors/codes.js';
import { SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { printable, quote, shorten } from '../errors/quote.js';
import { foldCase } from '../scalars/fold-case.js';
import { catalogString } from '../types/catalog-string.js';
import type { DataType, StructType } from '../types/model.js';
import { formatPath, type Path, shownPath } from '../types/path.js';

const MOST_LISTED = 10;
const NAME_PART = /(?:`[^`]*`)+|([^.`]+)/y;

/** A name in the form that it shares with every name that Spark takes for the same. */
export function nameKey(name: string, caseSensitive: boolean): string {
  return caseSensitive ? name : foldCase(name);
}

/** Looks up the positions of the fields that answer to a name. */
export function positionFinder({ fields }: StructType, caseSensitive: boolean): (name: string) => readonly number[] {
  const positions = new Map<string, number[]>();
  for (const [position, { name }] of fields.entries()) {
    const key = nameKey(name, caseSensitive);
    const found = positions.get(key);
    if (found) found.push(position);
    else positions.set(key, [position]);
  }
  return (name) => positions.get(nameKey(name, caseSensitive)) ?? [];
}

/** Splits a column's name as Spark does: at dots, except within backticks. */
export function splitName(text: string): Path {
  const parts: string[] = [];
  for (let at = 0; ; at = NAME_PART.lastIndex + 1) {
    NAME_PART.lastIndex = at;
    const match = NAME_PART.exec(text);
    if (match) parts.push(match[1] ?? match[0].slice(1, -1).replaceAll('``', '`'));
    if (match && NAME_PART.lastIndex === text.length) return parts;
    if (match && text[NAME_PART.lastIndex] === '.') continue;
    const message = `${quote(text)} is not a column's name. Put backticks around a name that holds a dot, and double any backtick inside them.`;
    throw new SchemacastError('INVALID_ATTRIBUTE_NAME_SYNTAX', message);
  }
}

export const shownType = (type: DataType): string => printable(shorten(catalogString(type)));

/** An error in a schema, found before any row is read. */
export function columnError(code: ErrorCode, path: Path, message: string): SchemacastError {
  return new SchemacastError(code, `column ${shownPath(path)}: ${message}`, { path: formatPath(path) });
}

/** A sentence, space first, that helps to find the name that was meant. */
export function nameAdvice(name: string, { fields }: StructType): string {
  const names = fields.map((field) => shownPath([field.name]));
  const listed = names.slice(0, MOST_LISTED).join(', ') + (names.length > MOST_LISTED ? ' and more' : '');
  return didYouMean(name, names) || (names.length > 0 ? ` The names are ${listed}.` : '');
}

export function ambiguityError(
  code: ErrorCode,
  path: Path,
  struct: StructType,
  found: readonly number[],
): SchemacastError {
  const names = new Set(found.map((position) => shownPath([struct.fields[position].name])));
  const cure = names.size > 1 ? 'Set caseSensitive to tell them apart' : 'Give them names of their own';
  return columnError(code, path, `${found.length} fields answer to this name (${[...names].join(', ')}). ${cure}.`);
}
