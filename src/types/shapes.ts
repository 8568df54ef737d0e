// Checks shared by the two readers of objects: Spark JSON, and types made by hand.

import type { ErrorCode } from '../errors/codes.js';
import { described, isObject, type Members } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS, tooDeep } from '../errors/limits.js';
import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/quote.js';
import type { Json, Metadata } from './model.js';
import { formatPath, type Path, shownPath } from './path.js';

export function invalidTypeAt(path: Path, message: string, code: ErrorCode = 'INVALID_DATA_TYPE'): SchemacastError {
  if (path.length === 0) return new SchemacastError(code, message);
  return new SchemacastError(code, `field ${shownPath(path)}: ${message}`, { path: formatPath(path) });
}

/** Runs `make`, adding the path to what it refuses. */
export function locating<Result>(path: Path, make: () => Result): Result {
  try {
    return make();
  } catch (error) {
    throw error instanceof SchemacastError ? invalidTypeAt(path, error.message, error.code) : error;
  }
}

export function requireDepth(depth: number): void {
  if (depth > LIMITS.depth) throw tooDeep();
}

export function requireKeys(members: Members, known: readonly string[], path: Path): void {
  const stray = Object.keys(members).find((key) => !known.includes(key));
  if (stray === undefined) return;
  throw invalidTypeAt(path, `${quote(stray)} is not one of the keys ${known.join(', ')}.${didYouMean(stray, known)}`);
}

/** A flag of nullability, which is true when left out. */
export function flagOf(members: Members, key: string, path: Path): boolean {
  const { [key]: flag = true } = members;
  if (typeof flag === 'boolean') return flag;
  throw invalidTypeAt(path, `${key} must be true or false, not ${described(flag)}.`);
}

/** The fields of a struct, each known to be an object with a name. */
export function namedMembers(fields: unknown, path: Path): (Members & { readonly name: string })[] {
  if (!Array.isArray(fields))
    throw invalidTypeAt(path, `A struct's fields must be an array, not ${described(fields)}.`);
  return Array.from(fields, (field: unknown, index) => {
    if (isObject(field) && typeof field.name === 'string') return field as Members & { readonly name: string };
    const found = isObject(field) ? `its name is ${described(field.name)}` : `it is ${described(field)}`;
    throw invalidTypeAt(path, `Field ${index + 1} must be a StructField, with a name that is a string, but ${found}.`);
  });
}

function frozenJson(value: unknown, path: Path, depth: number): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return value as Json;
  requireDepth(depth);
  const isPlain = Object.prototype.toString.call(value) === '[object Object]';
  if (!isPlain && !Array.isArray(value))
    throw invalidTypeAt(
      path,
      `Metadata holds only what JSON can: no bigint, NaN, Date or Map. Found ${described(value)}.`,
    );
  const members = value as Members;
  // As in JSON, a key whose value is undefined is not there.
  const keys = Array.isArray(value)
    ? [...value.keys()]
    : Object.keys(members).filter((key) => members[key] !== undefined);
  const copies = keys.map((key) => [key, frozenJson(members[key], path, depth + 1)] as const);
  if (Object.isFrozen(value) && copies.every(([key, copy]) => copy === members[key])) return value as Json;
  return Object.freeze(isPlain ? Object.fromEntries(copies) : copies.map(([, copy]) => copy));
}

/** Metadata that nobody can change afterwards. The caller's own object is left as it is. */
export function metadataOf(value: unknown, path: Path): Metadata | undefined {
  if (value === undefined || value === null) return undefined;
  if (!isObject(value)) throw invalidTypeAt(path, `Metadata must be an object, not ${described(value)}.`);
  return frozenJson(value, path, 1) as Metadata;
}
