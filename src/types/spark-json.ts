import { childFields } from './children.js';
import { collationOf, withoutCollation } from './collations.js';
import type { DataType, SparkJson, SparkStructJson, StructField, StructType } from './model.js';
import type { TypeLike } from './parse.js';
import { typeName, typeOrSchema } from './print.js';

/** The collations of a field, by paths such as `tags.element`. Those within a struct belong to its own fields. */
function collationsIn(type: DataType, key: string): [string, string][] {
  const name = collationOf(type);
  if (name !== undefined) return [[key, `${name.startsWith('UTF8_') ? 'spark' : 'icu'}.${name}`]];
  if (type.kind === 'struct') return [];
  return childFields(type).flatMap((child) => collationsIn(child.dataType, `${key}.${child.name}`));
}

function fieldJson({ name, dataType, nullable, metadata }: StructField): SparkStructJson['fields'][number] {
  const collations = collationsIn(dataType, name);
  return {
    name,
    type: jsonOf(dataType, true),
    nullable,
    metadata: collations.length > 0 ? { ...metadata, __COLLATIONS: Object.fromEntries(collations) } : metadata,
  };
}

/** Within a field, a collation stands in the metadata, where older readers pass it by. */
function jsonOf(type: DataType, isInField = false): SparkJson {
  switch (type.kind) {
    case 'struct':
      return { type: 'struct', fields: type.fields.map(fieldJson) };
    case 'array':
      return { type: 'array', elementType: jsonOf(type.elementType, isInField), containsNull: type.containsNull };
    case 'map': {
      const [keyType, valueType] = [jsonOf(type.keyType, isInField), jsonOf(type.valueType, isInField)];
      return { type: 'map', keyType, valueType, valueContainsNull: type.valueContainsNull };
    }
    default:
      return typeName(isInField && collationOf(type) !== undefined ? withoutCollation(type) : type);
  }
}

/**
 * A type as the object that PySpark's `StructType.fromJson` reads. Unlike DDL, it keeps everything.
 *
 * @example
 * toSparkJson('array<int>'); // { type: 'array', elementType: 'integer', containsNull: true }
 */
export function toSparkJson(type: StructType | SparkStructJson): SparkStructJson;
export function toSparkJson(type: TypeLike): SparkJson;
export function toSparkJson(type: TypeLike): SparkJson {
  return jsonOf(typeOrSchema(type));
}
