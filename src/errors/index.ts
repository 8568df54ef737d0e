// The error class as users see it. Within the project a code is one of a union; to users it is any string, since later
// releases add codes, and programs raise errors of their own with this class.

import * as strict from './error.js';

/** One thing that is wrong, as data. */
export interface Problem extends Omit<strict.Problem, 'code'> {
  /** Spark's error condition where Spark has one, such as `CAST_OVERFLOW`. */
  readonly code: string;
}

export interface SchemacastError extends Omit<strict.SchemacastError, 'code' | 'problems'> {
  /** Spark's error condition where Spark has one, such as `CAST_OVERFLOW`. */
  readonly code: string;
  /** Every problem, when data or a schema does not conform to its target. */
  readonly problems?: readonly Problem[];
}

interface SchemacastErrorClass extends Omit<ErrorConstructor, 'prototype'> {
  new (
    code: string,
    message: string,
    details?: Omit<strict.ErrorDetails, 'problems'> & Pick<SchemacastError, 'problems'>,
  ): SchemacastError;
  readonly prototype: SchemacastError;
}

/**
 * The one error class. The message says what failed, where, and what to do.
 *
 * @example
 * if (error instanceof SchemacastError && error.code === 'CAST_OVERFLOW') console.log(error.path, error.value);
 */
export const SchemacastError = strict.SchemacastError as SchemacastErrorClass;
