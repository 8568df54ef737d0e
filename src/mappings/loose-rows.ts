// Reads JavaScript rows as they are, for the reconciler to cast. No value is an error here: one that cannot be
// carried becomes a null with a flaw, and the policy decides what becomes of its row.

import { type Batch, type Column, type Flaw, makeColumn } from '../columns/column.js';
import { rowKeysOf } from '../columns/rows/keys.js';
import { RecordSplitter } from '../columns/rows/records.js';
import { mapsWithRepeatedKeys } from '../columns/rows/repeated-keys.js';
import { entriesOf, itemsOf, kindOf } from '../columns/rows/value-kinds.js';
import { describeValue, isBottomless } from '../columns/rows/value-text.js';
import { validityOf } from '../columns/rows-in.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { childFields, isNested, isText } from '../types/children.js';
import type { DataType, NestedType, StructField, StructType } from '../types/model.js';
import { spellingsOf } from '../types/name-match.js';
import { arrayOf, fieldOf, mapOf, structOf } from '../types/nodes.js';
import { withOrigin } from '../types/origin.js';
import { FlawList, invalid } from './flaw-list.js';
import { readScalars } from './loose-scalars.js';

type Shape = NestedType['kind'] | 'scalar';

const SHAPE_NAMES = { scalar: 'a single value', array: 'an array', map: 'a map', struct: 'an object' };

/** The expected type for each name. A closer spelling takes a field before a looser one can. */
function hintsFor(names: readonly string[], expected: readonly StructField[]): (DataType | undefined)[] {
  const hints: (DataType | undefined)[] = [];
  let free = expected;
  for (const spell of spellingsOf('loose')) {
    const fields = new Map(free.map((field) => [spell(field.name), field]));
    const taken = new Set<StructField | undefined>();
    for (const [position, name] of names.entries()) {
      const field = hints[position] ? undefined : fields.get(spell(name));
      hints[position] ??= field?.dataType;
      taken.add(field);
    }
    free = free.filter((field) => !taken.has(field));
    if (free.length === 0) break;
  }
  return hints;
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

/** Settles a column's shape, and takes out the values of any other. */
function settleShape(values: unknown[], hint: DataType | undefined, flaws: FlawList): Shape {
  const shapes = Array.from(values, (value) => shapeOf(value, hint));
  const first = shapes.find((shape) => shape !== undefined) ?? 'scalar';
  // Spark casts anything to text, so a column that is all of one shape may keep it.
  const isFree = hint === undefined || (isText(hint) && shapes.every((shape) => (shape ?? first) === first));
  const wanted = isFree ? first : isNested(hint) ? hint.kind : 'scalar';
  for (let index = 0; index < shapes.length; index++) {
    const shape = shapes[index];
    if (shape === undefined || shape === wanted) continue;
    const reason = `is ${SHAPE_NAMES[shape]}, where ${SHAPE_NAMES[wanted]} is expected`;
    flaws.remove(values, index, invalid('CAST_INVALID_INPUT', reason));
  }
  return shapes.includes(wanted) ? wanted : 'scalar';
}

function readStruct(values: readonly unknown[], hint: DataType | undefined, isRow = false): Batch {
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
  const hints = hintsFor(splitter.names, expected.fields);
  const parts = splitter.columns.map((items, nth) => readField(splitter.names[nth], items, hints[nth], isRow));
  const type = structOf(parts.map(({ field }) => field));
  return makeColumn(type, values.length, { validity: validityOf(values), children: parts.map(({ column }) => column) });
}

function readArray(values: readonly unknown[], hint: DataType | undefined): Column {
  const offsets = new Int32Array(values.length + 1);
  const items: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    for (const item of itemsOf(values[index] ?? [])) items.push(item);
    offsets[index + 1] = items.length;
  }
  const { column } = readField('element', items, hint?.kind === 'array' ? hint.elementType : undefined);
  return makeColumn(arrayOf(column.type), values.length, { validity: validityOf(values), offsets, children: [column] });
}

function readMap(values: unknown[], hint: DataType | undefined, flaws: FlawList): Column {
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
  const children = [readField('key', keys, hints[0]).column, readField('value', items, hints[1]).column];
  const maps = makeColumn(mapOf(children[0].type, children[1].type), values.length, { offsets, children });
  for (const index of mayRepeat ? mapsWithRepeatedKeys(maps) : [])
    flaws.remove(values, index, invalid('DUPLICATED_MAP_KEY', 'has two keys of one value'));
  return makeColumn(maps.type, values.length, { validity: validityOf(values), offsets, children });
}

const withFlaws = (column: Column, flaws: Flaw[] | undefined): Column =>
  flaws ? makeColumn(column.type, column.length, { ...column, flaws }) : column;

/** `values` is ours to change. Cycles are looked for once, from the top level down. */
function readField(
  name: string,
  values: unknown[],
  hint: DataType | undefined,
  isTop = false,
): { field: StructField; column: Column } {
  const flaws = new FlawList();
  for (let index = 0; isTop && index < values.length; index++)
    if (isBottomless(values[index]))
      flaws.remove(
        values,
        index,
        invalid('LIMIT_EXCEEDED', `holds itself, or nests more than ${LIMITS.depth} levels deep`),
      );
  const shape = settleShape(values, hint, flaws);
  if (shape === 'scalar') {
    const { column, isMixed } = readScalars(values, hint, flaws);
    const field = fieldOf(name, column.type);
    return {
      field: isMixed ? withOrigin(field, { system: 'javascript', type: 'mixed' }) : field,
      column: withFlaws(column, flaws.toFlaws()),
    };
  }
  const column =
    shape === 'struct'
      ? readStruct(values, hint)
      : shape === 'array'
        ? readArray(values, hint)
        : readMap(values, hint, flaws);
  return { field: fieldOf(name, column.type), column: withFlaws(column, flaws.toFlaws()) };
}

/**
 * Untyped rows as a batch whose schema describes them: nullable fields, in the order that their keys were first seen.
 * `expected` only settles what a value leaves open, such as whether an object is a struct or a map.
 */
export function readLooseRows(rows: readonly unknown[], expected: StructType): Batch {
  const index = rows.findIndex((row) => shapeOf(row, expected) !== 'struct');
  if (index < 0) return readStruct(rows, expected, true);
  const [row, value] = [index + 1, rows[index]];
  const message = `row ${row}: ${describeValue(value)} is not a row. Give an object, or an array with a value for each column.`;
  throw new SchemacastError('CANNOT_INFER_SCHEMA_FOR_TYPE', message, { row, value });
}
