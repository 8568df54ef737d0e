export type { CastToOptions, Transformation } from './cast-columns.js';
export { createDataFrame } from './create.js';
export { DataFrame } from './data-frame.js';
export { type ColumnExpression, col } from './expression.js';
export * from './functions.js';
export type { Settings } from './settings.js';
export type { ShowOptions } from './show.js';
export * from './transformations.js';
export { udf } from './udf.js';
