// Spark's `unionByName`. Each side is first put into one shape by name, and the two are then cast to their wider types.

import { compileCast } from '../casts/cast.js';
import { mayGiveNull } from '../casts/nullability.js';
import { type Batch, batchOf, type Column, makeColumn, nullColumn } from '../columns/column.js';
import { topPlace } from '../columns/place.js';
import { SchemacastError } from '../errors/error.js';
import { childFields, sameType, withChildFields } from '../types/children.js';
import type { DataType, StructField, StructType } from '../types/model.js';
import { repeatsIn } from '../types/name-match.js';
import { arrayOf, fieldOf, structOf } from '../types/nodes.js';
import { formatPath, type Path, shownPath } from '../types/path.js';
import { isNested } from '../types/traits.js';
import { columnError, nameAdvice, nameKey, positionFinder, shownType } from './names.js';
import { sealed } from './sealing.js';
import type { Settings } from './settings.js';
import { widerType } from './widening.js';

interface Union {
  readonly settings: Settings;
  readonly allowsMissing: boolean;
}

/** One side's values in the shape that both share. */
interface Shaped {
  readonly type: DataType;
  readonly run: (column: Column) => Column;
}

type Convert = (batch: Batch, firstRow: number) => Batch;

const ALLOW = 'Pass { allowMissingColumns: true } to fill it with nulls.';

/** Whether two types are one but for nullability, and for the names of fields unless `keyOf` is given. */
function isAlike(left: DataType, right: DataType, keyOf?: (name: string) => string): boolean {
  if (!isNested(left) || left.kind !== right.kind) return sameType(left, right);
  const [ours, theirs] = [childFields(left), childFields(right)];
  return (
    ours.length === theirs.length &&
    ours.every(
      ({ name, dataType }, nth) =>
        keyOf?.(name) === keyOf?.(theirs[nth].name) && isAlike(dataType, theirs[nth].dataType, keyOf),
    )
  );
}

/** The struct's fields in the order of `model`, then its others. Spark rebuilds it, so a null of its own reaches each field. */
function shapedStruct(own: StructType, model: StructType, isNullable: boolean, path: Path, union: Union): Shaped {
  const find = positionFinder(own, union.settings.caseSensitive);
  const places = model.fields.map(({ name }) => find(name)[0]);
  const kept = (place: number, name: string, inner?: StructField): [StructField, Shaped['run']] => {
    const field = own.fields[place];
    const nullable = field.nullable || isNullable;
    const { type, run } = shaped(field.dataType, inner?.dataType ?? field.dataType, nullable, [...path, name], union);
    return [
      fieldOf(name, type, nullable, type === field.dataType && path.length === 0 ? field.metadata : undefined),
      ({ children }) => run(children[place]),
    ];
  };
  const parts = model.fields.map((field, nth): [StructField, Shaped['run']] => {
    if (places[nth] !== undefined) return kept(places[nth], field.name, field);
    if (union.allowsMissing)
      return [fieldOf(field.name, field.dataType), ({ length }) => nullColumn(field.dataType, length)];
    const code = path.length === 0 ? 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES' : 'FIELD_NOT_FOUND';
    throw columnError(code, [...path, field.name], `the other frame lacks it.${nameAdvice(field.name, own)} ${ALLOW}`);
  });
  for (const [place, { name }] of own.fields.entries()) if (!places.includes(place)) parts.push(kept(place, name));
  const type = structOf(parts.map(([field]) => field));
  return {
    type,
    run: (column) =>
      makeColumn(type, column.length, { validity: column.validity, children: parts.map(([, pick]) => pick(column)) }),
  };
}

