// Parses the part of Spark SQL that a condition may use, with Spark's precedence.

import type { DataType } from '../types/model.js';
import { BOOLEAN, STRING, VOID } from '../types/nodes.js';
import { parseType } from '../types/parse.js';
import { numberLiteral, stringLiteral, typedLiteral } from './literals.js';
import { COMPARISONS, CONDITION_LIMITS, type Operator, type Syntax, tooComplex } from './syntax.js';
import { Tokens } from './tokens.js';

const NULL: Syntax = { kind: 'literal', text: null, type: VOID };
const BACKSLASH: Syntax = { kind: 'literal', text: '\\', type: STRING };
const SYNONYMS = { '==': '=', '!=': '<>' } as const;

/** Spark SQL that is sound, but that no condition may use. */
const UNSUPPORTED: Readonly<Record<string, string>> = {
  SELECT: 'a subquery',
  EXISTS: 'EXISTS',
  DISTINCT: 'DISTINCT',
  OVER: 'a window',
  COLLATE: 'COLLATE',
  DIV: 'the operator DIV',
  '[': 'a subscript',
  '->': 'a lambda',
  ':': 'a path into a variant',
  ...Object.fromEntries(['||', '&&', '&', '|', '^', '~', '<<', '>>'].map((mark) => [mark, `the operator ${mark}`])),
};

const apply = (operator: Operator, ...operands: readonly Syntax[]): Syntax => ({
  kind: 'operator',
  operator,
  operands,
});
const call = (name: string, ...operands: readonly Syntax[]): Syntax => ({ kind: 'call', name, operands });
const truth = (text: string): Syntax => ({ kind: 'literal', text, type: BOOLEAN });

class Parser {
  readonly #tokens: Tokens;
  #depth = 0;

  constructor(source: string) {
    this.#tokens = new Tokens(source);
  }

  whole(): Syntax {
    const condition = this.#expression();
    if (this.#tokens.current.kind !== 'end') throw this.#tokens.unexpected('an operator or the end');
    return condition;
  }

  #nested(parse: () => Syntax): Syntax {
    if (++this.#depth > CONDITION_LIMITS.depth) throw tooComplex();
    const syntax = parse();
    this.#depth--;
    return syntax;
  }

  #separated(separator: string, parse: () => Syntax): Syntax[] {
    const items = [parse()];
    while (this.#tokens.take(separator)) items.push(parse());
    return items;
  }

  #joined(operator: 'and' | 'or', parse: () => Syntax): Syntax {
    const operands = this.#separated(operator.toUpperCase(), parse);
    return operands.length === 1 ? operands[0] : { kind: 'operator', operator, operands };
  }

