// JavaScript values as text, for messages and for rejects.

import { LIMITS } from '../../errors/limits.js';
import { printable, quote, shorten } from '../../errors/quote.js';
import { hexOf } from '../../scalars/bytes.js';
import type { Tagged } from './tagged.js';
import { entriesOf, isCollection, itemsOf, kindOf, type ValueKind } from './value-kinds.js';

const NOUNS: Partial<Record<ValueKind, string>> = {
  string: 'text',
  instant: 'Date',
  decimal: 'Decimal',
  list: 'array',
  map: 'Map',
  other: 'value',
};

const UNQUOTED: readonly ValueKind[] = ['null', 'boolean', 'number', 'bigint', 'decimal', 'float'];

/** Whether a value holds itself, or nests deeper than a schema may. */
export function isBottomless(value: unknown, depth = 1): boolean {
  if (typeof value !== 'object') return false;
  const kind = kindOf(value);
  if (!isCollection(kind)) return false;
  if (depth >= LIMITS.depth) return true;
  const inner =
    kind === 'list' ? itemsOf(value) : kind === 'map' ? entriesOf(value).flat() : Object.values(value as object);
  return inner.some((item) => isBottomless(item, depth + 1));
}

function scalarText(value: unknown, kind: ValueKind): string {
  switch (kind) {
    case 'null':
      return 'null';
    case 'instant':
      return (value as Date).toJSON() ?? 'Invalid Date';
    case 'bytes':
      return hexOf(value as Uint8Array);
    case 'float':
    case 'date':
    case 'datetime':
    case 'timedelta':
      return String((value as Tagged).value);
    case 'other':
      return typeof value === 'symbol' ? String(value) : Object.prototype.toString.call(value);
    default:
      return String(value);
  }
}

function nestedText(value: unknown, depth: number): string {
  const kind = kindOf(value);
  if (!isCollection(kind))
    return UNQUOTED.includes(kind) ? scalarText(value, kind) : JSON.stringify(scalarText(value, kind));
  if (depth === 0) return kind === 'list' ? '[…]' : '{…}';
  const inner = (item: unknown): string => nestedText(item, depth - 1);
  if (kind === 'list') return `[${Array.from(itemsOf(value), inner)}]`;
  return `{${entriesOf(value).map(([key, item]) => `${inner(key)}:${inner(item)}`)}}`;
}

/** Any value as text: a scalar plainly, and a collection in the manner of JSON. */
export function textOfValue(value: unknown): string {
  const kind = kindOf(value);
  return isCollection(kind) ? nestedText(value, isBottomless(value) ? 2 : LIMITS.depth) : scalarText(value, kind);
}

/** A value as a message names it: `the text "12"`, `the number 1.5`. */
export function describeValue(value: unknown): string {
  const kind = kindOf(value);
  if (kind === 'null') return String(value);
  const text = textOfValue(value);
  return `the ${NOUNS[kind] ?? kind} ${kind === 'string' ? quote(text) : printable(shorten(text))}`;
}
