import { described, isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { printable, shorten } from '../errors/quote.js';
import { catalogString } from './catalog-string.js';
import { schemaOfDdl, typeOfDdl } from './ddl/parser.js';
import { typeOfSparkJson } from './from-spark-json.js';
import type { DataType, SparkJson, SparkStructJson, StructType } from './model.js';
import { invalidTypeAt } from './shapes.js';
import { verified } from './verify.js';

/** A type, its DDL, or its Spark JSON as text or as an object. */
export type TypeLike = DataType | SparkJson;

/** A struct type, DDL such as `id BIGINT NOT NULL, name STRING`, or Spark JSON as text or as an object. */
export type SchemaLike = StructType | SparkStructJson | string;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = printable(cause instanceof Error ? cause.message : String(cause));
    throw new SchemacastError('PARSE_SYNTAX_ERROR', `The schema starts like JSON, but is not: ${reason}`, { cause });
  }
}

function read(value: unknown, readDdl: (text: string) => DataType): DataType {
  if (typeof value !== 'string')
    return verified(isObject(value) && !('kind' in value) && 'type' in value ? typeOfSparkJson(value) : value);
  if (value.length > LIMITS.schemaLength) {
    const message = `The text of a schema may have ${LIMITS.schemaLength} characters, and this one has ${value.length}.`;
    throw new SchemacastError('LIMIT_EXCEEDED', message);
  }
  const text = value.replace(/^\ufeff/, '');
  if (/^\s*\{/.test(text)) return read(parseJson(text), readDdl);
  return verified(/^\s*"[^"]*"\s*$/.test(text) ? typeOfSparkJson(parseJson(text)) : readDdl(text));
}

/**
 * Reads one type from DDL or Spark JSON. A type is returned as it is.
 *
 * @example
 * parseType('array<decimal(9,2)>'); // ArrayType(DecimalType(9, 2))
 */
export function parseType<Type extends DataType>(type: Type): Type;
export function parseType(type: TypeLike): DataType;
export function parseType(type: TypeLike): DataType {
  return read(type, typeOfDdl);
}

/**
 * Reads a schema from DDL or Spark JSON. A struct type is returned as it is.
 *
 * @example
 * parseSchema('id BIGINT NOT NULL, tags ARRAY<STRING>').fields[0].nullable; // false
 */
export function parseSchema<Schema extends StructType>(schema: Schema): Schema;
export function parseSchema(schema: SchemaLike): StructType;
export function parseSchema(schema: SchemaLike): StructType {
  const wanted = 'A schema is a StructType, DDL such as "id BIGINT, name STRING", or Spark JSON';
  if (isObject(schema) && 'schema' in schema && 'policy' in schema)
    throw invalidTypeAt([], `${wanted}, not a contract. No policy applies here: pass its schema, or use reconcile.`);
  if (typeof schema !== 'string' && !(isObject(schema) && ('kind' in schema || 'type' in schema)))
    throw invalidTypeAt([], `${wanted}, not ${described(schema)}.`);
  const type = read(schema, schemaOfDdl);
  if (type.kind === 'struct') return type;
  throw invalidTypeAt([], `${wanted}, not the type ${printable(shorten(catalogString(type)))}.`);
}
