// The keys of a policy. Validation, the command's flags, contract.schema.json and the manual's tables are made from these.
// The command's help loads this file, so it imports nothing of the engine.

import type { Accepted, KeySpec } from '../../errors/options.js';
import {
  ANYTHING,
  converted,
  FLAG,
  listOf,
  matching,
  objectOf,
  oneOf,
  recordOf,
  STRING_VALUE,
  satisfying,
} from '../../errors/options.js';
import { READ_KEYS } from '../../formats/read-options.js';
import type { ColumnPolicy, Policy, Spellings } from './policy.js';
import { FINDING_KEYS, READING_KEYS, TRIM_KEY } from './reading-keys.js';
import { COLUMN_RULE_KEYS, COUNT_OR_SHARE, TABLE_RULE_KEYS } from './rule-keys.js';

/** YAML reads a bare `null` as no value at all, where the word is meant. */
function wordsWithNull(...words: readonly string[]): Accepted {
  return {
    ...oneOf(...words),
    jsonSchema: { enum: [...words, null] },
    test: (value) => value === null || words.includes(value as string),
    read: (value) => value ?? 'null',
  };
}

/** YAML reads `-999` as a number, where the text is meant. */
const MARKER = converted(
  satisfying('text in quotes', (value) => typeof value === 'string' || Number.isFinite(value), {
    type: ['string', 'number'],
  }),
  String,
);

/** The keys that a policy states for all columns, and a column for itself and all within it. */
const VALUE_KEYS = {
  onInvalid: {
    ...wordsWithNull('fail', 'reject', 'null'),
    meaning:
      'For a value that does not fit. `reject` sets its row aside; so does `null` in a NOT NULL field or a malformed record',
    flag: { argument: 'action', help: 'for a value that does not fit' },
  },
  onLoss: {
    ...oneOf('warn', 'invalid', 'allow'),
    meaning: 'For a value that fits but changes. `warn` counts it and gives examples; `allow` only counts',
    flag: { argument: 'action', help: 'for a value that fits but changes' },
  },
  timeZone: {
    ...STRING_VALUE,
    meaning: 'The zone of times that state none, such as `Europe/Paris`. The default is `UTC`',
    flag: { argument: 'zone', help: 'the zone of times that state none; UTC by default' },
  },
  trim: TRIM_KEY,
  nullValues: {
    ...listOf(MARKER),
    meaning: 'Texts that stand for null, such as `NA`, compared whole. They apply to sources of text',
    flag: { argument: 'text', help: 'text that stands for null', repeats: true },
  },
} satisfies Record<string, KeySpec>;

export const COLUMN_KEYS: Readonly<Record<keyof ColumnPolicy, KeySpec>> = {
  ...FINDING_KEYS,
  default: {
    ...ANYTHING,
    meaning:
      'The value for every row when the source lacks the field. It does not replace nulls. It must fit unchanged',
  },
  ...READING_KEYS,
  locale: { ...STRING_VALUE, meaning: 'The language of month names, such as `de`' },
  decimalSeparator: { ...oneOf('.', ','), meaning: 'The decimal mark in text' },
  groupSeparator: {
    ...matching(/^[^\d+\-eE]$/, 'one character, such as ","'),
    meaning: 'The mark between groups of digits, as the `.` in `1.234,50`',
  },
  ...VALUE_KEYS,
  ...COLUMN_RULE_KEYS,
};

export const POLICY_KEYS: Readonly<Record<keyof Policy, KeySpec>> = {
  casts: {
    ...oneOf('ansi', 'assign', 'exact', 'legacy'),
    meaning:
      'The pairs of types allowed: those of ANSI CAST, of `DataFrame.to`, those graded exact, or those of legacy CAST with its wrapped and cut values, which count as lost',
    flag: { argument: 'pairs', help: 'the pairs of types allowed' },
  },
  ...VALUE_KEYS,
  missing: {
    ...wordsWithNull('null', 'fail', 'row'),
    meaning:
      'For a target column with no source and no `default`. NOT NULL always fails, and so does a `from` that names nothing. `row` judges each object alone',
    flag: { argument: 'action', help: 'for a target column with no source' },
  },
  extra: {
    ...oneOf('drop', 'fail', 'keep', 'rescue'),
    meaning:
      'For a source column with no target. `keep` appends it. `rescue` keeps it as JSON in the column `_rescued_data`',
    flag: { argument: 'action', help: 'for a source column with no target' },
  },
  match: {
    ...oneOf('name', 'exact', 'loose', 'position'),
    meaning:
      'How columns are paired. `name` ignores case and padding, an exact match winning. `loose` also ignores `_`, `-` and spaces',
    flag: { argument: 'rule', help: 'how columns are paired' },
  },
  nanAsNull: {
    ...FLAG,
    meaning:
      'Whether NaN stands for null, in floats, in text that is read as a number, and bare in JSON. By default it does not',
    flag: { help: 'NaN stands for null' },
  },
  maxRejects: {
    ...COUNT_OR_SHARE,
    meaning: 'The run fails past this count, or this share of the rows read: `0.01` or `"1%"`',
    flag: {
      argument: 'limit',
      help: 'the most rows that may be rejected: a count, or a share such as 1%',
      parse: (text) => (/^\d*\.?\d+$/.test(text) ? Number(text) : text),
    },
  },
  ...TABLE_RULE_KEYS,
  read: {
    ...objectOf(READ_KEYS),
    meaning: 'How files are read: the reading flags in camel case, such as `skipLines`. A flag overrides its key',
  },
  detect: {
    ...FLAG,
    meaning: 'With `false`, no dialect, encoding or spelling is guessed: what is not stated is plain CSV in UTF-8',
    flag: { help: 'guess no dialect, encoding or spelling' },
  },
  columns: { ...recordOf(objectOf(COLUMN_KEYS)), meaning: 'Settings by path in the target, such as `address.zip`' },
};

const ONE_FORMAT = { ...STRING_VALUE, meaning: 'A Spark date pattern by which text is read' };

/** The options that state a spelling for every column of a file. */
export const SPELLING_KEYS: Readonly<Record<keyof Spellings, KeySpec>> = {
  decimalSeparator: { ...COLUMN_KEYS.decimalSeparator, flag: { argument: 'mark', help: 'the decimal mark' } },
  groupSeparator: {
    ...COLUMN_KEYS.groupSeparator,
    flag: { argument: 'mark', help: 'the mark between groups of digits' },
  },
  dateFormat: {
    ...ONE_FORMAT,
    flag: { argument: 'pattern', help: 'a Spark pattern for DATE columns, such as dd/MM/yyyy' },
  },
  timestampFormat: {
    ...ONE_FORMAT,
    flag: { argument: 'pattern', help: 'a Spark pattern for TIMESTAMP and TIMESTAMP_NTZ columns' },
  },
  locale: { ...COLUMN_KEYS.locale, flag: { argument: 'language', help: 'the language of month names, such as de' } },
};
