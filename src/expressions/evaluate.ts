// Evaluates an expression on whole columns. Every operand is worked out for every row, and a failure then counts only in
// the rows where Spark, going row by row, would have reached that operand.

import { compileCast } from '../casts/cast.js';
import { andBits, type Bitmap, getBit, newBitmap, setBit, withoutBits } from '../columns/bitmap.js';
import { columnOfCells } from '../columns/cells.js';
import { type Column, isValid, makeColumn, withValidity } from '../columns/column.js';
import { concatColumns, takeRows } from '../columns/gather.js';
import { BOOLEAN } from '../types/nodes.js';
import { isFloating } from '../types/traits.js';
import { calculate, isZeroIn } from './arithmetic.js';
import { comparerOf, numbersOf } from './compare.js';
import { type Cast, type Expression, FAILURES, type Failure, type Match, type Reference } from './expression.js';
import { FUNCTIONS, type SqlFunction } from './functions.js';
import type { Comparison } from './syntax.js';

/** The columns that an expression's references count among. */
export type Rows = Pick<Column, 'length' | 'children'>;

export interface Values {
  /** What it holds in a row that failed means nothing. */
  readonly column: Column;
  /** For each row 0, or 1 more than its failure's place in `FAILURES`. Null if no row failed. */
  readonly failures: Uint8Array | null;
}

type Of<Kind> = Expression & { readonly kind: Kind };
type Failures = Values['failures'];

/** The orders under which a comparison holds, as bits: 1 for less, 2 for equal and 4 for greater. */
const ORDERS: Readonly<Record<Comparison, number>> = { '<': 1, '=': 2, '<=>': 2, '<=': 3, '>': 4, '<>': 5, '>=': 6 };

const booleans = (length: number, data: Bitmap, validity: Bitmap | null): Column =>
  makeColumn(BOOLEAN, length, { data, validity });

/** The rows in which a boolean column is true, or those in which it is false. */
export function rowsThatAre(wanted: boolean, { data, validity, length }: Column): Bitmap {
  return wanted ? (andBits(data, validity, length) as Bitmap) : withoutBits(validity, data, length);
}

export function failureAt({ failures }: Values, row: number): Failure | undefined {
  return failures ? FAILURES[failures[row] - 1] : undefined;
}

/** Adds the failures of an operand in the rows that reach it. A row keeps its first failure. */
function withFailures(earlier: Failures, added: Failures, reached: Bitmap | null): Failures {
  if (added === null) return earlier;
  return added.map((failure, row) => earlier?.[row] || (reached === null || getBit(reached, row) ? failure : 0));
}

/** The result of an operation that is null for a null operand. Any other null in it is a failure. */
function strictResult(
  column: Column,
  operands: readonly Values[],
  causeAt?: (row: number) => Failure | undefined,
): Values {
  const { length, validity } = column;
  let failures: Failures = null;
  let reached: Bitmap | null = null;
  for (const operand of operands) {
    failures = withFailures(failures, operand.failures, reached);
    reached = andBits(reached, operand.column.validity, length);
  }
  if (!causeAt || validity === null) return { column, failures };
  const nulled = withoutBits(reached, validity, length);
  let own: Failures = null;
  for (let row = 0; row < length; row++) {
    const cause = getBit(nulled, row) && causeAt(row);
    if (!cause) continue;
    own ??= new Uint8Array(length);
    own[row] = FAILURES.indexOf(cause) + 1;
  }
  return { column, failures: withFailures(failures, own, null) };
}

export function referenced({ indices }: Reference, rows: Rows): Column {
  return indices.slice(1).reduce((parent, index) => {
    const child = parent.children[index];
    return withValidity(child, andBits(child.validity, parent.validity, child.length));
  }, rows.children[indices[0]]);
}

