import { described, isObject, type Members } from '../errors/described.js';
import { didYouMean } from '../errors/nearest.js';
import { typeOfDdl } from './ddl/parser.js';
import type { DataType, StructField } from './model.js';
import { arrayOf, fieldOf, mapOf, structOf, VOID } from './nodes.js';
import type { Path } from './path.js';
import { flagOf, invalidTypeAt, locating, metadataOf, namedMembers, requireDepth, requireKeys } from './shapes.js';

function fieldOfJson(json: Members & { readonly name: string }, parent: Path): StructField {
  const path = [...parent, json.name];
  requireKeys(json, ['name', 'type', 'nullable', 'metadata'], path);
  const metadata = metadataOf(json.metadata, path);
  const collations = isObject(metadata?.__COLLATIONS) ? Object.values(metadata.__COLLATIONS) : [];
  const collation = collations.find((name) => name !== 'spark.UTF8_BINARY');
  if (collation !== undefined) {
    const message = `The collation ${described(collation)} is not supported. Take __COLLATIONS out of the metadata.`;
    throw invalidTypeAt(path, message, 'UNSUPPORTED_DATATYPE');
  }
  return fieldOf(json.name, typeOfSparkJson(json.type, path), flagOf(json, 'nullable', path), metadata);
}

/** Reads what Spark's `schema.json()` writes, once parsed. Nullability and metadata may be left out. */
export function typeOfSparkJson(json: unknown, path: Path = []): DataType {
  // Before Spark 3.2, void was written "null".
  if (typeof json === 'string') return json === 'null' ? VOID : locating(path, () => typeOfDdl(json));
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
