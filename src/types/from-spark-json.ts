import { described, isObject, type Members } from '../errors/described.js';
import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/quote.js';
import { childFields, withChildFields } from './children.js';
import { collated, collationOf } from './collations.js';
import { typeOfDdl } from './ddl/parser.js';
import type { DataType, StructField, TextType } from './model.js';
import { arrayOf, BINARY, fieldOf, mapOf, structOf, VOID } from './nodes.js';
import type { Path } from './path.js';
import { flagOf, invalidTypeAt, locating, metadataOf, namedMembers, requireDepth, requireKeys } from './shapes.js';
import { isSpatialName, notedAsSpatial } from './spatial.js';
import { isText } from './traits.js';

/** Applies a field's `__COLLATIONS`, whose keys are paths such as `tags.element` and whose values are `provider.name`. */
function withCollations(type: DataType, key: string, collations: Members): DataType {
  if (Object.hasOwn(collations, key)) {
    if (!isText(type)) throw invalidTypeAt([], `Only text has a collation, and ${quote(key)} is ${type.kind}.`);
    // Delta may add a version, as in `icu.de_CI.75.1`.
    const [, name] = /^(?:spark|icu)\.([^.]+)/i.exec(String(collations[key])) ?? [];
    if (name === undefined)
      throw invalidTypeAt([], `A collation is written like "spark.UTF8_LCASE", not ${described(collations[key])}.`);
    const result = collated(type as TextType, name);
    return collationOf(result) === undefined ? type : result;
  }
  if (type.kind !== 'array' && type.kind !== 'map') return type;
  const children = childFields(type).map((child) => ({
    ...child,
    dataType: withCollations(child.dataType, `${key}.${child.name}`, collations),
  }));
  return withChildFields(type, children);
}

/** The spatial type that a field's JSON names, for itself or for what its array or map holds. */
function spatialNameIn(json: unknown): string | undefined {
  if (typeof json === 'string') return isSpatialName(json) ? json : undefined;
  if (!isObject(json)) return undefined;
  return spatialNameIn(json.elementType) ?? spatialNameIn(json.keyType) ?? spatialNameIn(json.valueType);
}

function fieldOfJson(json: Members & { readonly name: string }, parent: Path): StructField {
  const path = [...parent, json.name];
  requireKeys(json, ['name', 'type', 'nullable', 'metadata'], path);
  const { __COLLATIONS: collations, ...metadata } = metadataOf(json.metadata, path) ?? {};
  const plain = typeOfSparkJson(json.type, path);
  const type = isObject(collations) ? locating(path, () => withCollations(plain, json.name, collations)) : plain;
  return notedAsSpatial(fieldOf(json.name, type, flagOf(json, 'nullable', path), metadata), spatialNameIn(json.type));
}

/** Reads what Spark's `schema.json()` writes, once parsed. Nullability and metadata may be left out. */
export function typeOfSparkJson(json: unknown, path: Path = []): DataType {
  // Before Spark 3.2, void was written "null".
  if (json === 'null') return VOID;
  if (typeof json === 'string') return isSpatialName(json) ? BINARY : locating(path, () => typeOfDdl(json));
  if (!isObject(json))
    throw invalidTypeAt(path, `A type in Spark JSON is a string or an object, not ${described(json)}.`);
  requireDepth(path.length + 1);
  switch (json.type) {
    case 'struct':
      requireKeys(json, ['type', 'fields'], path);
      return structOf(namedMembers(json.fields, path).map((field) => fieldOfJson(field, path)));
    case 'array':
      requireKeys(json, ['type', 'elementType', 'containsNull'], path);
      return arrayOf(typeOfSparkJson(json.elementType, [...path, 'element']), flagOf(json, 'containsNull', path));
    case 'map':
      requireKeys(json, ['type', 'keyType', 'valueType', 'valueContainsNull'], path);
      return mapOf(
        typeOfSparkJson(json.keyType, [...path, 'key']),
        typeOfSparkJson(json.valueType, [...path, 'value']),
        flagOf(json, 'valueContainsNull', path),
      );
    case 'udt':
      throw invalidTypeAt(path, 'A user-defined type is not supported. Use its sqlType.', 'UNSUPPORTED_DATATYPE');
    default: {
      const advice = typeof json.type === 'string' ? didYouMean(json.type, ['struct', 'array', 'map']) : '';
      const message = `In Spark JSON, an object's "type" is struct, array or map, not ${described(json.type)}.`;
      throw invalidTypeAt(path, message + advice);
    }
  }
}
