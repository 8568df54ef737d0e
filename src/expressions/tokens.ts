// The tokens of a condition: those of DDL, and also numbers and operators.

import type { SchemacastError } from '../errors/error.js';
import { quote } from '../errors/quote.js';
import { type Token as DdlToken, errorAt, tokenAt } from '../types/ddl/tokens.js';

export interface Token extends Omit<DdlToken, 'kind'> {
  readonly kind: DdlToken['kind'] | 'number';
}

const NUMBER = /(?:\d+[lsy]|(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?(?:[fd]|bd)?)(?![\p{L}\d_.])/iuy;
const OPERATOR = /<=>|<=|>=|<>|!=|==|::|\|\||&&|->|<<|>>/y;

function conditionTokenAt(source: string, position: number): Token {
  const token = tokenAt(source, position);
  const { start } = token;
  for (const [kind, pattern] of [['number', NUMBER] as const, ['mark', OPERATOR] as const]) {
    pattern.lastIndex = start;
    const text = pattern.exec(source)?.[0];
    if (text !== undefined) return { kind, text, start, end: start + text.length };
  }
  return token;
}

/** A place in the text of a condition. Keywords are given in upper case, and match in any. */
export class Tokens {
  readonly source: string;
  current: Token;

  constructor(source: string) {
    this.source = source;
    this.current = conditionTokenAt(source, 0);
  }

  /** The current token as a keyword or a mark. It is empty for anything in quotes. */
  get symbol(): string {
    const { kind, text } = this.current;
    return kind === 'word' || kind === 'mark' ? text.toUpperCase() : '';
  }

  peek(): Token {
    return conditionTokenAt(this.source, this.current.end);
  }

  next(): Token {
    const token = this.current;
    this.current = this.peek();
    return token;
  }

  /** Passes over the current token if it is one of the symbols, and says which. */
  take<Wanted extends string>(...symbols: readonly Wanted[]): Wanted | undefined {
    const found = symbols.find((symbol) => symbol === this.symbol);
    if (found) this.next();
    return found;
  }

  expect(symbol: string): void {
    if (!this.take(symbol)) throw this.unexpected(symbol);
  }

  unexpected(wanted: string): SchemacastError {
    const { kind, start, end } = this.current;
    if (kind === 'unclosed') return this.error('this quote is never closed.');
    return this.error(`expected ${wanted}, not ${kind === 'end' ? 'the end' : quote(this.source.slice(start, end))}.`);
  }

  error(message: string): SchemacastError {
    return errorAt(this.source, this.current.start, 'INVALID_CONDITION', message);
  }
}
