// The types to which Spark, in ANSI mode, brings the operands of an operator.

import { sameType } from '../types/children.js';
import { withoutLength } from '../types/collations.js';
import type { DataType, DecimalType, Kind } from '../types/model.js';
import { DOUBLE, dayTimeOf, decimalOf, LONG, MAX_PRECISION, STRING, yearMonthOf } from '../types/nodes.js';
import { hasLength, isDateOrTimestamp, isFloating, isInteger, isInterval, isNumber, isText } from '../types/traits.js';
import { isComparable } from './compare.js';
import type { Expression } from './expression.js';
import type { Arithmetic } from './syntax.js';

/** Within a family, a later kind holds an earlier one. */
const WIDENING: readonly Kind[] = ['byte', 'short', 'integer', 'long', 'date', 'timestamp_ntz', 'timestamp'];
const INTEGER_DIGITS: Partial<Record<Kind, number>> = { byte: 3, short: 5, integer: 10, long: 20 };
/** The digits after the point that a result keeps, however many it needs before it. */
const LEAST_SCALE = 6;

/** An expression has no char or varchar. */
export const unbounded = (type: DataType): DataType => (hasLength(type) ? withoutLength(type) : type);

const later = (left: DataType, right: DataType): DataType =>
  WIDENING.indexOf(left.kind) > WIDENING.indexOf(right.kind) ? left : right;

function asDecimal(type: DataType): DecimalType {
  return type.kind === 'decimal' ? type : decimalOf(INTEGER_DIGITS[type.kind] ?? MAX_PRECISION, 0);
}

/** The decimal type that an integer or a decimal has beside a decimal. */
export function decimalTypeOf(operand: Expression): DecimalType {
  const isCounted = operand.kind === 'literal' && operand.isWritten && isInteger(operand.type);
  if (!isCounted || operand.type.kind === 'byte') return asDecimal(operand.type);
  return decimalOf(String(operand.cell).replace('-', '').length, 0);
}

/** Where 38 digits are too few for both, the fraction gives way. */
function widerDecimal(left: DecimalType, right: DecimalType): DecimalType {
  const whole = Math.max(left.precision - left.scale, right.precision - right.scale);
  const scale = Math.min(Math.max(left.scale, right.scale), MAX_PRECISION - whole);
  return decimalOf(whole + scale, scale);
}

function besideText(other: DataType): DataType | undefined {
  if (isNumber(other)) return isInteger(other) ? LONG : DOUBLE;
  return isComparable(other) && !isInterval(other) ? other : undefined;
}

/** The type that holds both, as `AnsiTypeCoercion.findWiderTypeForTwo` finds it. */
export function widerType(first: DataType, second: DataType): DataType | undefined {
  const [left, right] = [unbounded(first), unbounded(second)];
  if (sameType(left, right) || right.kind === 'void') return left;
  if (left.kind === 'void') return right;
  if (isText(left) && isText(right)) return sameType(left, STRING) ? right : sameType(right, STRING) ? left : undefined;
  if (isText(left) || isText(right)) return besideText(isText(left) ? right : left);
  if (isDateOrTimestamp(left) && isDateOrTimestamp(right)) return later(left, right);
  if (left.kind === 'time' && right.kind === 'time') return left.precision > right.precision ? left : right;
  if (left.kind === right.kind && isInterval(left))
    return left.kind === 'day_time_interval' ? dayTimeOf() : yearMonthOf();
  if (!isNumber(left) || !isNumber(right)) return undefined;
  if (isFloating(left) || isFloating(right)) return DOUBLE;
  return isInteger(left) && isInteger(right) ? later(left, right) : widerDecimal(asDecimal(left), asDecimal(right));
}

/** Whether an operator works on decimals: one operand is a decimal, and the other a decimal or an integer. */
export function areDecimals(left: DataType, right: DataType): boolean {
  const types = [left, right];
  return types.some(({ kind }) => kind === 'decimal') && types.every((type) => isNumber(type) && !isFloating(type));
}

function exactDigits(operator: Arithmetic, left: DecimalType, right: DecimalType): [whole: number, scale: number] {
  const [leftWhole, rightWhole] = [left.precision - left.scale, right.precision - right.scale];
  const scale = Math.max(left.scale, right.scale);
  if (operator === '*') return [leftWhole + rightWhole + 1, left.scale + right.scale];
  if (operator === '/') return [leftWhole + right.scale, Math.max(LEAST_SCALE, left.scale + right.precision + 1)];
  return [operator === '%' ? Math.min(leftWhole, rightWhole) : Math.max(leftWhole, rightWhole) + 1, scale];
}

/** The type of a sum, product and so on of decimals, cut to 38 digits as `DecimalType.adjustPrecisionScale` does. */
export function decimalResult(operator: Arithmetic, left: DecimalType, right: DecimalType): DecimalType {
  const [whole, scale] = exactDigits(operator, left, right);
  if (whole + scale <= MAX_PRECISION) return decimalOf(whole + scale, scale);
  return decimalOf(MAX_PRECISION, Math.max(MAX_PRECISION - whole, Math.min(scale, LEAST_SCALE)));
}
