import { LIMITS } from '../../errors/limits.js';
import { BACKSLASH, COLON, COMMA, CR, DOUBLE_QUOTE, isDigit, LF, SPACE, TAB } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import { CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET, skipDigits, skipPlainText } from './characters.js';
import {
  ARRAY,
  BOOLEAN,
  ESCAPED_STRING,
  FRACTION,
  INTEGER,
  KIND_BITS,
  kindOf,
  NULL,
  OBJECT,
  PLAIN_STRING,
  type Tape,
  TOKEN_SIZE,
} from './tape.js';

/** What the tokenizer needed where it stopped. */
export type Need = 'value' | 'key' | 'colon' | 'comma' | 'quote' | 'escape' | 'digit' | 'line end' | 'less depth';

export const FAILED = -1;

// Python writes NaN and Infinity bare, and Spark reads them.
const NOT_FINITE = ['NaN', 'Infinity', '-Infinity', '+Infinity', '-INF', '+INF'];

// Not imported, since V8 folds a constant into a loop only when it is the module's own.
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LOWER_CASE = 0x20;
const LETTER_A = 0x61;
const LETTER_E = 0x65;
const LETTER_F = 0x66;
const LETTER_N = 0x6e;
const LETTER_T = 0x74;
const LETTER_U = 0x75;

const isHex = (byte: number): boolean =>
  isDigit(byte) || ((byte | LOWER_CASE) >= LETTER_A && (byte | LOWER_CASE) <= LETTER_F);

/** Checks JSON and writes its tokens. Each method takes a position and gives the one after what it read, or FAILED. */
export class Tokenizer implements Tape {
  declare readonly bytes: Uint8Array;
  declare readonly view: DataView;
  declare cells: Int32Array;
  /** The next token. */
  size = TOKEN_SIZE;
  /** Line ends passed. */
  lines = 0;
  /** After a failure: where, which is the end of the bytes if more of them might have helped. */
  failedAt = 0;
  need: Need = 'value';

