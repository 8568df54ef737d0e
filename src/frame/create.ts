import { type ArrowData, fromArrow, isArrowData } from '../columns/from-arrow.js';
import { topPlace } from '../columns/place.js';
import { described, isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { batchForSchema, batchFromValues } from '../rows/inference/batch.js';
import type { StructType } from '../types/model.js';
import { fieldOf, structOf } from '../types/nodes.js';
import { parseSchema, parseType, type SchemaLike, type TypeLike } from '../types/parse.js';
import { adopt, refuseFlaws } from './adopt.js';
import { type DataFrame, frameOf } from './data-frame.js';
import type { SchemaOf } from './row-types.js';
import { DEFAULT_SETTINGS, resolveSettings, type Settings } from './settings.js';

type Names = readonly string[];

/** As in PySpark, a type that is no struct stands for one column, `value`, and the data is its bare values. */
function readSchema(given: unknown): { schema: StructType; isBare?: boolean } {
  try {
    return { schema: parseSchema(given as SchemaLike) };
  } catch (asSchema) {
    try {
      return { schema: structOf([fieldOf('value', parseType(given as TypeLike))]), isBare: true };
    } catch {
      throw asSchema;
    }
  }
}

function readShape(given: unknown): { schema?: StructType; isBare?: boolean; names?: Names } {
  if (given === undefined || given === null) return {};
  if (Array.isArray(given)) {
    if (given.every((name) => typeof name === 'string')) return { names: given };
    throw new SchemacastError('INVALID_ARGUMENT', 'Column names must be strings. Wrap fields in StructType([...]).');
  }
  if (isObject(given) && Object.keys(given).some((key) => Object.hasOwn(DEFAULT_SETTINGS, key)))
    throw new SchemacastError('INVALID_ARGUMENT', 'Settings come third: createDataFrame(data, undefined, settings).');
  return readSchema(given);
}

function renamed({ fields }: StructType, names: Names): StructType {
  if (names.length !== fields.length)
    throw new SchemacastError(
      'LENGTH_MISMATCH',
      `The data has ${fields.length} columns, but ${names.length} names were given.`,
    );
  return structOf(
    fields.map(({ dataType, nullable, metadata }, at) => fieldOf(names[at], dataType, nullable, metadata)),
  );
}

function rowsIn(data: unknown): readonly unknown[] {
  if (Array.isArray(data)) return data;
  if (typeof data === 'object' && data !== null && Symbol.iterator in data && !ArrayBuffer.isView(data))
    return [...(data as Iterable<unknown>)];
  const message = `The data must be an array of rows, or an Arrow table or record batch, not ${described(data)}.`;
  throw new SchemacastError('INVALID_ARGUMENT', message);
}

/**
 * A frame of rows (objects or arrays) or of Arrow data. Without a schema, types are inferred as PySpark infers them,
 * or read from Arrow. A value that does not suit its type raises, as in PySpark.
 *
 * @example
 * createDataFrame([[1, 'pear']], 'id INT, name STRING', { ansi: false });
 */
export function createDataFrame<Shape extends TypeLike | Names | undefined = undefined>(
  data: Iterable<unknown> | ArrowData,
  schemaOrNames?: Shape,
  settings?: Partial<Settings>,
): DataFrame<SchemaOf<Shape>>;
export function createDataFrame(data: unknown, schemaOrNames?: unknown, given?: unknown): DataFrame {
  const settings = resolveSettings(given);
  const { schema, isBare, names } = readShape(schemaOrNames);
  if (isArrowData(data)) {
    const source = fromArrow(data);
    const target = schema ?? (names ? renamed(source.schema, names) : source.schema);
    return frameOf(target, adopt(source.schema, source.batches, target, settings), settings);
  }
  const rows = rowsIn(data);
  const batch = schema
    ? batchForSchema(isBare ? rows.map((value) => [value]) : rows, schema, settings)
    : batchFromValues(rows, names, settings);
  refuseFlaws(batch, topPlace(1));
  return frameOf(batch.type, [batch], settings);
}
