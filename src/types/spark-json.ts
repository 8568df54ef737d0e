import type { DataType, Metadata, StructType } from './model.js';
import type { TypeLike } from './parse.js';
import { typeName, typeOrSchema } from './print.js';

interface SparkFieldJson {
  readonly name: string;
  readonly type: SparkJson;
  readonly nullable?: boolean;
  readonly metadata?: Metadata;
}

export interface SparkStructJson {
  readonly type: 'struct';
  readonly fields: readonly SparkFieldJson[];
}

/** A type as Spark's `json()` and Delta's log have it. */
export type SparkJson =
  | string
  | SparkStructJson
  | { readonly type: 'array'; readonly elementType: SparkJson; readonly containsNull?: boolean }
  | {
      readonly type: 'map';
      readonly keyType: SparkJson;
      readonly valueType: SparkJson;
      readonly valueContainsNull?: boolean;
    };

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
