// A plan's rules as findings on its converted values, as reconcile/rules/ enforces them on columns.

import type { Expression } from '../../expressions/expression.js';
import { columnsOf } from '../../reconcile/rules/enforce.js';
import {
  type ConditionRule,
  type KeyRule,
  type Rule,
  type RuledField,
  type Rules,
  ruleName,
} from '../../reconcile/rules/rule.js';
import type { StructType } from '../../types/model.js';
import { formatPath, parsePath } from '../../types/path.js';
import { shown } from '../casts/zones.js';
import { compared } from '../collations.js';
import { anyOccurs, type Loop, mapped, type SqlFinding } from '../findings.js';
import { fieldsOf, itemsOf, type Operand, structOfEntries } from '../operand.js';
import { type Bind, Scope } from '../scope.js';
import { call, literal } from '../text.js';
import { expressionSql } from './expressions.js';

/** One key of `unique`. Whether a row repeats it depends on other rows, so the query must supply that. */
export interface SqlKey {
  /** The name of the key's value, which is null in a row that takes no part. */
  readonly value: string;
  /** The name of the column, never null, that says whether an earlier row has that value. */
  readonly repeats: string;
}

/** Where in a row some values stand. */
interface Level {
  readonly scope: Scope;
  readonly loops: readonly Loop[];
}

const setsAside = ({ outcome }: SqlFinding): boolean => outcome === 'reject' || outcome === 'fail';
const noneOf = (findings: readonly SqlFinding[]): string[] =>
  findings.length > 0 ? [call('NOT ', anyOccurs(findings))] : [];

class RuleCompiler {
  readonly #findings: SqlFinding[];

  constructor(findings: SqlFinding[]) {
    this.#findings = findings;
  }

  #breach(
    rule: Rule,
    when: string,
    columns: readonly Operand[],
    bind: Bind,
    loops: readonly Loop[],
    code?: string,
  ): void {
    const textOf = (value: Expression): string =>
      shown({ sql: expressionSql(value, columns, bind).value, type: value.type }, rule.timeZone);
    const texts = rule.shown.flatMap(([label, value], at) => [
      literal(at === 0 ? label : `, ${label}`),
      `coalesce(${textOf(value)}, 'NULL')`,
    ]);
    const detail = {
      code: code ?? literal(rule.code),
      value: `collate(${call('concat', ...(texts.length > 0 ? texts : ["''"]))}, 'UTF8_BINARY')`,
      message: `The ${rule.column === undefined ? 'row' : 'value'} breaks the rule: ${rule.statement}.`,
    };
    const outcome = rule.outcome === 'warn' ? undefined : rule.outcome;
    this.#findings.push({ path: ruleName(rule), counter: 'broken', rule, outcome, when, detail, loops });
  }

  #invalid(path: string, outcome: Rule['outcome'], when: string, loops: readonly Loop[]): void {
    if (outcome !== 'warn') this.#findings.push({ path, counter: 'invalid', outcome, when, loops });
  }

  /** The values again, with null for those that break a rule under `onInvalid: null`. */
  fields(fields: readonly RuledField[], operands: readonly Operand[], level: Level): string[] {
    const values = operands.map(({ sql }) => sql);
    for (const field of fields) values[field.index] = this.#field(field, operands[field.index], level);
    return values;
  }

  #field({ path, outcome, rules, children }: RuledField, operand: Operand, level: Level): string {
    const bind = level.scope.binder(path, `${formatPath(path)}: its rules`);
    const subject = { sql: bind('converted', operand.sql), type: operand.type };
    const value = children.length > 0 ? this.#within(children, subject, level) : subject.sql;
    const breaches = rules.map((rule) => {
      const when = bind('breaks', `${expressionSql(rule.condition, [subject], bind).value} IS FALSE`);
      this.#breach(rule, when, [subject], bind, level.loops);
      return when;
    });
    if (breaches.length > 0) this.#invalid(formatPath(path), outcome, `(${breaches.join(' OR ')})`, level.loops);
    if (breaches.length > 0 && outcome === 'null') return call('IF', breaches.join(' OR '), 'NULL', value);
    return value;
  }

  #within(children: readonly RuledField[], parent: Operand, level: Level): string {
    const { sql, type } = parent;
    if (type.kind === 'struct') {
      const values = this.fields(children, fieldsOf(parent), level);
      const rebuilt = structOfEntries(values.map((value, at) => [type.fields[at].name, value]));
      return children.some(mayNull) ? call('IF', `${sql} IS NULL, NULL`, rebuilt) : sql;
    }
    const { names } = level.scope;
    const item = names.fresh(children[0].path, 'item');
    const { items, children: operands } = itemsOf(parent, item);
    const loop = { items, item, scope: new Scope(names) };
    const values = this.fields(children, operands, { scope: loop.scope, loops: [...level.loops, loop] });
    if (!children.some(mayNull)) return sql;
    if (type.kind === 'array') return mapped(loop, values[0]);
    return call('map_from_arrays', call('map_keys', sql), mapped(loop, values[1]));
  }

  check(check: ConditionRule, columns: readonly Operand[], scope: Scope): void {
    const bind = scope.binder([check.rule], `the check ${check.rule}`);
    const { value, failure } = expressionSql(check.condition, columns, bind);
    const read = columnsOf(check);
    const unsound = this.#findings.filter(
      (finding) => finding.counter === 'invalid' && setsAside(finding) && read.has(parsePath(finding.path)[0]),
    );
    const isBroken = failure ? `(${failure} IS NOT NULL OR ${value} IS FALSE)` : `${value} IS FALSE`;
    const when = bind('breaks', [...noneOf(unsound), isBroken].join(' AND '));
    this.#breach(check, when, columns, bind, [], failure && `coalesce(${failure}, ${literal(check.code)})`);
  }

  keys(keys: readonly KeyRule[], columns: readonly Operand[], scope: Scope): SqlKey[] {
    const isSound = noneOf(this.#findings.filter(setsAside));
    return keys.map((key) => {
      const path = [ruleName(key)];
      const bind = scope.binder(path, `the key ${ruleName(key)}`);
      const parts = key.parts.map((part) => expressionSql(part, columns, bind).value);
      const where = key.where && expressionSql(key.where, columns, bind);
      const admits = where ? [`(${where.value} IS TRUE OR ${where.failure ?? 'NULL'} IS NOT NULL)`] : [];
      const takesPart = [...isSound, ...admits, ...parts.map((part) => `${part} IS NOT NULL`)].join(' AND ');
      const value = bind(
        'key',
        call(
          'IF',
          takesPart,
          structOfEntries(parts.map((sql, at) => [`part${at}`, compared(sql, key.parts[at].type)])),
          'NULL',
        ),
      );
      const repeats = scope.names.fresh(path, 'repeats');
      this.#breach(key, repeats, columns, bind, []);
      if (key.column !== undefined) this.#invalid(key.column, key.outcome, repeats, []);
      return { value, repeats };
    });
  }
}

