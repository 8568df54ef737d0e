import type { ErrorCode } from './codes.js';
import { blamesPolicy } from './codes.js';

/** One thing that is wrong, as data. */
export interface Problem {
  /** Spark's error condition where Spark has one, such as `CAST_OVERFLOW`. */
  readonly code: ErrorCode;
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

/** The one error class. The message says what failed, where, and what to do. */
export class SchemacastError extends Error {
  override readonly name = 'SchemacastError';
  /** Spark's error condition where Spark has one, such as `CAST_OVERFLOW`. */
  readonly code: ErrorCode;
  /** The column, such as `address.zip`. */
  declare readonly path?: string;
  /** The row, counted from 1. */
  declare readonly row?: number;
  /** The value that failed. */
  declare readonly value?: unknown;
  /** Every problem, when data or a schema does not conform to its target. */
  declare readonly problems?: readonly Problem[];

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
  }

  // A process may hold this class twice, from `import` and from `require`. Each knows the other's errors by a mark.
  static {
    const mark = Symbol.for('schemacast.error');
    function hasInstance(this: unknown, value: unknown): boolean {
      return this === SchemacastError
        ? mark in Object(value)
        : Function.prototype[Symbol.hasInstance].call(this, value);
    }
    Object.defineProperty(SchemacastError.prototype, mark, { value: true });
    Object.defineProperty(SchemacastError, Symbol.hasInstance, { value: hasInstance });
  }
}

export function detailsOf({ path, row, value, problems }: SchemacastError): ErrorDetails {
  return Object.fromEntries(
    Object.entries({ path, row, value, problems }).filter(([, detail]) => detail !== undefined),
  );
}

/** Whether an error says that the input does not conform, and not that a call was wrong or a file unreadable. */
export function isNonconformance(error: unknown): error is SchemacastError & { readonly problems: readonly Problem[] } {
  return error instanceof SchemacastError && error.problems?.some(({ code }) => !blamesPolicy(code)) === true;
}
