export { fromSparkType, schemaTo } from './dtypes/from-spark.js';
export type { MappingOptions } from './dtypes/options.js';
export type { TypeSystem } from './dtypes/tables.js';
export { asSparkType, schemaFrom } from './dtypes/to-spark.js';
