// ANSI arithmetic on columns. A result that overflows, or that divides by zero, is null; the evaluator calls it a failure.

import { andBits, clearBit, getBit, newBitmap } from '../columns/bitmap.js';
import { blankColumn, type Column, int32s, int64s, widthOf } from '../columns/column.js';
import type { DataType } from '../types/model.js';
import { isFloating } from '../types/traits.js';
import { numbersOf } from './compare.js';
import type { Arithmetic } from './syntax.js';

const scaleOf = (type: DataType): number => (type.kind === 'decimal' ? type.scale : 0);
const powerOfTen = (exponent: number): bigint => 10n ** BigInt(Math.max(exponent, 0));
const divides = (operator: Arithmetic): boolean => operator === '/' || operator === '%';
const fitsNumber = (type: DataType): boolean => isFloating(type) || widthOf(type) <= 4;

const ON_NUMBERS: Readonly<Record<Arithmetic, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
};

/** Reads a long, a count of microseconds, or a decimal's unscaled units. */
function unitsOf(column: Column): (row: number) => bigint {
  const halves = int64s(column);
  if (column.type.kind !== 'decimal') return (row) => halves[row];
  const words = int32s(column);
  return (row) => {
    const sign = words[4 * row + 1] >> 31;
    if (words[4 * row + 2] === sign && words[4 * row + 3] === sign) return halves[2 * row];
    return (halves[2 * row + 1] << 64n) | BigInt.asUintN(64, halves[2 * row]);
  };
}

/** Halves round away from zero. */
function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  if (divisor === 1n) return dividend;
  const doubled = (2n * dividend) / divisor;
  return (doubled + (doubled < 0n ? -1n : 1n)) / 2n;
}

/** The operator on unscaled units, with its result rounded to the scale `to`. */
function onUnits(
  operator: Arithmetic,
  leftScale: number,
  rightScale: number,
  to: number,
): (left: bigint, right: bigint) => bigint {
  if (operator === '/') {
    const shift = to + rightScale - leftScale;
    const [up, down] = [powerOfTen(shift), powerOfTen(-shift)];
    return (left, right) => roundedQuotient(left * up, right * down);
  }
  const exactScale = operator === '*' ? leftScale + rightScale : Math.max(leftScale, rightScale);
  const [leftUp, rightUp, down] = [exactScale - leftScale, exactScale - rightScale, exactScale - to].map(powerOfTen);
  if (operator === '*') return (left, right) => roundedQuotient(left * right, down);
  if (operator === '%') return (left, right) => roundedQuotient((left * leftUp) % (right * rightUp), down);
  const factor = operator === '-' ? -rightUp : rightUp;
  return (left, right) => roundedQuotient(left * leftUp + right * factor, down);
}

function calculateNumbers(operator: Arithmetic, left: Column, right: Column, result: Column, valid: Uint8Array): void {
  const [ours, theirs, values] = [left, right, result].map(numbersOf);
  const calculate = ON_NUMBERS[operator];
  const [isDivision, mayOverflow] = [divides(operator), !isFloating(result.type)];
  for (let row = 0; row < values.length; row++) {
    const value = calculate(ours[row], theirs[row]);
    values[row] = value;
    if ((isDivision && theirs[row] === 0) || (mayOverflow && values[row] !== value)) clearBit(valid, row);
  }
}

function calculateUnits(operator: Arithmetic, left: Column, right: Column, result: Column, valid: Uint8Array): void {
  const { type } = result;
  const [ours, theirs, halves] = [unitsOf(left), unitsOf(right), int64s(result)];
  const calculate = onUnits(operator, scaleOf(left.type), scaleOf(right.type), scaleOf(type));
  const isDecimal = type.kind === 'decimal';
  const most = isDecimal ? powerOfTen(type.precision) - 1n : 2n ** 63n - 1n;
  const least = isDecimal ? -most : -most - 1n;
  for (let row = 0; row < result.length; row++) {
    if (!getBit(valid, row)) continue;
    const operand = theirs(row);
    const value = operand === 0n && divides(operator) ? undefined : calculate(ours(row), operand);
    if (value === undefined || value < least || value > most) clearBit(valid, row);
    else if (isDecimal) {
      halves[2 * row] = value;
      halves[2 * row + 1] = value >> 64n;
    } else halves[row] = value;
  }
}

/** Both operands are decimals, or both are stored as the result is. */
export function calculate(operator: Arithmetic, left: Column, right: Column, type: DataType): Column {
  const { length } = left;
  const valid = new Uint8Array(andBits(left.validity, right.validity, length) ?? newBitmap(length, true));
  const result = blankColumn(type, length, valid);
  (fitsNumber(type) ? calculateNumbers : calculateUnits)(operator, left, right, result, valid);
  return result;
}

export function isZeroIn(column: Column): (row: number) => boolean {
  if (fitsNumber(column.type)) {
    const numbers = numbersOf(column);
    return (row) => numbers[row] === 0;
  }
  const units = unitsOf(column);
  return (row) => units(row) === 0n;
}
