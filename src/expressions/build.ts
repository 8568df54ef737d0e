// Builds typed expressions from typed operands, with the casts that Spark would add.

import { canCast } from '../casts/matrix.js';
import { cellAt } from '../columns/cells.js';
import { quote, shorten } from '../errors/quote.js';
import { zoneOf } from '../scalars/zones/zone-lookup.js';
import { sameType } from '../types/children.js';
import type { DataType } from '../types/model.js';
import { BOOLEAN, DATE, DOUBLE, dayTimeOf, INTEGER, TIMESTAMP, VOID } from '../types/nodes.js';
import { sqlString } from '../types/print.js';
import { isDateOrTimestamp, isInteger, isNumber, isText, isTimestamp } from '../types/traits.js';
import { areDecimals, decimalResult, decimalTypeOf, unbounded, widerType } from './coercion.js';
import { collationRefusal, isComparable } from './compare.js';
import { evaluate, failureAt } from './evaluate.js';
import { comparisonOf, type Expression, FAILURE_WORDS, type Literal, literalOf } from './expression.js';
import { FUNCTIONS, type FunctionName } from './functions.js';
import { type Arithmetic, type Comparison, invalidCondition } from './syntax.js';

const WHOLE_DAYS = dayTimeOf('day', 'day');

const nameOf = ({ type }: Pick<Expression, 'type'>): string => shorten(sqlString(type));
const isLiteral = (expression: Expression): expression is Literal => expression.kind === 'literal';

export function mismatch(what: string, operands: readonly Expression[]): Error {
  const types = [...new Set(operands.map(nameOf))].join(' and ');
  return invalidCondition(`${what} is not supported for ${types}.`);
}

export function requireKnownCollation({ type }: Expression): void {
  const refusal = collationRefusal(type);
  if (refusal) throw invalidCondition(refusal);
}

/** An expression on constants becomes its value. One that fails would fail in every row, and so is refused. */
export function folded(expression: Expression): Expression {
  const { operands, type } = expression;
  if (operands.length === 0 || !operands.every(isLiteral)) return expression;
  const values = evaluate(expression, { length: 1, children: [] });
  const failure = failureAt(values, 0);
  if (!failure) return literalOf(type, cellAt(values.column, 0));
  const [{ cell }] = operands as Literal[];
  if (failure === 'CAST' && typeof cell === 'string')
    throw invalidCondition(`${quote(cell)} is not a value of the type ${nameOf(expression)}.`);
  throw invalidCondition(`a part of it fails whatever the row: ${FAILURE_WORDS[failure]}.`);
}

/** Spark pads the shorter side when a CHAR column is compared with another, or with constant text. */
function withCharPadding(operands: readonly Expression[]): readonly Expression[] {
  const lengthOf = (operand: Expression): number | undefined => {
    if (operand.kind === 'reference' && operand.type.kind === 'char') return operand.type.length;
    if (!isLiteral(operand) || !(isText(operand.type) || operand.cell === null)) return undefined;
    return [...((operand.cell as string | null) ?? '')].length;
  };
  const lengths = operands.map(lengthOf);
  if (lengths.includes(undefined) || operands.every(isLiteral)) return operands;
  const longest = Math.max(...(lengths as number[]));
  return operands.map((operand, at) => {
    if (lengths[at] === longest || operand.type.kind === 'void') return operand;
    const type = unbounded(operand.type);
    return folded({ kind: 'function', name: 'padChar', type, operands: [operand, literalOf(INTEGER, longest)] });
  });
}

export class Builder {
  readonly #timeZone: string;

  constructor(timeZone: string) {
    this.#timeZone = timeZone;
  }

