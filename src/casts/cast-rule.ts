import type { ErrorCode } from '../errors/codes.js';
import type { Kind, ScalarType } from '../types/model.js';
import { kindsOf } from '../types/traits.js';

/** What can happen to a value: nothing, it may not fit, or it may be rounded or cut (and may not fit). */
export type Grade = 'exact' | 'checked' | 'lossy';

const GRADES: readonly Grade[] = ['exact', 'checked', 'lossy'];

export function worst(grades: readonly Grade[]): Grade {
  return GRADES.findLast((grade) => grades.includes(grade)) ?? 'exact';
}

/** The pairs allowed by a legacy CAST, an ANSI CAST, TRY_CAST, and the store assignment behind `to`. */
export type CastMode = 'legacy' | 'ansi' | 'try' | 'assign';

/** One row of the cast matrix. The first row that covers a pair decides it; a pair in no row is refused. */
export interface CastRule<KernelName extends string = string> {
  readonly from: readonly Kind[];
  readonly to: readonly Kind[];
  readonly modes: readonly CastMode[];
  readonly grade: Grade | ((from: ScalarType, to: ScalarType) => Grade);
  /** A name, not a function, so that asking about casts does not load the code that runs them. */
  readonly kernel: KernelName;
  /** Spark's condition for a value out of range, where it is not `CAST_OVERFLOW`. */
  readonly overflow?: ErrorCode;
  /** Spark's condition for a malformed value, where it is not `CAST_INVALID_INPUT`. */
  readonly malformed?: ErrorCode;
}

export const TEXT: readonly Kind[] = kindsOf('text');
export const SMALL_INTEGERS: readonly Kind[] = ['byte', 'short', 'integer'];
export const INTEGERS: readonly Kind[] = kindsOf('integer');
export const FLOATS: readonly Kind[] = kindsOf('floating');
export const NUMBERS: readonly Kind[] = kindsOf('integer', 'floating', 'decimal');
export const EVERY: readonly CastMode[] = ['legacy', 'ansi', 'try', 'assign'];
export const EXPLICIT: readonly CastMode[] = ['legacy', 'ansi', 'try'];
export const LEGACY: readonly CastMode[] = ['legacy'];

export const TO_DECIMAL = { overflow: 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION' } as const;

export function row<Name extends string>(
  from: readonly Kind[],
  to: readonly Kind[],
  modes: readonly CastMode[],
  grade: CastRule['grade'],
  kernel: Name,
  conditions: Pick<CastRule, 'overflow' | 'malformed'> = {},
): CastRule<Name> {
  return { from, to, modes, grade, kernel, ...conditions };
}
