export * from './contracts/index.js';
export { parseContract } from './dialects/parse-contract.js';
export { type Problem, SchemacastError } from './errors/index.js';
export * from './frame/index.js';
export * from './mappings/index.js';
export * from './reconcile/index.js';
export * from './rows/index.js';
export * from './sql/index.js';
export * from './types/index.js';
