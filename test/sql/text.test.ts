import fc from 'fast-check';
import { expect, test } from 'vitest';
import { identifier, literal, regex, sqlComment, tableName } from '../../src/sql/text.js';

const awkward = fc.string({ unit: fc.constantFrom(...'a\'"`\\{}$\n\r\t\0;-u0\u2028😀') });
const SHORT = { n: '\n', r: '\r', t: '\t' };

/** Reads a string literal by Spark's rules, and fails unless it ends exactly at the end of the text. */
function read(sql) {
  const [, body] = /^'((?:[^'\\]|\\.)*)'$/s.exec(sql);
  return body.replace(/\\(u....|.)/gs, (_, code) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (SHORT[code] ?? code),
  );
}

test('any text is one literal that reads back as itself, with no line end and no variable in it', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      expect(read(literal(text))).toBe(text);
      expect(literal(text) + identifier(text) + sqlComment(text) + regex(text)).not.toMatch(/\$\{|[\n\r\u2028]/);
    }),
    { examples: [['$"{']] },
  );
});

test('a name is in backticks, or spelled as a string where backticks would not protect it', () => {
  expect(identifier('a`b')).toBe('`a``b`');
  expect(identifier('$\x7bx}')).toBe("IDENTIFIER('`\\u0024{x}`')");
});

test('a table name is quoted part by part, and only where it must be', () => {
  expect(tableName('shop.orders')).toBe('shop.orders');
  expect(tableName('delta.`/data/a.b`', '_old')).toBe('delta.`/data/a.b_old`');
  expect(tableName('t; DROP TABLE u')).toBe('`t; DROP TABLE u`');
});
