import type { DataType, SparkJson, SparkStructJson, StructType } from './model.js';
import type { TypeLike } from './parse.js';
import { typeName, typeOrSchema } from './print.js';

function jsonOf(type: DataType): SparkJson {
  switch (type.kind) {
    case 'struct':
      return {
        type: 'struct',
        fields: type.fields.map(({ name, dataType, nullable, metadata }) => ({
          name,
          type: jsonOf(dataType),
          nullable,
          metadata,
        })),
      };
    case 'array':
      return { type: 'array', elementType: jsonOf(type.elementType), containsNull: type.containsNull };
    case 'map': {
      const { keyType, valueType, valueContainsNull } = type;
      return { type: 'map', keyType: jsonOf(keyType), valueType: jsonOf(valueType), valueContainsNull };
    }
    default:
      return typeName(type);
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
