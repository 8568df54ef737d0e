import type { ErrorCode } from '../../errors/codes.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import type { DataType } from '../model.js';
import { VOID } from '../nodes.js';
import type { Lookahead } from './lookahead.js';
import { errorAt, type Token, tokenAt } from './tokens.js';

/** A place in DDL text, moving a token at a time. */
export class Cursor {
  readonly source: string;
  token: Token;
  /** How many tokens have been passed. */
  passed = 0;
  /** That of the struct whose fields are being read. */
  lookahead: Lookahead | undefined;
  /** The spatial type, as written, that the field being read holds. */
  spatialType: string | undefined;
  private firstBadType: SchemacastError | undefined;
  private firstBadName: SchemacastError | undefined;

  constructor(source: string) {
    this.source = source;
    this.token = tokenAt(source, 0);
  }

  peek(): Token {
    return tokenAt(this.source, this.token.end);
  }

  next(): Token {
    const { token } = this;
    this.token = this.peek();
    this.passed++;
    return token;
  }

  /** Whether the token is this mark, or this keyword in any case. */
  isAt(text: string): boolean {
    const { kind, text: found } = this.token;
    return (kind === 'word' || kind === 'mark') && found.toLowerCase() === text;
  }

  accept(text: string): boolean {
    const found = this.isAt(text);
    if (found) this.next();
    return found;
  }

  expect(text: string, advice?: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text.toUpperCase()}"`, advice);
  }

  unexpected(expected: string, advice = ''): SchemacastError {
    const { kind, text, start, end } = this.token;
    if (kind === 'unclosed') return this.error(this.token, 'PARSE_SYNTAX_ERROR', `this ${text} is never closed.`);
    const found = kind === 'end' ? 'the text ends' : `found ${quote(this.source.slice(start, end))}`;
    return this.error(this.token, 'PARSE_SYNTAX_ERROR', `expected ${expected}, but ${found}.${advice}`);
  }

  error(token: Token, code: ErrorCode, message: string): SchemacastError {
    return errorAt(this.source, token.start, code, message);
  }

  /**
   * Builds the type that starts at `token`. A refusal waits for `finish`, since Spark reports bad syntax anywhere in
   * the text before it judges any type.
   */
  build(token: Token, make: () => DataType): DataType {
    if (this.firstBadType) return VOID;
    try {
      return make();
    } catch (error) {
      if (!(error instanceof SchemacastError)) throw error;
      this.firstBadType = this.error(token, error.code, error.message);
      return VOID;
    }
  }

  refuse(token: Token, error: () => SchemacastError): DataType {
    return this.build(token, () => {
      throw error();
    });
  }

  refuseName(token: Token, message: string): void {
    this.firstBadName ??= this.error(token, 'INVALID_IDENTIFIER', message);
    this.settleNames();
  }

  /** Raises the error for a bad name, unless Spark would still be looking ahead. */
  settleNames(): void {
    if (this.firstBadName && !this.lookahead?.isOpen) throw this.firstBadName;
  }

  /** Reads the members of a nested type. A lookahead around them ends here. */
  within(lookahead: Lookahead | undefined, read: () => DataType): DataType {
    if (this.firstBadName) throw this.firstBadName;
    const outer = this.lookahead;
    this.lookahead = lookahead;
    const type = read();
    if (this.firstBadName) throw this.firstBadName;
    this.lookahead = outer;
    return type;
  }

  finish(): void {
    if (this.firstBadType) throw this.firstBadType;
  }
}
