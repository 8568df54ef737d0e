// The keys that find and read a column's values. Like keys.ts, which lists them, this imports nothing of the engine.

import {
  type Accepted,
  converted,
  either,
  FLAG,
  type KeySpec,
  listOf,
  matching,
  oneOf,
  STRING_VALUE,
  satisfying,
} from '../../errors/options.js';

export function nonEmptyListOf(item: Accepted): Accepted {
  const list = listOf(item);
  return {
    ...list,
    description: 'a list that is not empty',
    jsonSchema: { ...list.jsonSchema, minItems: 1 },
    test: (value) => Array.isArray(value) && value.length > 0,
  };
}

const TEXT_OR_LIST = either('text, or a list that is not empty', STRING_VALUE, nonEmptyListOf(STRING_VALUE));

/** A symbol must not be mistaken for a part of the number. */
const SYMBOL = matching(
  /^[^\s\d+\-−().,](.*[^\s+\-−])?$/,
  'a symbol such as "$" or "kg", which does not start as a number does, nor end in a sign or a space',
);

const LONGEST_WORD = 100;

/** YAML reads `1` and `true` as values, where the words are meant. */
const WORD = converted(
  satisfying(
    `a word of 1 to ${LONGEST_WORD} characters`,
    (word) =>
      ['string', 'number', 'boolean'].includes(typeof word) && /\S/.test(`${word}`) && `${word}`.length <= LONGEST_WORD,
    { type: ['string', 'number', 'boolean'] },
  ),
  String,
);

export const TRIM_KEY: KeySpec = {
  ...FLAG,
  meaning: 'Drops white space around text, before `nullValues` are compared. What is then empty is null',
  flag: { help: 'drop white space around text; what is then empty is null' },
};

export const FINDING_KEYS = {
  from: {
    ...TEXT_OR_LIST,
    meaning:
      "The field's name in the source, or its path from the source's top. Of a list, the first that the source has",
  },
  required: { ...FLAG, meaning: 'Whether the source must have the field, though it may hold nulls' },
} satisfies Record<string, KeySpec>;

export const READING_KEYS = {
  ifNull: {
    ...satisfying('a value other than null', (value) => value !== null),
    meaning: 'The value that replaces a null in the source. It must fit unchanged, and never replaces an invalid value',
  },
  split: {
    ...matching(/[\s\S]/, 'a separator that is not empty'),
    meaning: "The separator at which text is split into an array. The column's other settings reach the elements",
  },
  format: {
    ...TEXT_OR_LIST,
    meaning: 'A Spark date pattern or number format by which text is read. Of a list, the first that fits each value',
  },
  symbols: { ...listOf(SYMBOL), meaning: 'Currency signs or units that may stand before or after a number' },
  accounting: { ...FLAG, meaning: 'Whether `(12.00)`, `12.00-` and a number after U+2212 are negative' },
  rejectAmbiguous: {
    ...FLAG,
    meaning: 'Whether `1.250` and `1,250`, which can be read two ways, are invalid. A `format` leaves no such doubt',
  },
  percent: { ...FLAG, meaning: 'Whether `12%` is 0.12. Text without the sign is then invalid' },
  epoch: {
    ...oneOf('seconds', 'millis', 'micros', 'nanos', 'days', 'excel'),
    meaning:
      "What a number, or the text of one, counts: a unit since 1970, or Excel's days. Other text is read as usual",
  },
  trueValues: { ...nonEmptyListOf(WORD), meaning: "The words for true, in any case, in place of Spark's" },
  falseValues: { ...nonEmptyListOf(WORD), meaning: "The words for false, in any case, in place of Spark's" },
  parse: {
    ...oneOf('json', 'base64', 'hex'),
    meaning: 'How text encodes its value: `json` for a struct, array, map or variant; `base64` or `hex` for binary',
  },
} satisfies Record<string, KeySpec>;