/** As in Spark, structs are matched by name within structs and arrays, and by position within maps. */
function shaped(own: DataType, model: DataType, isNullable: boolean, path: Path, union: Union): Shaped {
  const unchanged = { type: own, run: (column: Column): Column => column };
  if (isAlike(own, model, (name) => nameKey(name, union.settings.caseSensitive))) return unchanged;
  if (own.kind === 'struct' && model.kind === 'struct') return shapedStruct(own, model, isNullable, path, union);
  if (own.kind !== 'array' || model.kind !== 'array') return unchanged;
  const element = shaped(own.elementType, model.elementType, own.containsNull, [...path, 'element'], union);
  const type = arrayOf(element.type, own.containsNull);
  return {
    type,
    run: (column) => makeColumn(type, column.length, { ...column, children: [element.run(column.children[0])] }),
  };
}

/** The first type, with nulls wherever either allows them. */
function eitherNullable(left: DataType, right: DataType): DataType {
  if (!isNested(left)) return left;
  const theirs = childFields(right);
  const fields = childFields(left).map(({ name, dataType, nullable, metadata }, nth) =>
    fieldOf(name, eitherNullable(dataType, theirs[nth].dataType), nullable || theirs[nth].nullable, metadata),
  );
  return withChildFields(left, fields);
}

function unitedField(left: StructField, right: StructField, settings: Settings): StructField {
  const [ours, theirs] = [left.dataType, right.dataType];
  const type = isAlike(ours, theirs) ? eitherNullable(ours, theirs) : widerType(ours, theirs, settings);
  if (type === undefined) {
    const message = `it is ${shownType(ours)} in one frame and ${shownType(theirs)} in the other. Cast one, or see allowMissingColumns if only fields differ.`;
    throw columnError('INCOMPATIBLE_COLUMN_TYPE', [left.name], message);
  }
  const mayBeNull = ({ dataType, nullable }: StructField): boolean =>
    nullable || (!isAlike(dataType, type) && mayGiveNull(dataType, type));
  return fieldOf(left.name, type, mayBeNull(left) || mayBeNull(right), isAlike(ours, type) ? left.metadata : undefined);
}

function converter({ type, run }: Shaped, schema: StructType, { ansi, timeZone }: Settings): Convert {
  const casts = childFields(type).map(({ dataType }, nth) => {
    const to = schema.fields[nth].dataType;
    return isAlike(dataType, to) ? undefined : compileCast(dataType, to, { mode: ansi ? 'ansi' : 'legacy', timeZone });
  });
  return (batch, firstRow) => {
    const children = run(batch).children.map(
      (column, nth) => casts[nth]?.run(column, { path: formatPath([schema.fields[nth].name]), firstRow }) ?? column,
    );
    return sealed(batchOf(schema, batch.length, children), schema, topPlace(firstRow));
  };
}

/** The schema of the union, and how the batches of each side become its own. */
export function compileUnion(
  left: StructType,
  right: StructType,
  allowsMissing: boolean,
  settings: Settings,
): { schema: StructType; fromLeft: Convert; fromRight: Convert } {
  for (const { fields } of [left, right]) {
    const [repeated] = repeatsIn(fields, ({ name }) => nameKey(name, settings.caseSensitive));
    if (repeated)
      throw columnError('COLUMN_ALREADY_EXISTS', [repeated.name], 'a frame has two of this name. Rename one.');
  }
  const union = { settings, allowsMissing };
  const theirs = shapedStruct(right, left, false, [], union);
  const ours = shapedStruct(left, allowsMissing ? (theirs.type as StructType) : left, false, [], union);
  const [leftFields, rightFields] = [childFields(ours.type), childFields(theirs.type)];
  if (leftFields.length < rightFields.length) {
    const message = `Only the other frame has the column ${shownPath([rightFields[leftFields.length].name])}. ${ALLOW}`;
    throw new SchemacastError('NUM_COLUMNS_MISMATCH', message);
  }
  const schema = structOf(leftFields.map((field, nth) => unitedField(field, rightFields[nth], settings)));
  return { schema, fromLeft: converter(ours, schema, settings), fromRight: converter(theirs, schema, settings) };
}
