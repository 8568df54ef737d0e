// The keys that find and read a column's values. Like keys.ts, which lists them, this imports nothing of the engine.

import { type Accepted, either, FLAG, type KeySpec, listOf, matching, STRING_VALUE } from '../../errors/options.js';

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

export const TRIM_KEY: KeySpec = {
  ...FLAG,
  meaning: 'Drops white space around text, before `nullValues` are compared. What is then empty is null',
  flag: { help: 'drop white space around text; what is then empty is null' },
};

export const READING_KEYS = {
  format: {
    ...TEXT_OR_LIST,
    meaning: 'A Spark date pattern or number format by which text is read. Of a list, the first that fits each value',
  },
  symbols: { ...listOf(SYMBOL), meaning: 'Currency signs or units that may stand before or after a number' },
  accounting: { ...FLAG, meaning: 'Whether `(12.00)`, `12.00-` and a number after U+2212 are negative' },
  percent: { ...FLAG, meaning: 'Whether `12%` is 0.12. Text without the sign is then invalid' },
} satisfies Record<string, KeySpec>;
