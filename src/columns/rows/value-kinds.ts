import { Tagged } from './tagged.js';

/** What a JavaScript value is to us. An `instant` is a `Date`; the last four come from `py`. */
export type ValueKind =
  | 'null'
  | 'boolean'
  | 'number'
  | 'bigint'
  | 'string'
  | 'bytes'
  | 'instant'
  | 'decimal'
  | 'list'
  | 'map'
  | 'object'
  | 'other'
  | Tagged['tag'];

// By tag rather than by class, so that values from another realm or another copy of a library count too.
const KINDS_BY_TAG: Readonly<Record<string, ValueKind>> = {
  '[object Object]': 'object',
  '[object Row]': 'object',
  '[object Date]': 'instant',
  '[object Decimal]': 'decimal',
  '[object Uint8Array]': 'bytes',
  '[object Map]': 'map',
  '[object Set]': 'list',
  '[object DataView]': 'other',
};

function kindOfObject(value: object): ValueKind {
  if (Array.isArray(value)) return 'list';
  if (value.constructor === Object) return 'object';
  if (value instanceof Date) return 'instant';
  if (value instanceof Tagged) return value.tag;
  const kind = KINDS_BY_TAG[Object.prototype.toString.call(value)] ?? (ArrayBuffer.isView(value) ? 'list' : 'other');
  return kind === 'decimal' && !('decimalPlaces' in value) ? 'other' : kind;
}

export function kindOf(value: unknown): ValueKind {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'number') return 'number';
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'object') return kindOfObject(value);
  if (typeof value === 'boolean') return 'boolean';
  return typeof value === 'bigint' ? 'bigint' : 'other';
}

export const isCollection = (kind: ValueKind): boolean => kind === 'list' || kind === 'map' || kind === 'object';

/** The items of a value of kind `list`: an array, a Set or a typed array. */
export function itemsOf(list: unknown): readonly unknown[] {
  return Array.isArray(list) ? list : Array.from(list as Iterable<unknown>);
}

/** The entries of a value of kind `map` or `object`. */
export function entriesOf(value: unknown): [unknown, unknown][] {
  return kindOf(value) === 'map' ? [...(value as Map<unknown, unknown>)] : Object.entries(value as object);
}
