export type { ContractOptions } from '../dialects/registry.js';
export type { ReadOptions } from '../formats/read-options.js';
export type { FormatName } from '../formats/registry.js';
export type { Frames } from '../pipeline/calls.js';
export type { Input, PlanOptions, Progress, RunOptions, WriteOptions } from '../pipeline/options.js';
export type { InferOptions, SchemaFound } from '../pipeline/read-schema.js';
export type { OutputStream } from '../storage/output-streams.js';
export type { S3Credentials, S3Options } from '../storage/s3/settings.js';
export type { ExecuteFileOptions, ReconcileFileOptions, StoreOptions } from './functions.js';
export {
  executeFile,
  planFile,
  readContract,
  readFrames,
  readSchema,
  reconcileFile,
  toParquet,
  writeFrames,
} from './functions.js';
