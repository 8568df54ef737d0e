// A policy's rules once they are planned: what both engines enforce.

import type { ErrorCode } from '../../errors/codes.js';
import { printable, shorten } from '../../errors/quote.js';
import { type Expression, FAILURE_WORDS, type Failure, type Reference } from '../../expressions/expression.js';
import type { StructField } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import type { OnInvalid } from '../plan/steps.js';
import type { RejectError } from '../report.js';
import type { RunLimits } from './limits.js';

export interface Rule {
  /** The key of a column's rule, such as `min`; a check's name; or `unique(a, b)`. */
  readonly rule: string;
  readonly column?: string;
  /** The rule as a plan shows it. */
  readonly statement: string;
  /** What meets it, in words that follow "expected". */
  readonly expected: string;
  readonly code: ErrorCode;
  readonly outcome: OnInvalid | 'warn';
  /** The values that an error shows, each after its label. */
  readonly shown: readonly (readonly [label: string, value: Expression])[];
  readonly timeZone: string;
  /** The message for a breach, given the text of those values. */
  complaint(value: string): string;
}

/** A rule that holds unless its condition is false. */
export interface ConditionRule extends Rule {
  readonly condition: Expression;
}

export interface KeyRule extends Rule {
  readonly parts: readonly Reference[];
  readonly where?: Expression;
}

/** A field of the output that has rules, or that holds one that has. Its conditions see it as their only column. */
export interface RuledField {
  /** The position among its parent's `childFields`. */
  readonly index: number;
  readonly field: StructField;
  readonly path: Path;
  /** What a value that breaks a rule leads to. */
  readonly outcome: Rule['outcome'];
  readonly rules: readonly ConditionRule[];
  readonly children: readonly RuledField[];
}

export interface Rules {
  readonly fields: readonly RuledField[];
  readonly checks: readonly ConditionRule[];
  readonly keys: readonly KeyRule[];
  readonly limits: RunLimits;
}

/** A rule's key in a report, such as `qty.min`. */
export function ruleName({ rule, column }: { readonly rule: string; readonly column?: string | null }): string {
  return column === undefined || column === null ? rule : `${column}.${rule}`;
}

/** How an error says which rule it is about. */
export const subjectOf = ({ rule, column }: Rule): Pick<RejectError, 'column' | 'rule'> => ({
  column: column ?? null,
  rule,
});

const rulesWithin = (fields: readonly RuledField[]): Rule[] =>
  fields.flatMap(({ rules, children }) => [...rules, ...rulesWithin(children)]);

export function allRules({ fields, checks, keys }: Rules): Rule[] {
  return [...rulesWithin(fields), ...checks, ...keys];
}

export const failureCode = (failure: Failure): ErrorCode => `CHECK_ERROR.${failure}`;

/** The message for a breach, or for a condition that could not be evaluated. */
export function breachMessage(rule: Rule, code: ErrorCode, value: string): string {
  if (code === rule.code) return rule.complaint(value);
  return printable(
    `The check ${rule.rule} cannot be evaluated for ${shorten(value)}, since ${FAILURE_WORDS[code.split('.')[1] as Failure]}.`,
  );
}
