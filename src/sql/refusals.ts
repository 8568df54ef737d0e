// All that a plan can ask and Spark SQL cannot do exactly. The manual's list is made from this table.

import { SchemacastError } from '../errors/error.js';
import type { ColumnPolicy } from '../reconcile/policy/policy.js';

export const SQL_REFUSALS = {
  textToInterval: 'text to an interval',
  decimalInterval: 'a decimal to or from an interval',
  pattern:
    "a date pattern with a zone's name (`V`, `z`, `v`), month names in a locale other than English, an optional era, an optional offset outside UTC, or nanoseconds that follow no point",
  fractionFormat: 'a number format with no digit before its point',
  nestedTimestampText: 'a nested value with timestamps to text, outside UTC',
  timeFormat: 'a `format` for a TIME',
  timeToTimestamp: 'a TIME to a timestamp, whose date would be that of the run',
  variantKeys: 'a key that says how text is read, such as `format` or `epoch`, on a value in a VARIANT',
  variantZone: 'a VARIANT to text, a date or a time, outside UTC',
  sharedName: 'a struct with two fields whose names differ only in case',
  conditionCast: 'a check that casts text to a timestamp, outside UTC',
  jsonCell: '`parse: json` into a VARIANT or a map with binary keys, since Spark cannot check those for repeated keys',
  jsonMapKey: 'a map whose keys are not text, read from JSON',
  legacyPair: 'under `casts: legacy`, the pairs that only it allows',
  legacyTimestamp: 'under `casts: legacy`, a number that may not fit a timestamp',
  legacyExponent: 'under `casts: legacy`, a decimal of a scale above 6 to text',
} as const;

export type SqlRefusal = keyof typeof SQL_REFUSALS;

/** The error for one case of a refusal. `what` follows "Spark SQL cannot". */
export function unsupportedInSql(refusal: SqlRefusal, what: string, cure: string): SchemacastError {
  return new SchemacastError('UNSUPPORTED_IN_SQL', `Spark SQL cannot ${what}. ${cure}`, {
    cause: `Refused in SQL: ${SQL_REFUSALS[refusal]}`,
  });
}

/** A new column key does not compile until it is said to have SQL, or is given the reason why it has none. */
export const COLUMN_KEYS_IN_SQL: Readonly<Record<keyof ColumnPolicy, 'compiled' | SqlRefusal>> = {
  from: 'compiled',
  default: 'compiled',
  format: 'compiled',
  trim: 'compiled',
  required: 'compiled',
  ifNull: 'compiled',
  split: 'compiled',
  symbols: 'compiled',
  accounting: 'compiled',
  percent: 'compiled',
  rejectAmbiguous: 'compiled',
  epoch: 'compiled',
  trueValues: 'compiled',
  falseValues: 'compiled',
  parse: 'compiled',
  locale: 'compiled',
  decimalSeparator: 'compiled',
  groupSeparator: 'compiled',
  onInvalid: 'compiled',
  onLoss: 'compiled',
  timeZone: 'compiled',
  nullValues: 'compiled',
  min: 'compiled',
  max: 'compiled',
  minLength: 'compiled',
  maxLength: 'compiled',
  in: 'compiled',
  pattern: 'compiled',
  unique: 'compiled',
  onViolation: 'compiled',
};

/** Refuses the settings of a step if one of them has no SQL. */
export function requireKeysInSql(settings: ColumnPolicy): void {
  for (const [key, support] of Object.entries(COLUMN_KEYS_IN_SQL))
    if (support !== 'compiled' && (settings[key as keyof ColumnPolicy] ?? false) !== false)
      throw unsupportedInSql(support, `apply \`${key}\``, `${ELSEWHERE}.`);
}

export const ELSEWHERE = 'Run the plan without Spark';
