import fc from 'fast-check';
import { expect, test } from 'vitest';
import { likeMatcher, patternMatcher } from '../../src/expressions/patterns/matcher.js';
import { drawnPatterns } from '../support/drawn-conditions.js';
import { seed } from '../support/seed.js';

const finds = (matcher, text) => matcher.test(Buffer.from(text), 0, Buffer.byteLength(text));

test.each([
  ['^.$', ['😀', 'a\n', 'a\r\n', 'a\u2028'], ['\r', '\u0085', 'a\n\n']],
  ['(?s)^.\\z', ['\r'], ['a\n']],
  ['\\r$', ['\r', '\r\r\n'], ['\r\n']],
  ['\\s', ['\v'], ['\u00a0']],
  ['\\d', ['1'], ['٣']],
  ['(?i)ké', ['Ké'], ['KÉ', '\u212aé']],
  ['^[a[x-z]]$', ['a', 'y'], ['[', 'a]']],
  ['\\0101\\Q.*\\E', ['A.*'], ['Ax']],
  ['^\\p{Alpha}\\p{L}$', ['aé'], ['éa']],
  ['^(a+)+$', ['aaa'], [`${'a'.repeat(5000)}!`]],
])('%s means what it does in Java', (pattern, matching, others) => {
  const matcher = patternMatcher(pattern);
  expect([...matching, ...others].filter((text) => finds(matcher, text))).toEqual(matching);
});

test.each([
  ['(?=a)', /lookahead/],
  ['(a)\\1', /backreference/],
  ['a++', /possessive/],
  ['[a&&b]', /intersection/],
  ['[[:alpha:]]', /POSIX bracket/],
  ['\\bword', /versions of Java/],
  ['(?m)^a', /flag m/],
  ['a$b', /goes on after a \$/],
  ['a{1001}', /more than 1000 times/],
  ['(a{900}){900}', /too large/],
  ['(a', /never closed/],
  ['('.repeat(5000), /64 levels/],
])('refusal %#', (pattern, message) => {
  expect(() => patternMatcher(pattern)).toThrow(message);
});

test('LIKE matches the whole text, line ends included', () => {
  const matcher = likeMatcher('a!%_%', '!');
  expect(['a%\n', 'a%😀more', 'a%', 'ab1', ' a%1'].filter((text) => finds(matcher, text))).toEqual([
    'a%\n',
    'a%😀more',
  ]);
  expect(() => likeMatcher('a\\', '\\')).toThrow(/escape character/);
});

test('any pattern is compiled, or refused for a reason of ours', () => {
  const patterns = [...drawnPatterns(seed, 1000), ...fc.sample(fc.string({ maxLength: 8 }), { seed, numRuns: 1000 })];
  const faults = patterns.filter((pattern) => {
    try {
      finds(patternMatcher(pattern), 'a\r\n');
      return false;
    } catch (error) {
      return error.code !== 'INVALID_PATTERN' || error.message.includes('too large');
    }
  });
  expect(faults).toEqual([]);
});
