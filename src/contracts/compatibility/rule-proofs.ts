// When a rule can be known to hold for all of a writer's values, and not only for those that were tried.

import type { Expression } from '../../expressions/expression.js';
import type { ConditionRule } from '../../reconcile/rules/rule.js';
import type { DataType } from '../../types/model.js';
import { hasLength, isDateOrTimestamp, isNumber } from '../../types/traits.js';
import { isLength, LONGEST_SAMPLE, limitOf } from '../rule-samples.js';
import type { Constraint } from './constraints.js';

/** Whether a condition can change its answer only at its constants, as values or, with `byLength`, as lengths. */
export function isStepwise(expression: Expression, byLength: boolean): boolean {
  const { kind, operands } = expression;
  const isSubject = (each: Expression): boolean => {
    if (byLength) return isLength(each) && each.operands[0].kind === 'reference';
    return (
      each.kind === 'reference' ||
      (each.kind === 'cast' && keepsOrder(each.operands[0].type, each.type) && isSubject(each.operands[0]))
    );
  };
  const isTerm = (each: Expression): boolean =>
    each.kind === 'literal' ? !byLength || Number(each.cell) < LONGEST_SAMPLE : isSubject(each);
  if (kind === 'and' || kind === 'or' || kind === 'not') return operands.every((each) => isStepwise(each, byLength));
  if (kind === 'isNull') return operands[0].kind === 'reference';
  return (kind === 'comparison' || (kind === 'in' && !byLength)) && operands.every(isTerm);
}

export function keepsOrder(from: DataType, to: DataType): boolean {
  return from.kind === to.kind || [isNumber, isDateOrTimestamp].some((is) => is(from) && is(to));
}

/** Whether a rule on length asks no more than the writer's type or rules do. No sample is needed, however long. */
export function followsByLength(rule: ConditionRule, type: DataType, promises: readonly Constraint[]): boolean {
  const promised = promises.flatMap((each) => (each.rule.column === undefined ? [] : [each.rule]));
  const [least, most] = ['minLength', 'maxLength'].map((key) => limitOf([rule], key));
  if (least !== undefined) return (limitOf(promised, 'minLength') ?? 0) >= least;
  const longest = Math.min(
    Number(limitOf(promised, 'maxLength') ?? Infinity),
    hasLength(type) ? type.length : Infinity,
  );
  return most !== undefined && longest <= most;
}
