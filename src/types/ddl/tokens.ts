import type { ErrorCode } from '../../errors/codes.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';

export interface Token {
  /** A `word` is a keyword or a bare name, and a `name` stood in backticks. Anything unforeseen is a `mark`. */
  readonly kind: 'word' | 'name' | 'string' | 'integer' | 'mark' | 'unclosed' | 'end';
  /** For a name or a string, what the quotes hold. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const SPACE = /[ \t-\r\u00a0\u1680\u2000-\u200a\u2028\u202f\u205f\u3000]+/y;
const WORD = /[\p{L}\d_]+/uy;
/** SQL reads these as numbers, so they cannot be bare names, though `1e` and `2nd` can. */
const NUMBER = /^\d+(?:[lsy]|(?:e\d+)?(?:[fd]|bd)?)$/i;
const LINE_END = /\r|(?<!\\)\n|$/g;
const COMMENT_MARK = /\/\*(?!\+)|\*\//g;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|(.))|''|""/gs;
// `\%` and `\_` keep their backslash, for the sake of LIKE patterns.
const ESCAPED: Readonly<Record<string, string>> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};
const SHOWN_AROUND = 40;

/** An error that shows its place in DDL text, with a caret under it. */
export function errorAt(source: string, at: number, code: ErrorCode, message: string): SchemacastError {
  const lines = source.slice(0, at).split('\n');
  const before = lines[lines.length - 1];
  const [after] = source.slice(at, at + SHOWN_AROUND + 1).split(/[\r\n]/);
  const left = printable(before.length > SHOWN_AROUND ? `…${before.slice(-SHOWN_AROUND)}` : before);
  const right = printable(after.length > SHOWN_AROUND ? `${after.slice(0, SHOWN_AROUND)}…` : after);
  const place = `line ${lines.length}, character ${before.length + 1}`;
  return new SchemacastError(code, `${place}: ${message}\n  ${left}${right}\n  ${' '.repeat(left.length)}^`);
}

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

/** Comments nest. */
function endOfComment(source: string, start: number): number {
  let at = start;
  let depth = 0;
  do {
    const mark = matchAt(COMMENT_MARK, source, at);
    if (!mark) throw errorAt(source, start, 'UNCLOSED_BRACKETED_COMMENT', 'this comment is never closed. Add */.');
    depth += mark[0] === '/*' ? 1 : -1;
    at = mark.index + 2;
  } while (depth > 0);
  return at;
}

function skipBlank(source: string, start: number): number {
  let at = start;
  for (;;) {
    if (matchAt(SPACE, source, at)) at = SPACE.lastIndex;
    else if (source.startsWith('--', at) && matchAt(LINE_END, source, at)) at = LINE_END.lastIndex;
    else if (source.startsWith('/*', at) && source[at + 2] !== '+') at = endOfComment(source, at);
    else return at;
  }
}

function closingQuote(source: string, open: number, raw: boolean): number | undefined {
  const mark = source[open];
  for (let at = open + 1; at < source.length; at++) {
    const escapes = source[at] === mark ? source[at + 1] === mark : source[at] === '\\' && mark !== '`';
    if (escapes && !raw) at++;
    else if (source[at] === mark) return at;
  }
  return undefined;
}

function unescaped(body: string, mark: string): string {
  return body.replace(ESCAPE, (whole, short?: string, long?: string, octal?: string, char?: string) => {
    if (char !== undefined) return ESCAPED[char] ?? char;
    if (octal !== undefined) return String.fromCharCode(Number.parseInt(octal, 8));
    const hex = short ?? long;
    if (hex === undefined) return whole[0] === mark ? mark : whole;
    return String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff));
  });
}

/** The first token at or after a position. */
export function tokenAt(source: string, position: number): Token {
  const start = skipBlank(source, position);
  if (start === source.length) return { kind: 'end', text: '', start, end: start };
  const raw = /^r['"]/i.test(source.slice(start, start + 2));
  const open = raw ? start + 1 : start;
  const mark = source[open];
  if ('`\'"'.includes(mark)) {
    const close = closingQuote(source, open, raw);
    if (close === undefined) return { kind: 'unclosed', text: mark, start: open, end: source.length };
    const [body, end] = [source.slice(open + 1, close), close + 1];
    if (mark === '`') return { kind: 'name', text: body.replaceAll('``', '`'), start, end };
    return { kind: 'string', text: raw ? body : unescaped(body, mark), start, end };
  }
  const word = matchAt(WORD, source, start)?.[0];
  if (word === undefined) {
    const [text] = source.startsWith('<>', start) ? ['<>'] : source.slice(start, start + 2);
    return { kind: 'mark', text, start, end: start + text.length };
  }
  const kind = /^\d+$/.test(word) ? 'integer' : NUMBER.test(word) ? 'mark' : 'word';
  return { kind, text: word, start, end: start + word.length };
}