function cast({ type, operands: [operand], isTry, timeZone }: Cast, rows: Rows): Values {
  const source = evaluate(operand, rows);
  const column = compileCast(operand.type, type, { mode: 'try', timeZone }).run(source.column, {
    path: '',
    firstRow: 1,
  });
  // Even an ANSI cast makes a null decimal of NaN and the infinities.
  const numbers = isFloating(operand.type) && type.kind === 'decimal' ? numbersOf(source.column) : undefined;
  const causeAt = (row: number): Failure | undefined =>
    !numbers || Number.isFinite(numbers[row]) ? 'CAST' : undefined;
  return strictResult(column, [source], isTry ? undefined : causeAt);
}

function compare({ operator, operands: [first, second] }: Of<'comparison'>, rows: Rows): Values {
  const { length } = rows;
  const isConstant = second.kind === 'literal' && second.cell !== null;
  const left = evaluate(first, rows);
  const right = evaluate(second, isConstant ? { length: 1, children: [] } : rows);
  const order = comparerOf(left.column, right.column);
  const [orders, step, holds] = [ORDERS[operator], isConstant ? 0 : 1, newBitmap(length)];
  for (let row = 0; row < length; row++) {
    const sign = order(row, row * step);
    if (orders & (sign < 0 ? 1 : sign === 0 ? 2 : 4)) holds[row >> 3] |= 1 << (row & 7);
  }
  const [ours, theirs] = [left.column.validity, isConstant ? null : right.column.validity];
  if (operator !== '<=>') {
    const failures = withFailures(left.failures, right.failures, ours);
    return { column: booleans(length, holds, andBits(ours, theirs, length)), failures };
  }
  const same = holds.map((bits, at) => {
    const [leftValid, rightValid] = [ours?.[at] ?? 0xff, theirs?.[at] ?? 0xff];
    return (bits & leftValid & rightValid) | ~(leftValid | rightValid);
  });
  return { column: booleans(length, same, null), failures: withFailures(left.failures, right.failures, null) };
}

const sortedLists = new WeakMap<Expression, Column>();

/** The values of a list in order, less its nulls. */
function sortedList(expression: Of<'in'>): Column {
  const known = sortedLists.get(expression);
  if (known) return known;
  const cells = expression.cells.filter((cell) => cell !== null);
  const list = columnOfCells(expression.operands[0].type, cells);
  const sorted = takeRows(list, [...cells.keys()].sort(comparerOf(list, list)));
  sortedLists.set(expression, sorted);
  return sorted;
}

function isListed(expression: Of<'in'>, rows: Rows): Values {
  const { column, failures } = evaluate(expression.operands[0], rows);
  const list = sortedList(expression);
  const [order, found] = [comparerOf(column, list), newBitmap(rows.length)];
  for (let row = 0; row < rows.length; row++)
    for (let low = 0, high = list.length - 1; low <= high; ) {
      const middle = (low + high) >>> 1;
      const sign = order(row, middle);
      if (sign === 0) {
        setBit(found, row);
        break;
      }
      if (sign < 0) high = middle - 1;
      else low = middle + 1;
    }
  // A value that is not found may still be the list's null.
  const validity = expression.cells.includes(null) ? andBits(found, column.validity, rows.length) : column.validity;
  return { column: booleans(rows.length, found, validity), failures };
}

function match({ matcher, operands: [operand] }: Match, rows: Rows): Values {
  const { column, failures } = evaluate(operand, rows);
  const { data, offsets, length, validity } = column;
  const found = newBitmap(length);
  for (let row = 0; row < length; row++)
    if (isValid(column, row) && matcher.test(data, offsets[row], offsets[row + 1])) setBit(found, row);
  return { column: booleans(length, found, validity), failures };
}

