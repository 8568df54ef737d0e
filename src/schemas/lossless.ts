// The narrowest schema that holds the rows of several, with no value rejected or changed.

import { canCast, gradeOf } from '../casts/matrix.js';
import { canBecomeVariant } from '../casts/variant-rules.js';
import { described } from '../errors/described.js';
import { type Problem, SchemacastError } from '../errors/error.js';
import { problemsError } from '../errors/problems.js';
import { printable, shorten } from '../errors/quote.js';
import { childFields, sameType, withChildFields } from '../types/children.js';
import { collated, collationOf } from '../types/collations.js';
import {
  DAY_TIME_FIELDS,
  type DataType,
  type StructField,
  type StructType,
  YEAR_MONTH_FIELDS,
} from '../types/model.js';
import { folded, repeatsIn } from '../types/name-match.js';
import * as nodes from '../types/nodes.js';
import { withoutOrigin } from '../types/origin.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import { formatPath, type Path, shownPath } from '../types/path.js';
import { sqlString } from '../types/print.js';
import { hasLength, isNested, isNumber, isText } from '../types/traits.js';

/** A field, and the schema that it is in, for messages. */
interface Given {
  readonly field: StructField;
  readonly source: string;
}

const WHOLE_DIGITS: Readonly<Record<string, number>> = { byte: 3, short: 5, integer: 10, long: 19 };

/** For intervals of one kind, the one that runs from the largest of their units to the smallest. */
export function spanningInterval(types: readonly DataType[]): DataType | undefined {
  const units: string[] = types.flatMap((type) => ('startField' in type ? [type.startField, type.endField] : []));
  const dayTime = DAY_TIME_FIELDS.filter((unit) => units.includes(unit));
  const yearMonth = YEAR_MONTH_FIELDS.filter((unit) => units.includes(unit));
  if (dayTime.length > 0) return nodes.dayTimeOf(dayTime[0], dayTime.at(-1));
  return yearMonth.length > 0 ? nodes.yearMonthOf(yearMonth[0], yearMonth.at(-1)) : undefined;
}

/** The types to try for numbers, narrowest first. One that was given comes before one that none of them is. */
function numberCandidates(types: readonly DataType[]): DataType[] {
  const most = (digitsOf: (type: DataType) => number): number => Math.max(...types.map(digitsOf));
  const scale = most((type) => (type.kind === 'decimal' ? type.scale : 0));
  const precision =
    scale +
    most((type) => (type.kind === 'decimal' ? type.precision - type.scale : (WHOLE_DIGITS[type.kind] ?? Infinity)));
  const decimal = precision <= nodes.MAX_PRECISION ? [nodes.decimalOf(precision, scale)] : [];
  return [...types, ...decimal, nodes.DOUBLE];
}

function textCandidates(types: readonly DataType[]): DataType[] {
  const texts = types.filter(isText);
  const collations = new Set(texts.map(collationOf));
  if (collations.size !== 1) return [];
  const [collation] = collations;
  const lengths = types.map((type) => (hasLength(type) ? type.length : Infinity));
  const type = lengths.includes(Infinity) ? nodes.STRING : nodes.varcharOf(Math.max(...lengths));
  return [collation === undefined ? type : collated(type, collation)];
}

/** Types of different sorts meet only in a STRING or a VARIANT that one of the schemas already has. */
function candidatesFor(types: readonly DataType[]): DataType[] {
  const [first] = types;
  if (types.every((type) => sameType(type, first))) return [first];
  if (types.some(({ kind }) => kind === 'variant')) return [nodes.VARIANT];
  if (types.some(isText)) return textCandidates(types);
  if (types.every(isNumber)) return numberCandidates(types);
  if (types.some(({ kind }) => kind !== first.kind)) return [];
  return [spanningInterval(types) ?? [], ...types].flat();
}

function holds(wider: DataType, type: DataType): boolean {
  if (wider.kind === 'variant') return canBecomeVariant(type, true);
  return canCast(type, wider, 'ansi') && gradeOf(type, wider) === 'exact';
}

