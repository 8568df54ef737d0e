export * from './constructors.js';
export type { Infer, VariantValue } from './infer.js';
export type { DataType, Metadata, SparkJson } from './model.js';
export { parseSchema, parseType, type SchemaLike, type TypeLike } from './parse.js';
export { simpleString, toDDL, treeString } from './print.js';
export { toSparkJson } from './spark-json.js';