/** AND stops at false and OR at true. A row that never stops is null if any operand was. */
function connect(stopsAt: boolean, operands: readonly Expression[], rows: Rows): Values {
  const { length } = rows;
  let open = newBitmap(length, true);
  let known: Bitmap | null = null;
  let failures: Failures = null;
  for (const operand of operands) {
    const values = evaluate(operand, rows);
    failures = withFailures(failures, values.failures, open);
    open = withoutBits(open, rowsThatAre(stopsAt, values.column), length);
    known = andBits(known, values.column.validity, length);
  }
  const validity = known && withoutBits(null, withoutBits(open, known, length), length);
  return { column: booleans(length, stopsAt ? withoutBits(null, open, length) : open, validity), failures };
}

/** CASE and coalesce: each row takes the first result whose condition is true, or that is not null. */
function choose({ kind, type, operands }: Expression, rows: Rows): Values {
  const { length } = rows;
  const results: Column[] = [];
  const picks = new Int32Array(length);
  let open = newBitmap(length, true);
  let failures: Failures = null;
  for (let at = 0; at < operands.length; at++) {
    const isLast = at === operands.length - 1;
    const test = kind === 'case' && !isLast ? evaluate(operands[at++], rows) : undefined;
    const result = evaluate(operands[at], rows);
    const reached = test ? (andBits(open, rowsThatAre(true, test.column), length) as Bitmap) : open;
    failures = withFailures(withFailures(failures, test?.failures ?? null, open), result.failures, reached);
    const taken = test || isLast ? reached : (andBits(open, result.column.validity, length) as Bitmap);
    for (let row = 0; row < length; row++) if (getBit(taken, row)) picks[row] = results.length * length + row;
    results.push(result.column);
    open = withoutBits(open, taken, length);
  }
  return { column: takeRows(concatColumns(type, results), picks), failures };
}

function arithmetic({ operator, operands, type }: Of<'arithmetic'>, rows: Rows): Values {
  const [left, right] = operands.map((operand) => evaluate(operand, rows));
  const column = calculate(operator, left.column, right.column, type);
  if (operator !== '/' && operator !== '%') return strictResult(column, [left, right], () => 'OVERFLOW');
  const isZero = isZeroIn(right.column);
  // Spark works out the divisor first.
  return strictResult(column, [right, left], (row) => (isZero(row) ? 'DIVIDE_BY_ZERO' : 'OVERFLOW'));
}

export function evaluate(expression: Expression, rows: Rows): Values {
  const { length } = rows;
  switch (expression.kind) {
    case 'literal':
      return {
        column: takeRows(columnOfCells(expression.type, [expression.cell]), new Int32Array(length)),
        failures: null,
      };
    case 'reference':
      return { column: referenced(expression, rows), failures: null };
    case 'cast':
      return cast(expression, rows);
    case 'comparison':
      return compare(expression, rows);
    case 'in':
      return isListed(expression, rows);
    case 'match':
      return match(expression, rows);
    case 'arithmetic':
      return arithmetic(expression, rows);
    case 'and':
    case 'or':
      return connect(expression.kind === 'or', expression.operands, rows);
    case 'case':
    case 'coalesce':
      return choose(expression, rows);
    case 'not': {
      const { column, failures } = evaluate(expression.operands[0], rows);
      return { column: booleans(length, withoutBits(null, column.data, length), column.validity), failures };
    }
    case 'isNull': {
      const { column, failures } = evaluate(expression.operands[0], rows);
      const nulls = column.validity ? withoutBits(null, column.validity, length) : newBitmap(length);
      return { column: booleans(length, nulls, null), failures };
    }
    case 'function': {
      const called: SqlFunction = FUNCTIONS[expression.name];
      const operands = expression.operands.map((operand) => evaluate(operand, rows));
      const column = called.evaluate(...operands.map((operand) => operand.column));
      if (called.repeats)
        return {
          column,
          failures: operands.reduce<Failures>((all, { failures }) => withFailures(all, failures, null), null),
        };
      return strictResult(column, operands, called.mayOverflow ? () => 'OVERFLOW' : undefined);
    }
  }
}
