// The reading keys that are small in SQL: trimming, lists of formats, words for booleans, and encoded bytes.

import { wordsOf } from '../../casts/kernels/reading/words.js';
import { formatsOf } from '../../casts/text-parsing.js';
import { type Conversion, invalidWhen, type Request, tryCast } from '../casts/conversion.js';
import type { Operand } from '../operand.js';
import type { Bind } from '../scope.js';
import { type Branch, call, caseOf, literal, regex } from '../text.js';

/** The characters of scalars/white-space.ts, as a literal. */
const WHITE_SPACE =
  "' \\t\\n\\u000b\\u000c\\r\\u0085\\u00a0\\u1680\\u2000\\u2001\\u2002\\u2003\\u2004\\u2005\\u2006\\u2007\\u2008\\u2009\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000'";

/** Text without the white space around it, and null where nothing is left. */
export const trimmed = (text: string): string => `nullif(btrim(${text}, ${WHITE_SPACE}), '')`;

/** Text without what Spark's casts ignore around a value. */
export const withoutBlanks = (text: string): string =>
  `regexp_replace(${text}, ${regex('\\A[\\x00- ]++|(?<![\\x00- ])[\\x00- ]++\\z')}, '')`;

/** Whether a text was text in its source. A bare number or boolean in JSON has no local spelling. */
export const isQuoted = ({ json }: Operand): string => (json ? `startswith(${json.written}, '"')` : 'true');

const codeOf = ({ errors = [] }: Conversion): string => (errors.length > 0 ? caseOf(errors) : 'CAST(NULL AS STRING)');

/** The first conversion whose condition holds, or else the last. */
export function firstOf(
  cases: readonly (readonly [condition: string, Conversion])[],
  last: Conversion,
  bind: Bind,
): Conversion {
  const choose = (part: (conversion: Conversion) => string): string =>
    caseOf(
      cases.map(([condition, conversion]): Branch => [condition, part(conversion)]),
      part(last),
    );
  const code = bind('code', choose(codeOf));
  const mayLose = [last, ...cases.map(([, conversion]) => conversion)].some(({ lost }) => lost !== undefined);
  return {
    value: bind(
      'value',
      choose(({ value }) => value),
    ),
    errors: [[`${code} IS NOT NULL`, code]],
    lost: mayLose ? choose(({ lost = 'false' }) => call('', lost)) : undefined,
  };
}

/** Gives each value to the first format that it fits. One that fits none has the first one's condition. */
export function byFormats(request: Request, convert: (request: Request) => Conversion): Conversion {
  const { settings, bind } = request;
  const tries = formatsOf(settings).map((format) => convert({ ...request, settings: { ...settings, format } }));
  return firstOf(
    tries.map((attempt) => [`${bind('misfit', codeOf(attempt))} IS NULL`, attempt]),
    tries[0],
    bind,
  );
}

export function byWords({ source, to, settings, bind }: Request): Conversion {
  const { truths, falsehoods } = wordsOf(settings);
  const word = bind('word', `lower(${withoutBlanks(source.sql)})`);
  const among = (words: readonly string[], result: string): Branch[] =>
    words.length > 0 ? [[call(`${word} IN `, ...words.map(literal)), result]] : [];
  const typed: Branch[] = source.json ? [[`NOT ${isQuoted(source)}`, tryCast(source.sql, to)]] : [];
  const value = bind('value', caseOf([...among(truths, 'true'), ...among(falsehoods, 'false'), ...typed]));
  return { value, errors: [invalidWhen(`${value} IS NULL`, 'CAST_INVALID_INPUT')] };
}

export function byEncoding(encoding: 'base64' | 'hex', { source, bind }: Request): Conversion {
  const value = bind('value', `try_to_binary(${source.sql}, '${encoding}')`);
  return { value, errors: [invalidWhen(`${value} IS NULL`, 'CAST_INVALID_INPUT')] };
}
