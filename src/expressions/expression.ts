// An expression whose names are resolved and whose casts are all explicit. One tree is evaluated here and printed for Spark.

import type { Cell } from '../columns/cells.js';
import type { DataType } from '../types/model.js';
import { BOOLEAN } from '../types/nodes.js';
import { formatPath, type Path } from '../types/path.js';
import type { FunctionName } from './functions.js';
import type { Matcher } from './patterns/matcher.js';
import type { Arithmetic, Comparison } from './syntax.js';

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly type: DataType;
  readonly operands: readonly Expression[];
}

export interface Literal extends Node<'literal'> {
  readonly cell: Cell;
  /** Whether it stood in the text as it is. Beside a decimal, such an integer takes only the digits that it has. */
  readonly isWritten?: boolean;
}

/** A column, or a field within structs. */
export interface Reference extends Node<'reference'> {
  readonly path: Path;
  /** The position at each level. */
  readonly indices: readonly number[];
}

export interface Cast extends Node<'cast'> {
  /** Whether a value that does not fit is null, and no error. */
  readonly isTry: boolean;
  readonly timeZone: string;
}

export interface Match extends Node<'match'> {
  readonly matcher: Matcher;
}

export type Expression =
  | Literal
  | Reference
  | Cast
  | Match
  | (Node<'comparison'> & { readonly operator: Comparison })
  | (Node<'arithmetic'> & { readonly operator: Arithmetic })
  | (Node<'function'> & { readonly name: FunctionName })
  /** A list of constants, which may hold null. */
  | (Node<'in'> & { readonly cells: readonly Cell[] })
  /** The operands of `case` are each condition and its result in turn, and then the ELSE. */
  | Node<'and' | 'or' | 'not' | 'isNull' | 'case' | 'coalesce'>;

/** Why an expression has no value for a row, where Spark would raise an error. */
export const FAILURES = ['OVERFLOW', 'DIVIDE_BY_ZERO', 'CAST'] as const;
export type Failure = (typeof FAILURES)[number];

export const FAILURE_WORDS: Readonly<Record<Failure, string>> = {
  OVERFLOW: 'a result is too large for its type',
  DIVIDE_BY_ZERO: 'it divides by zero',
  CAST: 'a value does not fit the type that it is cast to',
};

export function literalOf(type: DataType, cell: Cell): Literal {
  return { kind: 'literal', type, cell, operands: [] };
}

export function comparisonOf(operator: Comparison, left: Expression, right: Expression): Expression {
  return { kind: 'comparison', type: BOOLEAN, operator, operands: [left, right] };
}

/** The columns and fields that an expression reads, each once. */
export function referencesIn(expression: Expression): Reference[] {
  const all = expression.kind === 'reference' ? [expression] : expression.operands.flatMap(referencesIn);
  return [...new Map(all.map((reference) => [formatPath(reference.path), reference])).values()];
}
