import { SchemacastError } from '../errors/error.js';
import { quote } from '../errors/quote.js';
import { errorAt, type Token, tokenAt } from './ddl-tokens.js';
import type { DataType } from './model.js';
import { VOID } from './nodes.js';

/** A place in DDL text, moving a token at a time. */
export class Cursor {
  readonly source: string;
  token: Token;
  private firstBadType: SchemacastError | undefined;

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

  error(token: Token, code: string, message: string): SchemacastError {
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

  finish(): void {
    if (this.firstBadType) throw this.firstBadType;
  }
}
