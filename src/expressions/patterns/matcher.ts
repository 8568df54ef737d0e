// Matches the patterns of RLIKE and LIKE, in time that is linear in the text.

import { RE2JS } from 're2js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { classOf, EVERYTHING, LINE_ENDS } from './characters.js';
import { END_OF_LINE, invalidPattern, PATTERN_LIMITS, translatePattern } from './translate.js';

export interface Matcher {
  /** The pattern as Spark takes it. */
  readonly pattern: string;
  /** Only a pattern of LIKE has one. */
  readonly escapeCharacter?: string;
  /** Whether the UTF-8 text in a range of bytes matches. */
  test(bytes: Uint8Array, start: number, end: number): boolean;
}

const LINE_END_CODES = new Set(LINE_ENDS.flat());

function compiled(pattern: string, translation: string): RE2JS {
  try {
    return RE2JS.compile(translation);
  } catch (error) {
    // A translation is always well formed, so re2js can object only to its size.
    if (!String((error as Error).name).startsWith('RE2JS')) throw error;
    throw invalidPattern(pattern, `is too large. Repeats within repeats may multiply to ${PATTERN_LIMITS.repeats}`);
  }
}

/** Finds a Java regular expression anywhere in a text. */
export function patternMatcher(pattern: string): Matcher {
  const translation = translatePattern(pattern);
  const endingWith = (lineEnd: string): RE2JS =>
    compiled(pattern, translation.replaceAll(END_OF_LINE, `${lineEnd}\\z`));
  // Java's `$` also holds before a line end that closes the text, though never between its \r and \n.
  const plain = endingWith('');
  let afterPair: RE2JS | undefined;
  let afterSingle: RE2JS | undefined;
  return {
    pattern,
    test(bytes, start, end) {
      const text = decodeUtf8(bytes, start, end);
      if (!LINE_END_CODES.has(text.charCodeAt(text.length - 1))) return plain.test(text);
      afterPair ??= endingWith('(?:\\r\\n)?');
      afterSingle ??= endingWith(`${classOf(LINE_ENDS)}?`);
      return (text.endsWith('\r\n') ? afterPair : afterSingle).test(text);
    },
  };
}

export function likeMatcher(pattern: string, escapeCharacter: string): Matcher {
  if (escapeCharacter.length !== 1) throw invalidPattern(pattern, 'needs one character after ESCAPE');
  if (pattern.length > PATTERN_LIMITS.length)
    throw invalidPattern(pattern, `has more than ${PATTERN_LIMITS.length} characters`);
  const anything = classOf(EVERYTHING);
  const parts: string[] = [];
  const chars = [...pattern];
  for (let at = 0; at < chars.length; at++) {
    const isEscaped = chars[at] === escapeCharacter;
    if (isEscaped && !['_', '%', escapeCharacter].includes(chars[++at]))
      throw invalidPattern(pattern, 'has its escape character before something other than _, % or itself');
    const codePoint = chars[at].codePointAt(0) ?? 0;
    if (isEscaped || !'_%'.includes(chars[at])) parts.push(classOf([[codePoint, codePoint]]));
    else parts.push(chars[at] === '%' ? `${anything}*` : anything);
  }
  const expression = compiled(pattern, `\\A${parts.join('')}\\z`);
  return { pattern, escapeCharacter, test: (bytes, start, end) => expression.test(decodeUtf8(bytes, start, end)) };
}
