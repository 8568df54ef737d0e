import * as z from 'zod/mini';
import { SchemacastError } from '../errors/error.js';
import { listFaults } from '../errors/problems.js';
import type { Policy } from '../reconcile/policy.js';
import { columnSchema } from '../reconcile/policy-schema.js';
import type { Spellings } from '../reconcile/sampling.js';
import { validate } from '../reconcile/validate.js';
import { FORMATS, type Format } from './format-names.js';

/** A file, a folder of parts, `-` for standard input, or a stream of bytes. */
export type Input = string | AsyncIterable<Uint8Array>;

/** How an input is read. Whatever is left out is found from the data. */
export interface ReadOptions {
  readonly inputFormat?: Format;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly quote?: string;
  readonly escape?: string;
  /** Lines above the header. */
  readonly skipLines?: number;
  /** False when the first record is data. Columns are then matched by position. */
  readonly header?: boolean;
}

export interface PlanOptions extends ReadOptions, Spellings {
  readonly policy?: Policy;
}

export interface WriteOptions {
  /** By default, the extension of the output chooses. */
  readonly outputFormat?: Format;
  /** For CSV: a byte order mark, and no cell that a spreadsheet would take for a formula. */
  readonly excel?: boolean;
  /** Makes the output a folder, with a subfolder for each value of these columns, as in `year=2024`. */
  readonly partitionBy?: readonly string[];
}

export interface Progress {
  readonly rows: number;
  readonly bytes: number;
  /** Unknown for a stream. */
  readonly totalBytes?: number;
}

export interface RunOptions extends ReadOptions, WriteOptions {
  /** The output file, a folder ending in `/`, or `-` for standard output. Without it the data is only checked. */
  readonly out?: string;
  /** The file for rejected rows, JSON Lines or CSV. It turns `onInvalid: fail` into `reject`. */
  readonly rejects?: string;
  /** The most threads for a large input, the calling one included. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

const text = z.optional(z.string());
const format = z.optional(z.enum(FORMATS));
const atLeast = (least: number): z.ZodMiniOptional =>
  z.optional(
    z.number().check(z.refine((count) => Number.isInteger(count) && count >= least, `a whole number from ${least}`)),
  );

export const READ_KEYS = {
  inputFormat: format,
  encoding: text,
  delimiter: text,
  quote: text,
  escape: text,
  skipLines: atLeast(0),
  header: z.optional(z.boolean()),
};
export const PLAN_KEYS = {
  ...READ_KEYS,
  policy: z.optional(z.unknown()),
  decimalSeparator: columnSchema.shape.decimalSeparator,
  groupSeparator: columnSchema.shape.groupSeparator,
  dateFormat: text,
  timestampFormat: text,
  locale: text,
};
export const WRITE_KEYS = {
  outputFormat: format,
  excel: z.optional(z.boolean()),
  partitionBy: z.optional(z.array(z.string())),
};
export const RUN_KEYS = {
  ...READ_KEYS,
  ...WRITE_KEYS,
  out: text,
  rejects: text,
  threads: atLeast(1),
  signal: z.optional(z.custom((value) => value instanceof AbortSignal, 'an AbortSignal')),
  onProgress: z.optional(z.custom((value) => typeof value === 'function', 'a function')),
};

/** Refuses options of the wrong type, and keys that mean nothing here. */
export function checkOptions(options: unknown, keys: z.core.$ZodLooseShape): void {
  const faults: string[] = [];
  validate(z.strictObject(keys), options, faults, ['options']);
  if (faults.length > 0) throw new SchemacastError('INVALID_OPTIONS', listFaults('The options have', faults));
}
