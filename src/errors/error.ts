/** One thing that is wrong, as data. */
export interface Problem {
  /** Spark's error condition where Spark has one, such as `CAST_OVERFLOW`. */
  readonly code: string;
  readonly message: string;
  /** The column, such as `address.zip`. */
  readonly path?: string;
}

export interface ErrorDetails {
  readonly path?: string;
  readonly row?: number;
  readonly value?: unknown;
  readonly problems?: readonly Problem[];
  readonly cause?: unknown;
}

/**
 * The one error class. The message says what failed, where, and what to do.
 *
 * @example
 * if (error instanceof SchemacastError && error.code === 'CAST_OVERFLOW') console.log(error.path, error.value);
 */
export class SchemacastError extends Error {
  override readonly name = 'SchemacastError';
  /** Spark's error condition where Spark has one, such as `CAST_OVERFLOW`. */
  readonly code: string;
  /** The column, such as `address.zip`. */
  declare readonly path?: string;
  /** The row, counted from 1. */
  declare readonly row?: number;
  /** The value that failed. */
  declare readonly value?: unknown;
  /** Every problem, when data or a schema does not conform to its target. */
  declare readonly problems?: readonly Problem[];

  constructor(code: string, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
  }
}
