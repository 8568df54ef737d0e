// Reads JavaScript rows as they are, for the reconciler to cast. No value is an error here: one that cannot be
// carried becomes a null with a flaw, and the policy decides what becomes of its row.

import { type Batch, type Column, makeColumn } from '../../columns/column.js';
import { mapsWithRepeatedKeys } from '../../columns/repeated-keys.js';
import { rowKeysOf } from '../../columns/rows/keys.js';
import { RecordSplitter } from '../../columns/rows/records.js';
import { entriesOf, itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import { describeValue, isBottomless } from '../../columns/rows/value-text.js';
import { validityOf } from '../../columns/rows-in.js';
import { VariantColumnBuilder } from '../../columns/variant/build.js';
import { writeVariantValue } from '../../columns/variant/values.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { childFields } from '../../types/children.js';
import type { DataType, NestedType, StructField, StructType } from '../../types/model.js';
import type { Match } from '../../types/name-match.js';
import { arrayOf, fieldOf, mapOf, structOf } from '../../types/nodes.js';
import { withOrigin } from '../../types/origin.js';
import { isNested, isText } from '../../types/traits.js';
import { absentAmong, keyedByRow } from './by-row.js';
import { FlawList, invalid } from './flaw-list.js';
import { jsonOfValue } from './json.js';
import { keyedColumns } from './keys.js';
import { readScalars, type Scalars } from './scalars.js';

type Shape = NestedType['kind'] | 'scalar';

const SHAPE_NAMES = { scalar: 'a single value', array: 'an array', map: 'a map', struct: 'an object' };
const BOTTOMLESS = /* @__PURE__ */ invalid(
  'LIMIT_EXCEEDED',
  `holds itself, or nests more than ${LIMITS.depth} levels deep`,
);

const AMBIGUOUS = /* @__PURE__ */ invalid(
  'AMBIGUOUS_COLUMN_OR_FIELD',
  'spells one key in several ways. Keep one of them',
);

/** The part of a policy that bears on reading. */
export interface Manner {
  readonly match: Match;
  readonly legacy: boolean;
  /** Whether each object is judged alone, so that neither a shape nor a type may depend on the others. */
  readonly byRow?: boolean;
  /** With `byRow`: whether unexpected keys are to be kept, and so need types of their own. */
  readonly keepsOthers?: boolean;
}

/** A value's shape: the expected one if it can be read so, or else its own. */
function shapeOf(value: unknown, hint: DataType | undefined): Shape | undefined {
  switch (kindOf(value)) {
    case 'null':
      return undefined;
    case 'list':
      return hint?.kind === 'struct' ? 'struct' : 'array';
    case 'object':
      return hint?.kind === 'map' ? 'map' : 'struct';
    case 'map':
      return hint?.kind === 'struct' && entriesOf(value).every(([key]) => typeof key === 'string') ? 'struct' : 'map';
    default:
      return 'scalar';
  }
}

const unpackingCure = (wanted: Shape): string =>
  `. If it holds JSON, set the column's \`parse\` to json${wanted === 'array' ? '; if a list, set `split`' : ''}`;

/** Settles a column's shape, and takes out the values of any other. */
function settleShape(values: unknown[], hint: DataType | undefined, flaws: FlawList, byRow = false): Shape {
  const shapes = Array.from(values, (value) => shapeOf(value, hint));
  const first = shapes.find((shape) => shape !== undefined) ?? 'scalar';
  const isUniform = shapes.every((shape) => (shape ?? first) === first);
  // As in a JSON file, text holds a value of any shape. Spark's own text for a struct would drop its keys.
  if (hint ? isText(hint) : !isUniform) {
    for (const [index, shape] of shapes.entries())
      if (shape !== undefined && shape !== 'scalar') values[index] = jsonOfValue(values[index]);
    return 'scalar';
  }
  const wanted = hint === undefined ? first : isNested(hint) ? hint.kind : 'scalar';
  for (let index = 0; index < shapes.length; index++) {
    const shape = shapes[index];
    if (shape === undefined || shape === wanted) continue;
    const reason = `is ${SHAPE_NAMES[shape]}, where ${SHAPE_NAMES[wanted]} is expected${typeof values[index] === 'string' ? unpackingCure(wanted) : ''}`;
    flaws.remove(values, index, invalid('CAST_INVALID_INPUT', reason));
  }
  return byRow || shapes.includes(wanted) ? wanted : 'scalar';
}

function readStruct(values: readonly unknown[], hint: DataType | undefined, manner: Manner, isRow = false): Batch {
  const expected = hint?.kind === 'struct' ? hint : structOf([]);
  const { names: wanted } = rowKeysOf(expected);
  const splitter = new RecordSplitter(values.length, [], () => true);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const kind = kindOf(value);
    if (kind === 'object') splitter.add(value as object, index, wanted);
    else if (kind === 'map') splitter.addEntries(entriesOf(value), index);
    else if (kind === 'list') splitter.addItems(itemsOf(value), index, (nth) => wanted[nth] ?? `_${nth + 1}`);
  }
  const { match, byRow, keepsOthers = false } = manner;
  const keys = byRow
    ? keyedByRow(splitter, values.length, expected.fields, match, keepsOthers)
    : keyedColumns(splitter, expected.fields, match);
  const parts = keys.map((keyed) => readField(keyed.name, keyed.values, keyed.hint, manner, isRow, keyed.ambiguous));
  const type = structOf(parts.map(({ field }) => field));
  return makeColumn(type, values.length, { validity: validityOf(values), children: parts.map(({ column }) => column) });
}

