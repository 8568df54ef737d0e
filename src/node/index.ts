export type { ReadOptions } from '../formats/read-options.js';
export type { Input, PlanOptions, RunOptions, WriteOptions } from '../pipeline/options.js';
export {
  executeFile,
  planFile,
  readContract,
  readFrames,
  readSchema,
  reconcileFile,
  writeFrames,
} from './functions.js';
