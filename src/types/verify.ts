// Types are plain data, so one may come from anywhere: a literal, JSON.parse, a worker's message.

import { described, isObject, type Members } from '../errors/described.js';
import { didYouMean } from '../errors/nearest.js';
import { childFields } from './children.js';
import { collated } from './collations.js';
import type { DataType, DayTimeField, Kind, StructField, TextType, YearMonthField } from './model.js';
import {
  arrayOf,
  charOf,
  dayTimeOf,
  decimalOf,
  fieldOf,
  mapOf,
  STRING,
  structOf,
  timeOf,
  varcharOf,
  yearMonthOf,
} from './nodes.js';
import type { Path } from './path.js';
import { flagOf, invalidTypeAt, locating, metadataOf, namedMembers, requireDepth, requireKeys } from './shapes.js';
import { isNested } from './traits.js';
import { PLAIN_TYPES } from './type-names.js';

/** The types found sound so far, each with the levels of nesting that it holds. */
const heights = new WeakMap<object, number>();

function sizeOf(members: Members, key: string): number {
  const size = members[key];
  if (typeof size === 'number') return size;
  throw invalidTypeAt([], `A ${members.kind}'s ${key} must be a number, not ${described(size)}.`);
}

function unitOf<Unit extends string>(members: Members, key: string): Unit {
  const unit = members[key];
  if (typeof unit === 'string') return unit as Unit;
  throw invalidTypeAt([], `An interval's ${key} must be a unit such as "day", not ${described(unit)}.`);
}

function withStatedCollation(type: TextType, { collation }: Members): DataType {
  if (collation === undefined) return type;
  if (typeof collation === 'string') return collated(type, collation);
  throw invalidTypeAt([], `A collation must be a name such as "UTF8_LCASE", not ${described(collation)}.`);
}

const TYPES_WITH_PARAMETERS: Partial<Record<Kind, (members: Members) => DataType>> = {
  decimal: (members) => decimalOf(sizeOf(members, 'precision'), sizeOf(members, 'scale')),
  string: (members) => withStatedCollation(STRING, members),
  char: (members) => withStatedCollation(charOf(sizeOf(members, 'length')), members),
  varchar: (members) => withStatedCollation(varcharOf(sizeOf(members, 'length')), members),
  time: (members) => timeOf(sizeOf(members, 'precision')),
  day_time_interval: (members) =>
    dayTimeOf(unitOf<DayTimeField>(members, 'startField'), unitOf<DayTimeField>(members, 'endField')),
  year_month_interval: (members) =>
    yearMonthOf(unitOf<YearMonthField>(members, 'startField'), unitOf<YearMonthField>(members, 'endField')),
};

function scalarOf(members: Members): DataType {
  const { kind } = members;
  if (typeof kind === 'string' && Object.hasOwn(TYPES_WITH_PARAMETERS, kind))
    return TYPES_WITH_PARAMETERS[kind as Kind]?.(members) as DataType;
  const plain = Object.values(PLAIN_TYPES);
  const type = plain.find((each) => each.kind === kind);
  if (type) return type;
  const kinds = [...plain.map((each) => each.kind), ...Object.keys(TYPES_WITH_PARAMETERS), 'array', 'map', 'struct'];
  const advice = (typeof kind === 'string' && didYouMean(kind, kinds)) || ' Use a constructor, such as IntegerType().';
  throw invalidTypeAt([], `A type's kind cannot be ${described(kind)}.${advice}`);
}

/** The original if it is frozen and holds just what its sound copy does, so that a type keeps its identity. */
function originalOr<Copy extends object>(original: object, copy: Copy, path: Path): Copy {
  requireKeys(original as Members, Object.keys(copy), path);
  const same = (ours: unknown, theirs: unknown): boolean =>
    Array.isArray(ours)
      ? Object.isFrozen(theirs) && ours.every((item, i) => item === (theirs as unknown[])[i])
      : ours === theirs;
  const isSound = Object.entries(copy).every(([key, value]) => same(value, Reflect.get(original, key)));
  return isSound && Object.isFrozen(original) ? (original as Copy) : copy;
}

export function verifiedField(field: Members & { readonly name: string }, parent: Path = []): StructField {
  const path = [...parent, field.name];
  requireKeys(field, ['name', 'dataType', 'nullable', 'metadata'], path);
  const type = verified(field.dataType, path);
  const copy = fieldOf(field.name, type, flagOf(field, 'nullable', path), metadataOf(field.metadata, path));
  return originalOr(field, copy, path);
}

function copyOf(members: Members, path: Path): DataType {
  const child = (key: string, name: string): DataType => verified(members[key], [...path, name]);
  switch (members.kind) {
    case 'struct':
      return structOf(namedMembers(members.fields, path).map((field) => verifiedField(field, path)));
    case 'array':
      return arrayOf(child('elementType', 'element'), flagOf(members, 'containsNull', path));
    case 'map':
      return mapOf(child('keyType', 'key'), child('valueType', 'value'), flagOf(members, 'valueContainsNull', path));
    default:
      return locating(path, () => scalarOf(members));
  }
}

/** A sound, frozen type with the content of `value`. A type is examined once; after that it costs one look-up. */
export function verified(value: unknown, path: Path = []): DataType {
  if (!isObject(value)) {
    const advice = typeof value === 'function' ? 'Call the constructor' : 'Use a constructor';
    throw invalidTypeAt(path, `Expected a type, but got ${described(value)}. ${advice}, as in StringType().`);
  }
  if (heights.has(value)) return value as unknown as DataType;
  // Checked on the way down too, which is what stops a type that holds itself.
  requireDepth(path.length);
  const type = originalOr(value, copyOf(value, path), path);
  const below = childFields(type).reduce((most, { dataType }) => Math.max(most, heights.get(dataType) ?? 0), 0);
  const height = isNested(type) ? below + 1 : 0;
  requireDepth(height);
  heights.set(type, height);
  return type;
}
