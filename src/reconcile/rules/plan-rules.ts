// Plans all the rules of a policy against its target.

import { type Problem, SchemacastError } from '../../errors/error.js';
import { printable, quote, shorten } from '../../errors/quote.js';
import { analyzeCondition, referenceTo } from '../../expressions/analyze.js';
import { collationRefusal, isComparable } from '../../expressions/compare.js';
import { type Reference, referencesIn } from '../../expressions/expression.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { formatPath, type Path, parsePath, shownPath } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import type { ColumnPolicies } from '../policy/columns.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import type { Check, Severity, UniqueKey } from '../policy/rules.js';
import { valueRulesOf } from './column-rules.js';
import { limitsOf, type Named, tableRulesOf, uncheckedProblems } from './limits.js';
import type { ConditionRule, KeyRule, Rule, RuledField, Rules } from './rule.js';
import { invalidRule } from './rule-values.js';

/** The settings that pass from a policy to its columns, and from a column to those within it. */
type Inherited = Pick<ResolvedPolicy, 'onInvalid' | 'onViolation' | 'timeZone'>;

/** A rule about a whole row has no value to null, so it sets the row aside instead. */
function outcomeOf({ onInvalid, onViolation, maxViolations }: Inherited & Severity, mayNull = false): Rule['outcome'] {
  if (onViolation === 'warn' || maxViolations !== undefined) return 'warn';
  return onInvalid === 'null' && !mayNull ? 'reject' : onInvalid;
}

const labelled = (references: readonly Reference[]): Rule['shown'] =>
  references.map((reference) => [`${formatPath(reference.path)} = `, reference]);

class RulePlanner {
  /** Those of the columns that say `unique`. */
  readonly columnKeys: KeyRule[] = [];
  readonly #target: StructType;
  readonly #policy: ResolvedPolicy;
  readonly #columns: ColumnPolicies;
  readonly #problems: Problem[];

  constructor(target: StructType, policy: ResolvedPolicy, columns: ColumnPolicies, problems: Problem[]) {
    this.#target = target;
    this.#policy = policy;
    this.#columns = columns;
    this.#problems = problems;
  }

  /** What `plan` gives, or nothing if it throws. Its error is then a problem of the column or rule at `path`. */
  #attempt<Planned>(noun: string, path: string, plan: () => Planned[]): Planned[] {
    try {
      return plan();
    } catch (error) {
      if (!(error instanceof SchemacastError)) throw error;
      const code = ['INVALID_CONDITION', 'INVALID_PATTERN'].includes(error.code) ? error.code : 'INVALID_POLICY';
      this.#problems.push({ code, path, message: `${noun} ${printable(path)}: ${error.message}` });
      return [];
    }
  }

  fields(parent: DataType, parentPath: Path, inherited: Inherited): RuledField[] {
    return childFields(parent).flatMap((field, index) => {
      const path = [...parentPath, field.name];
      const column = formatPath(path);
      const own = this.#columns.get(column) ?? {};
      const { onInvalid, onViolation, timeZone } = { ...inherited, ...own };
      const settings = { onInvalid, onViolation, timeZone };
      const outcome = outcomeOf(settings, field.nullable);
      const rules = this.#attempt('column', column, () => {
        if (own.unique) this.columnKeys.push(this.#columnKey(path, settings));
        return valueRulesOf(own, field.dataType, timeZone);
      }).map((rule): ConditionRule => ({ ...rule, column, code: 'RULE_VIOLATION', outcome, timeZone }));
      const children = this.fields(field.dataType, path, settings);
      return rules.length + children.length > 0 ? [{ index, field, path, outcome, rules, children }] : [];
    });
  }

  #keyPart(path: Path): Reference {
    let part: Reference;
    try {
      part = referenceTo(this.#target, path);
    } catch (error) {
      throw invalidRule(`${(error as Error).message} \`unique\` is for columns outside arrays and maps.`);
    }
    const refusal = collationRefusal(part.type);
    if (refusal) throw invalidRule(`for \`unique\`, ${refusal}`);
    if (isComparable(part.type)) return part;
    throw invalidRule(`\`unique\` compares single values, and ${shownPath(path)} is ${shorten(sqlString(part.type))}.`);
  }

  #columnKey(path: Path, settings: Inherited): KeyRule {
    const part = this.#keyPart(path);
    return {
      rule: 'unique',
      column: formatPath(path),
      statement: 'unique',
      expected: 'a value that no earlier row has',
      code: 'UNIQUE_VIOLATION',
      outcome: outcomeOf(settings),
      parts: [part],
      shown: [['', part]],
      timeZone: settings.timeZone,
      complaint: (value) => `${quote(value)} is in an earlier row, and must be unique.`,
    };
  }

  key({ rule, columns, where, ...severity }: Named<UniqueKey>): KeyRule[] {
    const { timeZone } = this.#policy;
    const isColumn = (name: string): boolean => this.#target.fields.some((field) => field.name === name);
    return this.#attempt('key', rule, () => {
      const parts = columns.map((name) => this.#keyPart(isColumn(name) ? [name] : parsePath(name)));
      const key: KeyRule = {
        rule,
        statement: where === undefined ? 'unique' : `unique where ${where}`,
        expected: `values of ${columns.join(' and ')} that no earlier row has`,
        code: 'UNIQUE_VIOLATION',
        outcome: outcomeOf({ ...this.#policy, ...severity }),
        parts,
        where: where === undefined ? undefined : analyzeCondition(where, this.#target, timeZone),
        shown: labelled(parts),
        timeZone,
        complaint: (value) => printable(`The key ${shorten(value)} is in an earlier row, and must be unique.`),
      };
      return [key];
    });
  }

  check({ rule, condition: text, ...severity }: Named<Check>): ConditionRule[] {
    const { timeZone } = this.#policy;
    const statement = text.trim().replace(/\s*\n\s*/g, ' ');
    return this.#attempt('check', rule, () => {
      const condition = analyzeCondition(text, this.#target, timeZone);
      const check: ConditionRule = {
        rule,
        statement,
        expected: `a row in which ${shorten(statement)}`,
        code: 'CHECK_CONSTRAINT_VIOLATION',
        outcome: outcomeOf({ ...this.#policy, ...severity }),
        condition,
        shown: labelled(referencesIn(condition).filter(({ type }) => isComparable(type))),
        timeZone,
        complaint: (value) =>
          printable(`The check ${rule}, ${shorten(statement)}, is false${value && ` for ${shorten(value)}`}.`),
      };
      return [check];
    });
  }
}

/** `output` is the target with the columns that a plan adds after its own. A rule that cannot apply goes to `problems`. */
export function planRules(
  target: StructType,
  output: StructType,
  policy: ResolvedPolicy,
  columns: ColumnPolicies,
  problems: Problem[],
): Rules {
  const planner = new RulePlanner(target, policy, columns, problems);
  const [stated, limits] = [tableRulesOf(policy), limitsOf(policy)];
  const fields = columns.size > 0 ? planner.fields(output, [], policy) : [];
  const checks = stated.checks.flatMap((check) => planner.check(check));
  const keys = [...planner.columnKeys, ...stated.keys.flatMap((key) => planner.key(key))];
  const { min = 0, max = Infinity } = limits.rowCount ?? {};
  if (min > max) problems.push({ code: 'INVALID_POLICY', message: '`rowCount` has a `min` above its `max`.' });
  problems.push(...uncheckedProblems(limits));
  return { fields, checks, keys, limits };
}
