import type { ValueRules } from '../../reconcile/steps.js';
import type { DataType } from '../../types/model.js';
import type { Operand } from '../operand.js';
import type { Bind } from '../scope.js';
import { type Branch, literal, valueType } from '../text.js';

/** One value to convert, and how. */
export interface Request {
  readonly source: Operand;
  readonly to: DataType;
  readonly rules: ValueRules;
  readonly legacy: boolean;
  readonly bind: Bind;
}

/** What casts/convert.ts works out, as SQL. */
export interface Conversion {
  /** Null for a null source. It means nothing where there is a fault. */
  readonly value: string;
  /** For a source that is not null, the conditions that make it invalid, each with its code. The first counts. */
  readonly faults?: readonly Branch[];
  /** Whether a value without a fault has changed. Null counts as false. */
  readonly lost?: string;
}

/** TRY_CAST follows ANSI's rules whatever the session's mode, and never raises. */
export const tryCast = (sql: string, type: DataType): string => `try_cast(${sql} AS ${valueType(type)})`;

export const fault = (condition: string, code: string): Branch => [condition, literal(code)];

export const ELSEWHERE = 'Run the plan without Spark';
