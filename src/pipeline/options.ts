import type { Accepted } from '../errors/options.js';
import { ANYTHING, CALLBACK, FLAG, listOf, oneOf, STRING_VALUE, satisfying, wholeNumber } from '../errors/options.js';
import type { ReadOptions } from '../formats/read-options.js';
import { READ_KEYS } from '../formats/read-options.js';
import { type FormatName, OUTPUT_FORMATS } from '../formats/registry.js';
import { SPELLING_KEYS } from '../reconcile/policy/keys.js';
import type { Policy, Spellings } from '../reconcile/policy/policy.js';
import type { Reject } from '../reconcile/report.js';

/** A file, a folder of parts, `-` for standard input, bytes, a `Blob`, or a Node or web stream of bytes. */
export type Input = string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

export interface PlanOptions extends ReadOptions, Spellings {
  readonly policy?: Policy;
  readonly signal?: AbortSignal;
}

export interface WriteOptions {
  /** By default, the extension of the output chooses. `delta` creates a Delta table where there is none. */
  readonly outputFormat?: FormatName | 'delta';
  /** For CSV: a byte order mark, and no cell that a spreadsheet would take for a formula. */
  readonly excel?: boolean;
  /** Makes the output a folder, with a subfolder for each value of these columns, as in `year=2024`. */
  readonly partitionBy?: readonly string[];
  /** For a Delta table that exists: add to its rows, or replace them all. `append` also adds parts to a plain folder. */
  readonly mode?: 'append' | 'overwrite';
  /** For a Delta table: keep the input's extra columns and add them, and widen types where the table allows it. */
  readonly evolve?: boolean;
  /** For a Delta table: `APP:VERSION`. Nothing is written if the table has had this version of APP, or a later one. */
  readonly txn?: string;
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
  /** Given each rejected row in turn, and waited for if it gives a promise. It turns `onInvalid: fail` into `reject`. */
  readonly onReject?: (reject: Reject) => unknown;
}

export const SIGNAL = satisfying('an AbortSignal', (value) => value instanceof AbortSignal);

export const PLAN_KEYS: Readonly<Record<keyof PlanOptions, Accepted>> = {
  ...READ_KEYS,
  ...SPELLING_KEYS,
  policy: ANYTHING,
  signal: SIGNAL,
};

export const WRITE_KEYS: Readonly<Record<keyof WriteOptions, Accepted>> = {
  outputFormat: oneOf(...OUTPUT_FORMATS, 'delta'),
  mode: oneOf('append', 'overwrite'),
  evolve: FLAG,
  txn: STRING_VALUE,
  excel: FLAG,
  partitionBy: listOf(STRING_VALUE),
};

export const RUN_KEYS: Readonly<Record<keyof RunOptions, Accepted>> = {
  ...READ_KEYS,
  ...WRITE_KEYS,
  out: STRING_VALUE,
  rejects: STRING_VALUE,
  threads: wholeNumber(1),
  signal: SIGNAL,
  onProgress: CALLBACK,
  onReject: CALLBACK,
};
