// The keys that state rules. Like keys.ts, which lists them among the rest, this imports nothing of the engine.

import {
  converted,
  either,
  FLAG,
  type KeySpec,
  listOf,
  matching,
  objectOf,
  oneOf,
  recordOf,
  STRING_VALUE,
  satisfying,
  wholeNumber,
} from '../../errors/options.js';
import { nonEmptyListOf } from './reading-keys.js';
import type { ColumnRules, RuleValue, TableRules } from './rules.js';

const isCountOrShare = (limit: unknown): boolean =>
  typeof limit === 'number' && limit >= 0 && (limit < 1 || Number.isInteger(limit));

export const COUNT_OR_SHARE = either(
  'a count, a share below 1, or a percentage such as "5%"',
  satisfying('a number', isCountOrShare, { type: 'number', minimum: 0 }),
  converted(matching(/^\d{1,2}(\.\d+)?%$/, 'a percentage'), (text: string) => Number(`${text.slice(0, -1)}e-2`)),
);

function isRuleValue(value: unknown): boolean {
  if (value instanceof Date) return !Number.isNaN(value.getTime());
  return ['string', 'number', 'boolean', 'bigint'].includes(typeof value);
}

/** What JSON cannot hold becomes the text that a cast reads back. */
function asPlainValue(value: RuleValue): string | number | boolean {
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  return value;
}

const RULE_VALUE = converted(
  satisfying('a number, text or a boolean', isRuleValue, { type: ['number', 'string', 'boolean'] }),
  asPlainValue,
);

const ON_VIOLATION = oneOf('invalid', 'warn');
const SEVERITY = { onViolation: ON_VIOLATION, maxViolations: COUNT_OR_SHARE };
const COLUMN_LIST = nonEmptyListOf(STRING_VALUE);

export const COLUMN_RULE_KEYS: Readonly<Record<keyof ColumnRules, KeySpec>> = {
  min: { ...RULE_VALUE, meaning: 'The least value allowed, for a number, date or time' },
  max: { ...RULE_VALUE, meaning: 'The greatest value allowed' },
  minLength: {
    ...wholeNumber(0),
    meaning: 'The fewest code points of text, bytes of binary, or entries of an array or map',
  },
  maxLength: { ...wholeNumber(0), meaning: 'The most code points, bytes or entries' },
  in: { ...nonEmptyListOf(RULE_VALUE), meaning: 'The only values allowed' },
  pattern: { ...STRING_VALUE, meaning: 'A Java regular expression that must be found in the text, as with RLIKE' },
  unique: { ...FLAG, meaning: 'Whether a value may be in only one row' },
  onViolation: { ...ON_VIOLATION, meaning: "As the policy's, for the rules of this column and of those within it" },
};

export const TABLE_RULE_KEYS: Readonly<Record<keyof TableRules, KeySpec>> = {
  onViolation: {
    ...ON_VIOLATION,
    meaning: 'For a broken rule. `invalid` hands the value or row to `onInvalid`; `warn` only counts it',
    flag: { argument: 'action', help: 'for a value or row that breaks a rule' },
  },
  checks: {
    ...recordOf(
      either(
        'a condition, or an object with one',
        STRING_VALUE,
        objectOf({ condition: STRING_VALUE, ...SEVERITY }, ['condition']),
      ),
    ),
    meaning: "Spark SQL conditions on the target's columns, by name. None may be false",
  },
  unique: {
    ...listOf(
      either(
        'a list of columns, such as [a, b]',
        COLUMN_LIST,
        objectOf({ columns: COLUMN_LIST, where: STRING_VALUE, ...SEVERITY }, ['columns']),
      ),
    ),
    meaning: 'Keys that may be in only one row, each a list of columns',
  },
  rowCount: {
    ...objectOf({ min: wholeNumber(0), max: wholeNumber(0), onViolation: ON_VIOLATION }),
    meaning: 'The `min` and `max` of rows written. Outside them the run fails',
  },
  unchecked: {
    ...listOf(objectOf({ rule: STRING_VALUE, column: STRING_VALUE, reason: STRING_VALUE }, ['rule', 'reason'])),
    meaning: 'Rules that are stated elsewhere and not enforced, each a `rule`, its `column` and the `reason`',
  },
  strict: {
    ...FLAG,
    meaning:
      'Whether to fail on an unchecked rule, a missing or extra column, or a value that is rounded, cut or nulled',
    flag: { help: 'fail on an unchecked rule, a missing or extra column, or a changed value' },
  },
};