  /** `cells` is room to start with, and may hold an earlier tape. */
  constructor(bytes: Uint8Array, cells: Int32Array = new Int32Array(1024)) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.cells = cells;
  }

  value(at: number, depth: number): number {
    const byte = this.byteAt(at);
    if (byte === DOUBLE_QUOTE) return this.string(at);
    if (isDigit(byte) || byte === MINUS) return this.number(at);
    if (byte === OPEN_BRACE) return this.container(at, OBJECT, depth + 1);
    if (byte === OPEN_BRACKET) return this.container(at, ARRAY, depth + 1);
    if (byte === LETTER_N) return this.word(at, 'null', NULL);
    if (byte === LETTER_T) return this.word(at, 'true', BOOLEAN);
    return byte === LETTER_F ? this.word(at, 'false', BOOLEAN) : this.notFinite(at);
  }

  fail(at: number, need: Need): number {
    this.failedAt = at;
    this.need = need;
    return FAILED;
  }

  /** Ends the containers that a failure left open, so that the tokens so far can be walked. */
  closeAll(): void {
    const { cells, size } = this;
    for (let token = TOKEN_SIZE; token < size; token += TOKEN_SIZE)
      if (cells[token + 2] === FAILED) cells[token] = (size << KIND_BITS) | kindOf(cells, token);
  }

  /** A byte, or -1 past the end. One read out of bounds would slow every read that the engine compiles after it. */
  byteAt(at: number): number {
    return at < this.bytes.length ? this.bytes[at] : -1;
  }

  space(from: number): number {
    for (let at = from; ; at++) {
      const byte = this.byteAt(at);
      if (byte > SPACE) return at;
      if (byte === LF || (byte === CR && this.byteAt(at + 1) !== LF)) this.lines++;
      else if (byte !== SPACE && byte !== TAB && byte !== CR) return at;
    }
  }

  private push(kind: number, start: number, end: number): void {
    const token = this.size;
    if (token + TOKEN_SIZE > this.cells.length) this.grow();
    const { cells } = this;
    this.size = token + TOKEN_SIZE;
    cells[token] = ((token + TOKEN_SIZE) << KIND_BITS) | kind;
    cells[token + 1] = start;
    cells[token + 2] = end;
  }

  private grow(): void {
    const larger = new Int32Array(this.cells.length * 2);
    larger.set(this.cells);
    this.cells = larger;
  }

  private container(start: number, kind: number, depth: number): number {
    if (depth > LIMITS.depth) return this.fail(start, 'less depth');
    const token = this.size;
    const closer = kind === OBJECT ? CLOSE_BRACE : CLOSE_BRACKET;
    this.push(kind, start, FAILED);
    let at = this.space(start + 1);
    if (this.byteAt(at) !== closer)
      for (;;) {
        if (kind === OBJECT) {
          if (this.byteAt(at) !== DOUBLE_QUOTE) return this.fail(at, 'key');
          at = this.string(at);
          if (at === FAILED) return FAILED;
          if (this.byteAt(at) !== COLON) at = this.space(at);
          if (this.byteAt(at) !== COLON) return this.fail(at, 'colon');
          at = this.space(at + 1);
        }
        at = this.value(at, depth);
        if (at === FAILED) return FAILED;
        if (this.byteAt(at) !== COMMA) {
          at = this.space(at);
          if (this.byteAt(at) === closer) break;
          if (this.byteAt(at) !== COMMA) return this.fail(at, 'comma');
        }
        at = this.space(at + 1);
      }
    this.cells[token] = (this.size << KIND_BITS) | kind;
    this.cells[token + 2] = at + 1;
    return at + 1;
  }

  private string(start: number): number {
    let kind = PLAIN_STRING;
    for (let at = start + 1; ; ) {
      at = skipPlainText(this.bytes, this.view, at);
      const byte = this.byteAt(at);
      if (byte === DOUBLE_QUOTE) {
        this.push(kind, start + 1, at);
        return at + 1;
      }
      if (byte !== BACKSLASH) return this.fail(at, 'quote');
      kind = ESCAPED_STRING;
      at = this.escape(at + 1);
      if (at === FAILED) return FAILED;
    }
  }

  private escape(at: number): number {
    const byte = this.byteAt(at);
    if (byte !== LETTER_U) return '"\\/bfnrt'.includes(String.fromCharCode(byte)) ? at + 1 : this.fail(at, 'escape');
    for (let digit = at + 1; digit < at + 5; digit++) if (!isHex(this.byteAt(digit))) return this.fail(digit, 'escape');
    return at + 5;
  }

  private digits(from: number): number {
    const at = skipDigits(this.bytes, this.view, from);
    return at > from ? at : this.fail(at, 'digit');
  }

  private number(start: number): number {
    const first = this.byteAt(start) === MINUS ? start + 1 : start;
    let at = this.byteAt(first) === ZERO ? first + 1 : this.digits(first);
    if (at === FAILED) return this.notFinite(start);
    const whole = at;
    if (this.byteAt(at) === POINT) at = this.digits(at + 1);
    if (at !== FAILED && (this.byteAt(at) | LOWER_CASE) === LETTER_E) {
      const sign = this.byteAt(at + 1);
      at = this.digits(sign === PLUS || sign === MINUS ? at + 2 : at + 1);
    }
    if (at !== FAILED) this.push(at === whole ? INTEGER : FRACTION, start, at);
    return at;
  }

  private word(start: number, word: string, kind: number): number {
    for (let nth = 0; nth < word.length; nth++)
      if (this.byteAt(start + nth) !== word.charCodeAt(nth))
        return this.fail(start + nth === this.bytes.length ? start + nth : start, 'value');
    this.push(kind, start, start + word.length);
    return start + word.length;
  }

  private notFinite(start: number): number {
    for (const word of NOT_FINITE) {
      const end = this.word(start, word, FRACTION);
      if (end !== FAILED || this.failedAt > start) return end;
    }
    return FAILED;
  }
}