function mayNull({ outcome, rules, children }: RuledField): boolean {
  return (outcome === 'null' && rules.length > 0) || children.some(mayNull);
}

export const judgesValues = ({ fields, checks, keys }: Rules): boolean =>
  fields.length + checks.length + keys.length > 0;

/** Adds the findings of the rules to those of the conversion, in whose values each invalid one must be null. */
export function compileRules(
  rules: Rules,
  output: StructType,
  converted: readonly string[],
  findings: SqlFinding[],
  scope: Scope,
): { values: readonly string[]; keys: SqlKey[] } {
  if (!judgesValues(rules)) return { values: converted, keys: [] };
  const compiler = new RuleCompiler(findings);
  const named = (values: readonly string[], role: string): Operand[] =>
    output.fields.map(({ name, dataType }, at) => ({
      sql: scope.binder([name], `${name}: its rules`)(role, values[at]),
      type: dataType,
    }));
  const columns = named(compiler.fields(rules.fields, named(converted, 'converted'), { scope, loops: [] }), 'ruled');
  for (const check of rules.checks) compiler.check(check, columns, scope);
  return { values: columns.map(({ sql }) => sql), keys: compiler.keys(rules.keys, columns, scope) };
}

/** Whether an earlier row, in the given order, has a row's key. Rows without one are spread, so that no task gets them all. */
export function isRepeated(key: string, order: string): string {
  const window = `PARTITION BY ${key}, IF(${key} IS NULL, hash(${order}), 0) ORDER BY ${order}`;
  // Spark would push a separate test of the key below the window, and inline every step that leads to it: for minutes.
  return `row_number() OVER (${window}) * int(${key} IS NOT NULL) > 1`;
}

/** Spark's analyzer takes a few passes for each level of a condition, and by default gives up after 100. */
export const ANALYZER_PASSES = { 'spark.sql.analyzer.maxIterations': '1000' };
const DEPTH_WITHIN_DEFAULT_PASSES = 10;

const depthOf = ({ operands }: Expression): number =>
  1 + operands.reduce((most, each) => Math.max(most, depthOf(each)), 0);

/** The statements that a session needs before it can resolve the rules. */
export function ruleSetup({ checks, keys }: Rules): string[] {
  const conditions = [...checks.map(({ condition }) => condition), ...keys.flatMap(({ where }) => where ?? [])];
  if (conditions.every((condition) => depthOf(condition) <= DEPTH_WITHIN_DEFAULT_PASSES)) return [];
  return Object.entries(ANALYZER_PASSES).map(([key, value]) => `SET ${key} = ${value}`);
}