  #expression(): Syntax {
    return this.#nested(() => this.#joined('or', () => this.#joined('and', () => this.#negation())));
  }

  #negation(): Syntax {
    if (!this.#tokens.take('NOT', '!')) return this.#predicate(this.#comparison());
    return this.#nested(() => apply('not', this.#negation()));
  }

  #predicate(subject: Syntax): Syntax {
    const tokens = this.#tokens;
    const isTest = tokens.take('IS');
    const isNegated = tokens.take('NOT');
    const predicate = isTest ? this.#test(subject) : this.#membership(subject);
    if (!predicate && isNegated) throw tokens.unexpected('IN, BETWEEN, LIKE or RLIKE');
    return predicate && isNegated ? apply('not', predicate) : (predicate ?? subject);
  }

  /** What follows IS or IS NOT. */
  #test(subject: Syntax): Syntax {
    const tokens = this.#tokens;
    if (tokens.take('NULL', 'UNKNOWN')) return apply('isNull', subject);
    const word = tokens.take('TRUE', 'FALSE');
    if (word) return apply('<=>', subject, truth(word));
    if (!tokens.take('DISTINCT')) throw tokens.unexpected('NULL, TRUE, FALSE or DISTINCT FROM');
    tokens.expect('FROM');
    return apply('not', apply('<=>', subject, this.#comparison()));
  }

  #membership(subject: Syntax): Syntax | undefined {
    const tokens = this.#tokens;
    if (tokens.take('IN')) return { kind: 'operator', operator: 'in', operands: [subject, ...this.#list()] };
    if (tokens.take('RLIKE', 'REGEXP')) return apply('rlike', subject, this.#comparison());
    if (tokens.take('BETWEEN')) {
      const least = this.#comparison();
      tokens.expect('AND');
      return apply('and', apply('>=', subject, least), apply('<=', subject, this.#comparison()));
    }
    const like = tokens.take('LIKE', 'ILIKE');
    if (!like) return undefined;
    const operands = [subject, this.#comparison()].map((text) => (like === 'ILIKE' ? call('lower', text) : text));
    return apply('like', ...operands, tokens.take('ESCAPE') ? stringLiteral(tokens) : BACKSLASH);
  }

  #list(): Syntax[] {
    this.#tokens.expect('(');
    const items = this.#separated(',', () => this.#expression());
    this.#tokens.expect(')');
    return items;
  }

  #leftToRight(marks: readonly (Operator | keyof typeof SYNONYMS)[], parse: () => Syntax): Syntax {
    let left = parse();
    for (let mark = this.#tokens.take(...marks); mark; mark = this.#tokens.take(...marks))
      left = apply(mark === '==' || mark === '!=' ? SYNONYMS[mark] : mark, left, parse());
    return left;
  }

  #comparison(): Syntax {
    const product = (): Syntax => this.#leftToRight(['*', '/', '%'], () => this.#signed());
    return this.#leftToRight([...COMPARISONS, '==', '!='], () => this.#leftToRight(['+', '-'], product));
  }

  #signed(): Syntax {
    const tokens = this.#tokens;
    const sign = tokens.take('-', '+');
    // A minus belongs to its number, so that the least INT is an INT.
    if (sign === '-' && tokens.current.kind === 'number')
      return this.#suffixed(numberLiteral(`-${tokens.next().text}`));
    if (sign) return this.#nested(() => call(sign === '-' ? 'negative' : 'positive', this.#signed()));
    return this.#suffixed(this.#primary());
  }

  #suffixed(primary: Syntax): Syntax {
    let operand = primary;
    while (this.#tokens.take('::')) operand = { kind: 'cast', operand, type: this.#type(), isTry: false };
    this.#refuseUnsupported();
    return operand;
  }

  #refuseUnsupported(): void {
    const what = UNSUPPORTED[this.#tokens.symbol];
    if (what) throw this.#tokens.error(`${what} is not supported in a condition.`);
  }

  #primary(): Syntax {
    const tokens = this.#tokens;
    const { kind } = tokens.current;
    this.#refuseUnsupported();
    if (kind === 'number') return numberLiteral(tokens.next().text);
    if (kind === 'string') return stringLiteral(tokens);
    if (tokens.take('(')) {
      const inner = this.#expression();
      tokens.expect(')');
      return inner;
    }
    if (tokens.take('NULL')) return NULL;
    if (tokens.take('CASE')) return this.#case();
    const word = tokens.take('TRUE', 'FALSE');
    if (word) return truth(word);
    if (kind !== 'word' && kind !== 'name') throw tokens.unexpected('a column, a value or a function');
    return (kind === 'word' && typedLiteral(tokens)) || this.#nameOrCall();
  }

  #nameOrCall(): Syntax {
    const tokens = this.#tokens;
    const path = [tokens.next().text];
    while (tokens.take('.')) {
      if (tokens.current.kind !== 'word' && tokens.current.kind !== 'name') throw tokens.unexpected("a field's name");
      path.push(tokens.next().text);
    }
    if (tokens.symbol !== '(') return { kind: 'name', path };
    const name = path.join('.').toLowerCase();
    if (name === 'cast' || name === 'try_cast') return this.#cast(name === 'try_cast');
    const { kind, text } = tokens.peek();
    if (kind !== 'mark' || (text !== ')' && text !== '*')) return { kind: 'call', name, operands: this.#list() };
    tokens.expect('(');
    tokens.take('*');
    tokens.expect(')');
    return call(name);
  }

  #cast(isTry: boolean): Syntax {
    this.#tokens.expect('(');
    const operand = this.#expression();
    this.#tokens.expect('AS');
    const type = this.#type();
    this.#tokens.expect(')');
    return { kind: 'cast', operand, type, isTry };
  }

  /** A scalar type: a word with its parameters, or an interval. */
  #type(): DataType {
    const tokens = this.#tokens;
    const { start, kind } = tokens.current;
    if (kind !== 'word') throw tokens.unexpected('a type');
    if (['ARRAY', 'MAP', 'STRUCT'].includes(tokens.symbol))
      throw tokens.error('a cast to a nested type is not supported in a condition.');
    if (tokens.take('INTERVAL') && tokens.peek().text.toUpperCase() === 'TO') {
      tokens.next();
      tokens.next();
    }
    tokens.next();
    if (tokens.take('(')) {
      while (tokens.current.kind === 'number' || tokens.symbol === ',') tokens.next();
      tokens.expect(')');
    }
    return parseType(tokens.source.slice(start, tokens.current.start));
  }

  #case(): Syntax {
    const tokens = this.#tokens;
    const subject = tokens.symbol === 'WHEN' ? undefined : this.#expression();
    const operands: Syntax[] = [];
    do {
      tokens.expect('WHEN');
      const test = this.#expression();
      tokens.expect('THEN');
      operands.push(subject ? apply('=', subject, test) : test, this.#expression());
    } while (tokens.symbol === 'WHEN');
    operands.push(tokens.take('ELSE') ? this.#expression() : NULL);
    tokens.expect('END');
    return { kind: 'operator', operator: 'case', operands };
  }
}

export function parseCondition(source: string): Syntax {
  if (source.length > CONDITION_LIMITS.length) throw tooComplex();
  return new Parser(source).whole();
}
