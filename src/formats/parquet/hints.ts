// Parquet's own types say less than Arrow's or Spark's, so their writers note the schema in the file's metadata. It is
// only a hint: one that cannot be read is passed over.

import { Schema } from 'apache-arrow/fb/schema';
import { EXACT_TYPE, EXTENSION_NAME, isJsonObject, parseHint, SPARK_METADATA } from '../../columns/arrow/metadata.js';
import { type ArrowField, TypeId } from '../../columns/arrow/model.js';
import { LIMITS } from '../../errors/limits.js';
import type { Json } from '../../types/model.js';
import { framedAt } from '../arrow/messages.js';
import { readSchema } from '../arrow/read-schema.js';

export const SPARK_SCHEMA = 'org.apache.spark.sql.parquet.row.metadata';
const ARROW_SCHEMA = 'ARROW:schema';

function arrowHints(base64: string): readonly ArrowField[] | undefined {
  try {
    const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
    return readSchema(framedAt(bytes, 0).message.header(new Schema())).fields;
  } catch {
    return undefined;
  }
}

/** A type's JSON with the collations from its field's metadata written into it, as `string collate UTF8_LCASE`. */
function withCollations(type: Json, key: string, collations: Record<string, Json>, depth: number): Json {
  if (typeof type === 'string')
    return Object.hasOwn(collations, key) ? `${type} collate ${String(collations[key]).split('.')[1]}` : type;
  if (!isJsonObject(type) || depth > 2 * LIMITS.depth) return type;
  const within = ['element', 'key', 'value']
    .filter((part) => `${part}Type` in type)
    .map((part) => [`${part}Type`, withCollations(type[`${part}Type`], `${key}.${part}`, collations, depth + 1)]);
  return { ...type, ...Object.fromEntries(within) };
}

/** Spark's JSON of a field in the shape of an Arrow field, of which only names, metadata and children count. */
function sparkHint(field: Json, depth: number): ArrowField {
  const { name, type: plain, metadata } = isJsonObject(field) ? field : ({} as Record<string, Json>);
  const { __COLLATIONS: collations, ...rest } = isJsonObject(metadata) ? metadata : ({} as Record<string, Json>);
  const type = isJsonObject(collations) ? withCollations(plain, String(name), collations, depth) : plain;
  const notes = new Map([[SPARK_METADATA, JSON.stringify(rest)]]);
  if (typeof type === 'string') notes.set(EXACT_TYPE, type);
  if (isJsonObject(type) && type.type === 'udt') notes.set(EXTENSION_NAME, String(type.class ?? type.pyClass ?? 'udt'));
  const children = depth > 2 * LIMITS.depth ? [] : sparkChildren(type).map((child) => sparkHint(child, depth + 1));
  return {
    name: typeof name === 'string' ? name : '',
    nullable: true,
    metadata: notes,
    type: { typeId: TypeId.Null, children },
  };
}

function sparkChildren(type: Json | undefined): readonly Json[] {
  if (!isJsonObject(type)) return [];
  if (type.type === 'udt') return sparkChildren(type.sqlType);
  if (type.type === 'array') return [{ type: type.elementType }];
  if (type.type === 'map') return [{ type: { fields: [{ type: type.keyType }, { type: type.valueType }] } }];
  return Array.isArray(type.fields) ? type.fields : [];
}

/** The top-level fields as the file's writer knew them. */
export function hintsOf(metadata: ReadonlyMap<string, string>): readonly ArrowField[] {
  const base64 = metadata.get(ARROW_SCHEMA);
  const arrow = base64 === undefined ? undefined : arrowHints(base64);
  return arrow ?? sparkChildren(parseHint(metadata.get(SPARK_SCHEMA))).map((field) => sparkHint(field, 0));
}
