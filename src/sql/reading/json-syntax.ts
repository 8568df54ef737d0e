// Takes JSON text apart with regular expressions, since Spark's own readers respell numbers and pass over repeated keys.

import { call, caseOf, regex } from '../text.js';

/** A regular expression cannot count brackets, so it spells out this many levels. */
export const DEEPEST = 24;
export const TEXT = '"(?:[^"\\\\]++|\\\\.)*+"';
export const LONE_SURROGATE = '(?i)(?<!\\\\)(\\\\\\\\)*+(\\\\ud[89ab]..(?!\\\\ud[c-f])|(?<!\\\\ud[89ab]..)\\\\ud[c-f])';

export const brackets = (depth: number): string =>
  `[{\\[](?:${TEXT}|[^"{}\\[\\]]++${depth > 1 ? `|${brackets(depth - 1)}` : ''})*+[}\\]]`;
export const anyValue = (): string => `(${TEXT}|${brackets(DEEPEST)}|[^\\s,}\\]]++)`;

/** A string unescaped, and every other value as it is written. */
export function textOf(json: string): string {
  return caseOf(
    [
      [`NOT startswith(${json}, '"')`, `nullif(${json}, 'null')`],
      [`NOT contains(${json}, '\\\\')`, `substr(${json}, 2, length(${json}) - 2)`],
    ],
    `get(from_json(concat('[', ${json}, ']'), 'ARRAY<STRING>'), 0)`,
  );
}

/** The keys or the values of an object, each as it is written. Null for any other value. */
export function writtenMembers(json: string, part: 'keys' | 'values'): string {
  const member = regex(`\\G\\s*+[{,]\\s*+(${TEXT})\\s*+:\\s*+${anyValue()}`);
  return `regexp_extract_all(IF(startswith(${json}, '{'), ${json}, NULL), ${member}, ${part === 'keys' ? 1 : 2})`;
}

export const unescapedKeys = (written: string): string => call('transform', written, `_key -> ${textOf('_key')}`);

/** The elements of an array, each as it is written. */
export function writtenElements(json: string): string {
  return `regexp_extract_all(nullif(${json}, 'null'), ${regex(`\\G\\s*+[\\[,]\\s*+${anyValue()}`)})`;
}