  cast(operand: Expression, to: DataType, isTry = false): Expression {
    const [from, type] = [unbounded(operand.type), unbounded(to)];
    if (sameType(from, type)) return operand;
    // Bytes that are not UTF-8 would make text that the two engines read differently.
    const isDecoding = from.kind === 'binary' && isText(type);
    if (!isComparable(from) || !isComparable(type) || isDecoding || !canCast(from, type, 'ansi'))
      throw invalidCondition(`a cast of ${nameOf(operand)} to ${nameOf({ type })} is not supported.`);
    return folded({ kind: 'cast', type, operands: [operand], isTry, timeZone: this.#timeZone });
  }

  boolean(operand: Expression, what: string): Expression {
    if (operand.type.kind === 'boolean' || operand.type.kind === 'void') return this.cast(operand, BOOLEAN);
    throw invalidCondition(`${what} must be a BOOLEAN, not ${nameOf(operand)}.`);
  }

  /** The operands, cast to the type that holds them all. */
  unified(what: string, operands: readonly Expression[]): Expression[] {
    const type = operands.reduce<DataType | undefined>((wide, { type }) => wide && widerType(wide, type), VOID);
    if (!type || !isComparable(type)) throw mismatch(what, operands);
    return operands.map((operand) => this.cast(operand, type));
  }

  comparison(operator: Comparison, left: Expression, right: Expression): Expression {
    const operands = areDecimals(left.type, right.type)
      ? [left, right].map((operand) => this.cast(operand, decimalTypeOf(operand)))
      : withCharPadding([left, right]);
    const [first, second] = this.unified(`the operator ${operator}`, operands);
    requireKnownCollation(first);
    return comparisonOf(operator, first, second);
  }

  in(operands: readonly Expression[]): Expression {
    const [subject, ...list] = this.unified(
      'IN',
      operands.slice(1).every(isLiteral) ? withCharPadding(operands) : operands,
    );
    requireKnownCollation(subject);
    if (!list.every(isLiteral))
      return { kind: 'or', type: BOOLEAN, operands: list.map((item) => comparisonOf('=', subject, item)) };
    return { kind: 'in', type: BOOLEAN, operands: [subject], cells: list.map(({ cell }) => cell) };
  }

  call(name: FunctionName, given: readonly Expression[]): Expression {
    const { parameters: declared, repeats, returns } = FUNCTIONS[name];
    const parameters = repeats && given.length > 0 ? given.map(() => declared[0]) : declared;
    if (given.length !== parameters.length)
      throw invalidCondition(`${name} is supported with ${parameters.length} argument(s), not ${given.length}.`);
    const operands = given.map((operand, at) => {
      const type = parameters[at](operand.type);
      if (!type) throw mismatch(name, [operand]);
      return this.cast(operand, type);
    });
    // Text that is joined from several takes the collation of any one of them.
    if (repeats) return { kind: 'function', name, ...this.#alike(name, operands) };
    return { kind: 'function', name, type: returns ?? unbounded(operands[0].type), operands };
  }

  #alike(what: string, given: readonly Expression[]): Pick<Expression, 'type' | 'operands'> {
    const operands = this.unified(what, given);
    return { type: unbounded(operands[0].type), operands };
  }

  arithmetic(operator: Arithmetic, left: Expression, right: Expression): Expression {
    const what = `the operator ${operator}`;
    if (areDecimals(left.type, right.type)) {
      const [ours, theirs] = [left, right].map(decimalTypeOf);
      const operands = [this.cast(left, ours), this.cast(right, theirs)];
      return { kind: 'arithmetic', operator, type: decimalResult(operator, ours, theirs), operands };
    }
    if (operator === '+' && isDateOrTimestamp(right.type)) return this.#onTimes(operator, right, left);
    if ((operator === '+' || operator === '-') && isDateOrTimestamp(left.type))
      return this.#onTimes(operator, left, right);
    const unified = this.unified(what, [left, right]);
    const [{ type: common }] = unified;
    if (common.kind === 'decimal') return this.arithmetic(operator, unified[0], unified[1]);
    if (!isNumber(common) && common.kind !== 'void') throw mismatch(what, [left, right]);
    const type = operator === '/' || common.kind === 'void' ? DOUBLE : common;
    return { kind: 'arithmetic', operator, type, operands: unified.map((operand) => this.cast(operand, type)) };
  }

  /** A date or timestamp plus or minus days or an interval, or minus another. */
  #onTimes(operator: '+' | '-', time: Expression, other: Expression): Expression {
    const isDate = time.type.kind === 'date';
    const isDays = sameType(other.type, WHOLE_DAYS) || (isInteger(other.type) && other.type.kind !== 'long');
    if (isDate && isDays)
      return { kind: 'arithmetic', operator, type: DATE, operands: [time, this.cast(other, INTEGER)] };
    const isDifference = operator === '-' && isDateOrTimestamp(other.type);
    if (isDifference && isDate && !isTimestamp(other.type))
      return this.cast(folded(this.call('datediff', [time, other])), WHOLE_DAYS);
    if (!isDifference && other.type.kind !== 'day_time_interval')
      throw mismatch(`the operator ${operator}`, [time, other]);
    const operands = isDifference
      ? this.unified('-', [time, other])
      : [isDate ? this.cast(time, TIMESTAMP) : time, other];
    if (operands[0].type.kind === 'timestamp' && zoneOf(this.#timeZone) !== zoneOf('UTC'))
      throw invalidCondition('arithmetic on a TIMESTAMP is supported only in UTC. Cast it to TIMESTAMP_NTZ first.');
    return { kind: 'arithmetic', operator, type: isDifference ? dayTimeOf() : operands[0].type, operands };
  }
}
