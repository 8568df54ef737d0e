// Turns the rules of one column into conditions on its value.

import { cellAt, cellsOf } from '../../columns/cells.js';
import { printable, quote, shorten } from '../../errors/quote.js';
import { Builder } from '../../expressions/build.js';
import { collationRefusal, comparerOf, isComparable } from '../../expressions/compare.js';
import { comparisonOf, type Expression, literalOf, type Reference } from '../../expressions/expression.js';
import { patternMatcher } from '../../expressions/patterns/matcher.js';
import type { DataType } from '../../types/model.js';
import { BOOLEAN, INTEGER } from '../../types/nodes.js';
import { sqlString } from '../../types/print.js';
import { familyOf, isDateOrTimestamp, isInterval, isNested, isNumber, isText } from '../../types/traits.js';
import { amount } from '../plan/expected.js';
import type { ColumnRules, RuleValue } from '../policy/rules.js';
import type { ConditionRule } from './rule.js';
import { invalidRule, ruleValues } from './rule-values.js';

export const VALUE_RULES = ['min', 'max', 'minLength', 'maxLength', 'in', 'pattern'] as const;
export type ValueRuleKey = (typeof VALUE_RULES)[number];

type Planned = Pick<ConditionRule, 'rule' | 'statement' | 'expected' | 'condition' | 'shown' | 'complaint'>;

const MOST_LISTED_VALUES = 8;
const MOST_LENGTH = 2 ** 31 - 1;

const isOrdered = (type: DataType): boolean =>
  isNumber(type) || isDateOrTimestamp(type) || isInterval(type) || familyOf(type) === 'time';
export const isMeasured = (type: DataType): boolean => isText(type) || ['binary', 'array', 'map'].includes(type.kind);

const APPLIES_TO: Readonly<Record<ValueRuleKey, readonly [test: (type: DataType) => boolean, words: string]>> = {
  min: [isOrdered, 'numbers, dates and times'],
  max: [isOrdered, 'numbers, dates and times'],
  minLength: [isMeasured, 'text, binary, arrays and maps'],
  maxLength: [isMeasured, 'text, binary, arrays and maps'],
  in: [isComparable, 'single values'],
  pattern: [isText, 'text'],
};

function listText(values: readonly RuleValue[]): string {
  const more = values.length > MOST_LISTED_VALUES ? ` and ${values.length - MOST_LISTED_VALUES} more` : '';
  return printable(values.slice(0, MOST_LISTED_VALUES).map(String).map(shorten).join(', ')) + more;
}

function requireApplies(key: ValueRuleKey, type: DataType): void {
  const [applies, words] = APPLIES_TO[key];
  if (applies(type)) return;
  const cure = type.kind === 'array' ? " For its items, add `.element` to the column's name." : '';
  throw invalidRule(`\`${key}\` applies to ${words}, not to ${shorten(sqlString(type))}.${cure}`);
}

function lengthRule(key: 'minLength' | 'maxLength', limit: number, value: Reference): Planned {
  const isCollection = isNested(value.type);
  const length = new Builder('UTC').call(isCollection ? 'size' : 'length', [value]);
  const isMin = key === 'minLength';
  return {
    rule: key,
    statement: `${key} ${limit}`,
    expected: `at ${isMin ? 'least' : 'most'} ${amount(limit, isCollection ? 'item' : isText(value.type) ? 'character' : 'byte')}`,
    condition: comparisonOf(isMin ? '>=' : '<=', length, literalOf(INTEGER, Math.min(limit, MOST_LENGTH))),
    shown: [['', isCollection ? length : value]],
    complaint: (text) =>
      isCollection
        ? `The count of its entries, ${text}, is ${isMin ? 'below' : 'above'} the ${key} of ${limit}.`
        : `${quote(text)} is ${isMin ? 'shorter' : 'longer'} than the ${key} of ${limit}.`,
  };
}

function expectedBy(key: ValueRuleKey, stated: string, type: DataType): string {
  if (key === 'in') return `one of ${stated}`;
  if (key === 'pattern') return `text that matches ${shorten(stated)}`;
  const isMoment = isDateOrTimestamp(type) || familyOf(type) === 'time';
  const [below, above] = isMoment ? ['earlier', 'later'] : ['less', 'more'];
  return `${stated} or ${key === 'min' ? above : below}`;
}

function valueRule(key: ValueRuleKey, stated: Required<ColumnRules>, value: Reference, timeZone: string): Planned {
  const { type } = value;
  requireApplies(key, type);
  const planned = (statement: string, condition: Expression, words: string): Planned => ({
    rule: key,
    statement: `${key} ${statement}`,
    expected: expectedBy(key, statement, type),
    condition,
    shown: [['', value]],
    complaint: (text) => `${quote(text)} ${words}.`,
  });
  if (key === 'minLength' || key === 'maxLength') return lengthRule(key, stated[key], value);
  if (key === 'pattern') {
    const condition = {
      kind: 'match',
      type: BOOLEAN,
      matcher: patternMatcher(stated.pattern),
      operands: [value],
    } as const;
    return planned(stated.pattern, condition, `does not match the pattern ${printable(shorten(stated.pattern))}`);
  }
  if (key === 'in') {
    const refusal = collationRefusal(type);
    if (refusal) throw invalidRule(`for \`in\`, ${refusal}`);
    const cells = cellsOf(ruleValues(key, stated.in, type, timeZone));
    const condition = { kind: 'in', type: BOOLEAN, cells, operands: [value] } as const;
    return planned(listText(stated.in), condition, `is not one of ${listText(stated.in)}`);
  }
  const bound = literalOf(type, cellAt(ruleValues(key, [stated[key]], type, timeZone), 0));
  const [operator, side] = key === 'min' ? (['>=', 'below'] as const) : (['<=', 'above'] as const);
  const text = listText([stated[key]]);
  return planned(text, comparisonOf(operator, value, bound), `is ${side} the ${key} of ${text}`);
}

function requireRoom(
  { min, max, minLength = 0, maxLength = Infinity }: ColumnRules,
  type: DataType,
  timeZone: string,
): void {
  if (minLength > maxLength) throw invalidRule('`minLength` is above `maxLength`, so no value could pass.');
  if (min === undefined || max === undefined) return;
  const bounds = ruleValues('min', [min, max], type, timeZone);
  if (comparerOf(bounds, bounds)(0, 1) > 0) throw invalidRule('`min` is above `max`, so no value could pass.');
}

/** All of a column's rules but `unique`. It throws for one that cannot apply. */
export function valueRulesOf(stated: ColumnRules, type: DataType, timeZone: string): Planned[] {
  const value: Reference = { kind: 'reference', type, path: [], indices: [0], operands: [] };
  const keys = VALUE_RULES.filter((key) => stated[key] !== undefined);
  const rules = keys.map((key) => valueRule(key, stated as Required<ColumnRules>, value, timeZone));
  requireRoom(stated, type, timeZone);
  return rules;
}