function conflict(given: readonly Given[], path: Path): Problem {
  const sources = new Map<string, string>();
  for (const { field, source } of given)
    if (!sources.has(sqlString(field.dataType))) sources.set(sqlString(field.dataType), source);
  const listed = Array.from(sources, ([type, source]) => `${shorten(type)} in ${source}`).join(', ');
  const message = `column ${shownPath(path)}: no type holds all its values unchanged. It is ${listed}. Choose a type, and reconcile each to it.`;
  return { code: 'CANNOT_MERGE_SCHEMAS', path: formatPath(path), message: printable(message) };
}

/** The fields of each name, in the order in which names first appear. Case counts only where some struct needs it to. */
function byName(given: readonly Given[], path: Path, problems: Problem[]): Given[][] {
  const all = given.map(({ field }) => childFields(field.dataType));
  const needsCase = new Set(
    all.flatMap((fields) => repeatsIn(fields, ({ name }) => folded(name))).map(({ name }) => folded(name)),
  );
  const groups = new Map<string, Given[]>();
  for (const [nth, { source }] of given.entries()) {
    for (const { name } of repeatsIn(all[nth], (field) => field.name)) {
      const message = `column ${shownPath([...path, name])}: ${printable(source)} has two of this name. Rename one.`;
      problems.push({ code: 'COLUMN_ALREADY_EXISTS', path: formatPath([...path, name]), message });
    }
    for (const field of all[nth]) {
      const key = needsCase.has(folded(field.name)) ? field.name : folded(field.name);
      groups.set(key, [...(groups.get(key) ?? []), { field, source }]);
    }
  }
  return [...groups.values()];
}

function mergedType(all: readonly Given[], path: Path, problems: Problem[]): DataType {
  const given = all.filter(({ field }) => field.dataType.kind !== 'void');
  const types = given.map(({ field }) => field.dataType);
  const [first = nodes.VOID] = types;
  if (isNested(first) && types.every(({ kind }) => kind === first.kind)) {
    const fields = byName(given, path, problems).map((group) => {
      const { name } = group[0].field;
      const nullable =
        group.length < given.length || group.some(({ field }) => field.nullable || field.dataType.kind === 'void');
      const metadata = Object.assign({}, ...group.toReversed().map(({ field }) => withoutOrigin(field).metadata));
      return nodes.fieldOf(name, mergedType(group, [...path, name], problems), nullable, metadata);
    });
    return withChildFields(first, fields);
  }
  const merged =
    types.length === 0 ? first : candidatesFor(types).find((wider) => types.every((type) => holds(wider, type)));
  if (merged === undefined) problems.push(conflict(given, path));
  return merged ?? first;
}

/** As `mergeSchemas`, with a name for each schema by which a conflict is told. */
export function mergeNamedSchemas(schemas: readonly (readonly [source: string, schema: StructType])[]): StructType {
  const problems: Problem[] = [];
  const merged = mergedType(
    schemas.map(([source, schema]) => ({ source, field: nodes.fieldOf('', schema) })),
    [],
    problems,
  );
  if (problems.length > 0) throw problemsError('The schemas cannot be merged. They have', problems);
  return merged as StructType;
}

/**
 * The narrowest schema that holds the rows of them all with no loss, matched by name at every depth. If there is none,
 * the error's `problems` list each conflict.
 *
 * @example
 * toDDL(mergeSchemas(['id INT NOT NULL', 'id BIGINT NOT NULL, note STRING'])); // 'id BIGINT NOT NULL,note STRING'
 */
export function mergeSchemas(schemas: readonly SchemaLike[]): StructType {
  if (!Array.isArray(schemas) || schemas.length === 0)
    throw new SchemacastError(
      'INVALID_ARGUMENT',
      `mergeSchemas takes an array of one schema or more, not ${described(schemas)}.`,
    );
  return mergeNamedSchemas(schemas.map((schema, nth) => [`schema ${nth + 1}`, parseSchema(schema)]));
}
