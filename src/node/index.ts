export { readContract } from './contract-file.js';
export { readFrames, writeFrames } from './frames.js';
export type { Input, PlanOptions, ReadOptions, RunOptions, WriteOptions } from './options.js';
export { planFile } from './plan-file.js';
export { readSchema } from './read-schema.js';
export { executeFile, reconcileFile } from './reconcile-file.js';
