// The syntax of a date pattern, and Spark's reasons to refuse one.

import type { ErrorCode } from '../../errors/codes.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';

export type Token =
  | { readonly kind: 'field'; readonly letter: string; readonly count: number }
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'open' | 'close' };

type Use = 'read' | 'write';

const LONGEST_PATTERN = 1000;
const INVALID = 'INVALID_DATETIME_PATTERN.WITH_SUGGESTION';
const UPGRADED = 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION';

/** The letters that Spark parses by, and how often each may be repeated. */
const RUNS = /^(?:y{1,6}|[MLGz]{1,4}|D{1,3}|[dHhKkms]{1,2}|a|S{1,9}|[XxZ]{1,5}|VV|[Ov]|O{4}|v{4}|g{1,19})$/;

/** The letters that Spark writes by, and does not parse by. */
const WRITTEN_RUNS = /^(?:[EQq]{1,4}|F)$/;

/** What Spark looks for before it hands a pattern to Java, in its order. */
const BARRED: readonly { run: RegExp; code: ErrorCode; why: string; only?: Use }[] = [
  {
    run: /[YWwuec]/,
    code: 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN',
    why: 'counts in weeks, which Spark does not do. The year is y, and the day of the month is d',
  },
  {
    run: /[ABnNpEFqQ]/,
    code: 'INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER',
    why: 'is a letter that Spark does not parse by. It cannot read weekdays or quarters; AM or PM is a',
    only: 'read',
  },
  {
    run: /[ABnNp]/,
    code: 'INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER',
    why: 'is a letter that Spark does not write by. AM or PM is a',
  },
  {
    run: /([GMLEQq])\1{4,}|y{7,}/,
    code: 'INVALID_DATETIME_PATTERN.LENGTH',
    why: 'is too long. Use at most four letters',
  },
];

/** Whether Spark 2 took the pattern, in which case a refusal is one of Spark's upgrade errors. */
function suitedSpark2(pattern: string): boolean {
  const parts = pattern.split("'");
  return (
    parts.length % 2 === 1 && parts.every((part, i) => i % 2 === 1 || !/[ABCIJN-RTUVbcefgijlnopqrtvx]|X{4}/.test(part))
  );
}

/**
 * Quoted text as literals, and the rest as plain strings. Spark splits a pattern with an S in it by itself, and less
 * strictly than Java splits the others.
 */
function splitQuotes(pattern: string): (string | Token)[] {
  const literal = (text: string): Token => ({ kind: 'literal', text: text || "'" });
  if (!pattern.includes('S'))
    return pattern
      .split(/'((?:[^']|'')*)'(?!')/)
      .map((part, i) => (i % 2 === 0 ? part : literal(part.replaceAll("''", "'"))));
  const parts = pattern.replace(/'+$/, '').split("'");
  return parts.map((part, i) => (i === 0 || (i % 2 === 0 && part !== '') ? part : literal(part)));
}

/** The tokens of a pattern. `forLocal` says that it is for `timestamp_ntz` or `time`, whose refusals all have one condition. */
export function tokensOf(pattern: string, forLocal: boolean, use: Use = 'read'): Token[] {
  if (pattern.length > LONGEST_PATTERN)
    throw new SchemacastError('LIMIT_EXCEEDED', `A date pattern may have ${LONGEST_PATTERN} characters.`);
  const refuse = (piece: string, why: string, code: ErrorCode = INVALID): never => {
    const condition = forLocal ? INVALID : suitedSpark2(pattern) ? UPGRADED : code;
    const message = `In the date pattern ${quote(pattern)}, ${piece} ${why}.`;
    throw new SchemacastError(condition, message, { value: pattern });
  };

  for (const part of pattern.split("'").filter((_, i) => i % 2 === 0))
    for (const { run, code, why, only = use } of BARRED) {
      const found = only === use && run.exec(part);
      if (found) refuse(found[0], why, code);
    }

  let depth = 0;
  const tokenOf = (piece: string): Token => {
    const [letter] = piece;
    if (RUNS.test(piece) || WRITTEN_RUNS.test(piece)) return { kind: 'field', letter, count: piece.length };
    if (piece === "'") refuse('a quote', "is never closed. For the character itself, write ''");
    if (RUNS.test(letter) || letter === 'V' || letter === 'F') refuse(piece, `is not a width that ${letter} can have`);
    if (/[A-Za-z{}#]/.test(letter)) refuse(piece, `has no meaning. To match it as text, write '${piece}'`);
    if (piece === ']' && depth-- === 0) refuse(piece, "closes no optional section. To match it as text, write ']'");
    if (piece === '[') depth++;
    return piece === '[' ? { kind: 'open' } : piece === ']' ? { kind: 'close' } : { kind: 'literal', text: piece };
  };
  const tokens = splitQuotes(pattern).flatMap((part) =>
    typeof part === 'string' ? (part.match(/([A-Za-z])\1*|./gsu) ?? []).map(tokenOf) : [part],
  );
  return [...tokens, ...Array.from({ length: depth }, (): Token => ({ kind: 'close' }))];
}
