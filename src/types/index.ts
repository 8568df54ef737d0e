export * from './constructors.js';
export type { Infer, VariantValue } from './infer.js';
// A project that emits declarations must be able to name what our functions return. The constructors have the plain names.
export type {
  ArrayType as ArrayTypeNode,
  CharType as CharTypeNode,
  DataType,
  DayTimeIntervalType as DayTimeIntervalTypeNode,
  DecimalType as DecimalTypeNode,
  Json,
  MapType as MapTypeNode,
  Metadata,
  NestedType,
  PlainType,
  ScalarType,
  SparkJson,
  SparkStructJson,
  StringType as StringTypeNode,
  StructField as StructFieldNode,
  StructType as StructTypeNode,
  TimeType as TimeTypeNode,
  VarcharType as VarcharTypeNode,
  YearMonthIntervalType as YearMonthIntervalTypeNode,
} from './model.js';
export { parseSchema, parseType, type SchemaLike, type TypeLike } from './parse.js';
export { simpleString, toDDL, treeString } from './print.js';
export { toSparkJson } from './spark-json.js';
