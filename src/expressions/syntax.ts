// A condition as it was written, before its names are looked up and its types are known.

import { SchemacastError } from '../errors/error.js';
import type { DataType } from '../types/model.js';

export const CONDITION_LIMITS = Object.freeze({
  /** Characters of text. */
  length: 100_000,
  /** Levels of brackets, operators and calls. */
  depth: 64,
  /** Names, values and operators. BETWEEN and CASE count their subject once for each comparison. */
  terms: 20_000,
});

export type Syntax =
  /** A value, as the text that a cast to its type reads. */
  | { readonly kind: 'literal'; readonly text: string | null; readonly type: DataType }
  | { readonly kind: 'name'; readonly path: readonly string[] }
  | { readonly kind: 'cast'; readonly operand: Syntax; readonly type: DataType; readonly isTry: boolean }
  | { readonly kind: 'operator'; readonly operator: Operator; readonly operands: readonly Syntax[] }
  /** The name is in lower case. */
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Syntax[] };

export const COMPARISONS = ['=', '<>', '<', '<=', '>', '>=', '<=>'] as const;
export type Comparison = (typeof COMPARISONS)[number];
export type Arithmetic = '+' | '-' | '*' | '/' | '%';

/**
 * The operands of `case` are each condition and its result in turn, and then the ELSE.
 * Those of `like` are the text, the pattern and the escape character.
 */
export type Operator = Comparison | Arithmetic | 'and' | 'or' | 'not' | 'isNull' | 'in' | 'like' | 'rlike' | 'case';

export function invalidCondition(message: string): SchemacastError {
  return new SchemacastError('INVALID_CONDITION', message);
}

export function tooComplex(): SchemacastError {
  const { length, depth, terms } = CONDITION_LIMITS;
  return invalidCondition(
    `a condition may have ${length} characters, ${terms} terms and ${depth} levels, and this one has more. Split it.`,
  );
}
