import type { ErrorCode } from '../../errors/codes.js';
import type { ValueSettings } from '../../reconcile/plan/steps.js';
import type { DataType } from '../../types/model.js';
import type { Operand } from '../operand.js';
import type { Bind } from '../scope.js';
import { type Branch, literal, valueType } from '../text.js';

/** One value to convert, and how. */
export interface Request {
  readonly source: Operand;
  readonly to: DataType;
  readonly settings: ValueSettings;
  readonly legacy: boolean;
  readonly bind: Bind;
}

/** What casts/convert.ts works out, as SQL. */
export interface Conversion {
  /** Null for a null source. It means nothing where there is an error. */
  readonly value: string;
  /** For a source that is not null, the conditions that make it invalid, each with its code. The first counts. */
  readonly errors?: readonly Branch[];
  /** Whether a value without an error has changed. Null counts as false. */
  readonly lost?: string;
}

/** TRY_CAST follows ANSI's rules whatever the session's mode, and never raises. */
export const tryCast = (sql: string, type: DataType): string => `try_cast(${sql} AS ${valueType(type)})`;

export const invalidWhen = (condition: string, code: ErrorCode): Branch => [condition, literal(code)];