function readArray(values: readonly unknown[], hint: DataType | undefined, manner: Manner): Column {
  const offsets = new Int32Array(values.length + 1);
  const items: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    for (const item of itemsOf(values[index] ?? [])) items.push(item);
    offsets[index + 1] = items.length;
  }
  const { column } = readField('element', items, hint?.kind === 'array' ? hint.elementType : undefined, manner);
  return makeColumn(arrayOf(column.type), values.length, { validity: validityOf(values), offsets, children: [column] });
}

function readMap(values: unknown[], hint: DataType | undefined, manner: Manner, flaws: FlawList): Column {
  const offsets = new Int32Array(values.length + 1);
  const [keys, items]: unknown[][] = [[], []];
  for (let index = 0; index < values.length; index++) {
    const entries = entriesOf(values[index] ?? {});
    if (entries.some(([key]) => kindOf(key) === 'null'))
      flaws.remove(values, index, invalid('NULL_MAP_KEY', 'has a null key'));
    else for (const [key, item] of entries) items[keys.push(key) - 1] = item;
    offsets[index + 1] = keys.length;
  }
  const hints = hint?.kind === 'map' ? childFields(hint).map(({ dataType }) => dataType) : [];
  const mayRepeat = keys.some((key) => typeof key !== 'string');
  const children = [
    readField('key', keys, hints[0], manner).column,
    readField('value', items, hints[1], manner).column,
  ];
  const maps = makeColumn(mapOf(children[0].type, children[1].type), values.length, { offsets, children });
  for (const index of mayRepeat ? mapsWithRepeatedKeys(maps) : [])
    flaws.remove(values, index, invalid('DUPLICATED_MAP_KEY', 'has two keys of one value'));
  return makeColumn(maps.type, values.length, { validity: validityOf(values), offsets, children });
}

function readNested(
  shape: Shape,
  values: unknown[],
  hint: DataType | undefined,
  manner: Manner,
  flaws: FlawList,
): Column {
  if (shape === 'struct') return readStruct(values, hint, manner);
  return shape === 'array' ? readArray(values, hint, manner) : readMap(values, hint, manner, flaws);
}

function readVariants(values: unknown[], flaws: FlawList): Column {
  const variants = new VariantColumnBuilder();
  for (let index = 0; index < values.length; index++) {
    const misfit = writeVariantValue(variants.builder, values[index]);
    if (misfit) flaws.remove(values, index, invalid(misfit.code, misfit.reason.replace(/ To convert.*/, '')));
    if (kindOf(values[index]) === 'null') variants.addNull();
    else variants.add();
  }
  return variants.column();
}

function readValues(values: unknown[], hint: DataType | undefined, manner: Manner, flaws: FlawList): Scalars {
  if (hint?.kind === 'variant') return { column: readVariants(values, flaws), isMixed: false };
  const shape = settleShape(values, hint, flaws, manner.byRow);
  if (shape === 'scalar') return readScalars(values, hint, manner, flaws);
  return { column: readNested(shape, values, hint, manner, flaws), isMixed: false };
}

/** Cycles are looked for once, from the top level down. */
function readField(
  name: string,
  given: readonly unknown[],
  hint: DataType | undefined,
  manner: Manner,
  isTop = false,
  ambiguous: readonly number[] = [],
): { field: StructField; column: Column } {
  const values = given.slice();
  const flaws = new FlawList();
  for (let index = 0; isTop && index < values.length; index++)
    if (isBottomless(values[index])) flaws.remove(values, index, BOTTOMLESS);
  for (const index of ambiguous) flaws.remove(values, index, AMBIGUOUS);
  const { column, isMixed, kinds } = readValues(values, hint, manner, flaws);
  const field = fieldOf(name, column.type);
  return {
    field: isMixed || (isTop && manner.byRow) ? withOrigin(field, { system: 'javascript', type: 'mixed' }) : field,
    column: makeColumn(column.type, column.length, {
      ...column,
      flaws: flaws.toFlaws(),
      absent: manner.byRow ? absentAmong(given) : undefined,
      given: { values: given, kinds },
    }),
  };
}

/**
 * Untyped rows as a batch whose schema describes them: nullable fields, in the order that their keys were first seen.
 * `expected` only settles what a value leaves open, such as whether an object is a struct or a map.
 */
export function readLooseRows(
  rows: readonly unknown[],
  expected: StructType,
  manner: Manner = { match: 'name', legacy: false },
): Batch {
  const index = rows.findIndex((row) => shapeOf(row, expected) !== 'struct');
  if (index < 0) {
    const batch = readStruct(rows, expected, manner, true);
    return makeColumn(batch.type, batch.length, { ...batch, given: { values: rows } });
  }
  const [row, value] = [index + 1, rows[index]];
  const message = `row ${row}: ${describeValue(value)} is not a row. Give an object, or an array with a value for each column.`;
  throw new SchemacastError('CANNOT_INFER_SCHEMA_FOR_TYPE', message, { row, value });
}
