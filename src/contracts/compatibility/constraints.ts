// A contract's rules in the one form in which two contracts can be compared: conditions on lists of paths.

import { type Expression, referencesIn } from '../../expressions/expression.js';
import { parseCondition } from '../../expressions/parser.js';
import { locateColumns } from '../../reconcile/policy/columns.js';
import type { ResolvedPolicy } from '../../reconcile/policy/policy.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import { tableRulesOf } from '../../reconcile/rules/limits.js';
import { type ConditionRule, type Rule, type RuledField, type Rules, ruleName } from '../../reconcile/rules/rule.js';
import { requireRules } from '../../reconcile/rules/support.js';
import type { StructType } from '../../types/model.js';
import { formatPath, type Path } from '../../types/path.js';
import type { Contract } from '../contract.js';

export interface Constraint {
  readonly rule: ConditionRule;
  /** The fields that it reads. */
  readonly paths: readonly Path[];
  /** Equal for two rules that say the same, however they are spaced or named. Absent where only values can tell. */
  readonly meaning?: string;
}

export interface RuledContract {
  readonly schema: StructType;
  readonly policy: ResolvedPolicy;
  readonly rules: Rules;
  readonly constraints: readonly Constraint[];
}

export const pathKey = (path: Path): string => formatPath(path).toLowerCase();

function constraintsWithin(fields: readonly RuledField[]): Constraint[] {
  return fields.flatMap(({ path, rules, children }) => [
    ...rules.map((rule) => ({
      rule,
      paths: [path],
      meaning: rule.rule === 'pattern' ? JSON.stringify([pathKey(path), rule.statement]) : undefined,
    })),
    ...constraintsWithin(children),
  ]);
}

export function ruledContract({ schema, policy: stated }: Contract): RuledContract {
  const policy = resolvePolicy(stated);
  // Settings for a column that the schema lacks say nothing of its data.
  const rules = requireRules(schema, { ...policy, columns: Object.fromEntries(locateColumns(schema, policy)) });
  const texts = tableRulesOf(policy).checks.map(({ condition }) => condition);
  const checks = rules.checks.map((rule, at) => ({
    rule,
    paths: referencesIn(rule.condition).map(({ path }) => path),
    meaning: JSON.stringify(parseCondition(texts[at]), (key, value) => (key === 'path' ? pathKey(value) : value)),
  }));
  return { schema, policy, rules, constraints: [...constraintsWithin(rules.fields), ...checks] };
}

/** How many rows may break a rule: a count, below 1 a share, or Infinity for one that only warns. */
export function toleranceOf(rule: Rule, { rules }: RuledContract): number {
  if (rule.outcome !== 'warn') return 0;
  return rules.limits.thresholds.find((each) => each.rule === ruleName(rule))?.most ?? Infinity;
}

/** A count cannot be weighed against a share. */
export function isWithin(tolerance: number, other: number): boolean {
  return tolerance === 0 || (tolerance < 1 === other < 1 && tolerance <= other);
}

/** A constraint's condition on rows whose columns are the given paths. */
export function onColumns({ rule, paths: [own] }: Constraint, columns: readonly Path[]): Expression {
  const keys = columns.map(pathKey);
  const moved = (expression: Expression): Expression => {
    if (expression.kind !== 'reference') return { ...expression, operands: expression.operands.map(moved) };
    return { ...expression, indices: [keys.indexOf(pathKey(rule.column === undefined ? expression.path : own))] };
  };
  return moved(rule.condition);
}
