// The small pieces of a CREATE TABLE statement: names, lists, transforms, and expressions that are kept as text.

import type { Transform } from '../../contracts/table.js';
import { Cursor } from '../../types/ddl/cursor.js';
import { formatPath } from '../../types/path.js';

/** Whether a name comes next. Other databases put names in double quotes, which Spark reads as a string. */
export const isAtName = ({ token, source }: Cursor): boolean =>
  token.kind === 'word' || token.kind === 'name' || (token.kind === 'string' && source[token.start] === '"');

export function readName(cursor: Cursor): string {
  // Backticks have no escapes, so a name that needs one is spelled as a string.
  if (cursor.isAt('identifier') && cursor.peek().text === '(') {
    cursor.next();
    return readName(new Cursor(readList(cursor, readString).join()));
  }
  if (!isAtName(cursor)) throw cursor.unexpected('a name');
  return cursor.next().text;
}

export function readPath(cursor: Cursor): string {
  const names = [readName(cursor)];
  while (cursor.accept('.')) names.push(readName(cursor));
  return formatPath(names);
}

export function readString(cursor: Cursor): string {
  if (cursor.token.kind !== 'string') throw cursor.unexpected('text in quotes');
  let text = '';
  while (cursor.token.kind === 'string') text += cursor.next().text;
  return text;
}

/** Passes the keywords if the first of them comes next, and then insists on the rest. */
export function acceptAll(cursor: Cursor, first: string, ...rest: readonly string[]): boolean {
  if (!cursor.accept(first)) return false;
  for (const word of rest) cursor.expect(word);
  return true;
}

/** Items in brackets. A comma may follow the last. */
export function readList<Item>(cursor: Cursor, readItem: (cursor: Cursor) => Item): Item[] {
  const items: Item[] = [];
  cursor.expect('(');
  while (!cursor.accept(')')) {
    items.push(readItem(cursor));
    if (!cursor.isAt(')') && !cursor.accept(',')) throw cursor.unexpected('a comma or ")"');
  }
  return items;
}

/**
 * The text up to a comma, a closing bracket or a word for which `endsHere` holds, outside all brackets. In a type, `<` and
 * `>` are brackets too.
 */
export function readText(cursor: Cursor, endsHere: (cursor: Cursor) => boolean = () => false, isType = false): string {
  const { start } = cursor.token;
  let end = start;
  for (let depth = 0; cursor.token.kind !== 'end'; end = cursor.next().end) {
    if (cursor.token.kind === 'unclosed') throw cursor.unexpected('its end');
    if (depth === 0 && (cursor.isAt(',') || cursor.isAt(')') || (end > start && endsHere(cursor)))) break;
    if (cursor.isAt('(') || cursor.isAt('[') || (isType && cursor.isAt('<'))) depth++;
    else if (cursor.isAt(')') || cursor.isAt(']') || (isType && cursor.isAt('>'))) depth--;
  }
  return cursor.source.slice(start, end);
}

export function readBracketed(cursor: Cursor): string {
  return readList(cursor, readText).join(', ');
}

const PLURALS: Readonly<Record<string, string>> = {
  year: 'years',
  month: 'months',
  day: 'days',
  date: 'days',
  hour: 'hours',
  date_hour: 'hours',
};

/** `region`, `days(at)` or `bucket(16, id)`. */
export function readTransform(cursor: Cursor): Transform {
  if (cursor.peek().text !== '(') return { transform: 'identity', column: readPath(cursor) };
  const name = readName(cursor).toLowerCase();
  const parts = readList(cursor, () =>
    cursor.token.kind === 'integer' ? Number(cursor.next().text) : readPath(cursor),
  );
  const columns = parts.filter((part) => typeof part === 'string');
  const size = parts.find((part) => typeof part === 'number');
  if (columns.length !== 1)
    throw cursor.error(cursor.token, 'PARSE_SYNTAX_ERROR', 'the transform before this must have one column.');
  return {
    transform: Object.hasOwn(PLURALS, name) ? PLURALS[name] : name,
    column: columns[0],
    ...(size !== undefined && { size }),
  };
}

/** `('key' = 'value', bare.key 3)`. */
export function readProperties(cursor: Cursor): [string, string][] {
  return readList(cursor, () => {
    const key = cursor.token.kind === 'string' ? cursor.next().text : readPath(cursor);
    cursor.accept('=');
    return [key, cursor.token.kind === 'string' ? readString(cursor) : readText(cursor)];
  });
}
