// From the text of a condition to a typed expression on the columns of a schema.

import { SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/quote.js';
import { foldCase } from '../scalars/fold-case.js';
import { collationOf } from '../types/collations.js';
import type { DataType, StructType } from '../types/model.js';
import { BOOLEAN, INTEGER, STRING } from '../types/nodes.js';
import { type Path, shownPath } from '../types/path.js';
import { isText } from '../types/traits.js';
import { Builder, folded, mismatch, requireKnownCollation } from './build.js';
import { unbounded } from './coercion.js';
import { type Expression, literalOf, type Reference } from './expression.js';
import { asText, FUNCTION_SYNONYMS, FUNCTIONS, type FunctionName } from './functions.js';
import { parseCondition } from './parser.js';
import { likeMatcher, patternMatcher } from './patterns/matcher.js';
import { CONDITION_LIMITS, invalidCondition, type Operator, type Syntax, tooComplex } from './syntax.js';

/** The column or field of a struct that a path names. Case is free, and an exact match wins. */
export function referenceTo(schema: StructType, names: Path): Reference {
  const [path, indices]: [string[], number[]] = [[], []];
  let type: DataType = schema;
  for (const name of names) {
    if (type.kind !== 'struct')
      throw invalidCondition(`${shownPath(names)} cannot be reached, since ${shownPath(path)} is not a struct.`);
    const known: string[] = type.fields.map((field) => field.name);
    const index: number = known.includes(name)
      ? known.indexOf(name)
      : known.findIndex((each) => each.toLowerCase() === name.toLowerCase());
    if (index < 0) throw invalidCondition(`the target has no column ${shownPath(names)}.${didYouMean(name, known)}`);
    path.push(known[index]);
    indices.push(index);
    type = type.fields[index].dataType;
  }
  return { kind: 'reference', type, path, indices, operands: [] };
}

function constantText(operand: Expression, what: string): string {
  if (operand.kind === 'literal' && isText(operand.type) && operand.cell !== null) return operand.cell as string;
  throw invalidCondition(`${what} must be text in quotes.`);
}

class Analyzer {
  readonly #schema: StructType;
  readonly #build: Builder;
  #terms = 0;

  constructor(schema: StructType, timeZone: string) {
    this.#schema = schema;
    this.#build = new Builder(timeZone);
  }

  expression(syntax: Syntax, depth = 1): Expression {
    if (++this.#terms > CONDITION_LIMITS.terms || depth > CONDITION_LIMITS.depth) throw tooComplex();
    const inner = (operand: Syntax): Expression => this.expression(operand, depth + 1);
    switch (syntax.kind) {
      case 'literal': {
        if (syntax.text === null) return literalOf(syntax.type, null);
        const value = this.#build.cast(literalOf(STRING, syntax.text), syntax.type);
        return value.kind === 'literal' ? { ...value, isWritten: true } : value;
      }
      case 'name':
        return referenceTo(this.#schema, syntax.path);
      case 'cast': {
        const value = this.#build.cast(inner(syntax.operand), syntax.type, syntax.isTry);
        // A cast to a value's own type changes nothing, except that the result is no longer a literal or a CHAR.
        if (value.kind === 'literal') return literalOf(value.type, value.cell);
        return { ...value, type: unbounded(value.type) };
      }
      case 'operator':
        return folded(this.#operator(syntax.operator, syntax.operands.map(inner)));
      case 'call': {
        const name = FUNCTION_SYNONYMS.get(syntax.name) ?? syntax.name;
        if (name !== 'coalesce' && !Object.hasOwn(FUNCTIONS, name))
          throw invalidCondition(`the function ${quote(name)} is not supported.`);
        return folded(this.#call(name, syntax.operands.map(inner)));
      }
    }
  }

  #call(name: string, given: readonly Expression[]): Expression {
    if (name === 'substring' && given.length === 2)
      return this.#call(name, [...given, literalOf(INTEGER, 2 ** 31 - 1)]);
    if (name !== 'coalesce') return this.#build.call(name as FunctionName, given);
    if (given.length === 0) throw invalidCondition('coalesce needs an argument.');
    const operands = this.#build.unified(name, given);
    return { kind: 'coalesce', type: unbounded(operands[0].type), operands };
  }

  #operator(operator: Operator, operands: readonly Expression[]): Expression {
    const build = this.#build;
    switch (operator) {
      case 'and':
      case 'or':
      case 'not': {
        const what = `an operand of ${operator.toUpperCase()}`;
        return { kind: operator, type: BOOLEAN, operands: operands.map((operand) => build.boolean(operand, what)) };
      }
      case 'isNull':
        return { kind: operator, type: BOOLEAN, operands };
      case 'in':
        return build.in(operands);
      case 'like':
      case 'rlike':
        return this.#match(operator, operands);
      case 'case':
        return this.#case(operands);
      case '+':
      case '-':
      case '*':
      case '/':
      case '%':
        return build.arithmetic(operator, operands[0], operands[1]);
      default:
        return build.comparison(operator, operands[0], operands[1]);
    }
  }

  #match(operator: 'like' | 'rlike', [subject, pattern, escapeCharacter]: readonly Expression[]): Expression {
    const name = operator.toUpperCase();
    const type = asText(subject.type);
    if (!type) throw mismatch(name, [subject]);
    const text = constantText(pattern, `the pattern of ${name}`);
    const operand = this.#build.cast(subject, type);
    requireKnownCollation(operand);
    const ignoresCase = collationOf(type) !== undefined;
    if (operator === 'rlike' && ignoresCase)
      throw invalidCondition(
        "RLIKE is not supported under a collation. Use LIKE, or the column's `pattern` with (?i).",
      );
    if (operator === 'rlike')
      return { kind: 'match', type: BOOLEAN, matcher: patternMatcher(text), operands: [operand] };
    const spelled = (written: string): string => (ignoresCase ? foldCase(written) : written);
    const matcher = likeMatcher(spelled(text), spelled(constantText(escapeCharacter, 'ESCAPE')));
    return {
      kind: 'match',
      type: BOOLEAN,
      matcher,
      operands: [ignoresCase ? this.#build.call('foldCase', [operand]) : operand],
    };
  }

  #case(given: readonly Expression[]): Expression {
    const isResult = (at: number): boolean => at % 2 === 1 || at === given.length - 1;
    const results = this.#build.unified(
      'CASE',
      given.filter((_, at) => isResult(at)),
    );
    const operands = given.map((operand, at) =>
      isResult(at) ? results[at >> 1] : this.#build.boolean(operand, 'what follows WHEN'),
    );
    return { kind: 'case', type: unbounded(results[0].type), operands };
  }
}

/** An expression of any type. All that is wrong with it is an `INVALID_CONDITION`, or an `INVALID_PATTERN`. */
export function analyzeExpression(text: string, schema: StructType, timeZone: string): Expression {
  try {
    return new Analyzer(schema, timeZone).expression(parseCondition(text));
  } catch (error) {
    const isOfType = error instanceof SchemacastError && !['INVALID_CONDITION', 'INVALID_PATTERN'].includes(error.code);
    throw isOfType ? invalidCondition(error.message) : error;
  }
}

export function analyzeCondition(text: string, schema: StructType, timeZone: string): Expression {
  return new Builder(timeZone).boolean(analyzeExpression(text, schema, timeZone), 'a condition');
}
