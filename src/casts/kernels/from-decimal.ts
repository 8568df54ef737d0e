import { type Column, float64s, int32s, isValid } from '../../columns/column.js';
import type { FloatingKind } from '../../scalars/numbers/binary-float.js';
import { Dropped, Magnitude } from '../../scalars/numbers/magnitude.js';
import { isFloatTie, nearestToUnits } from '../../scalars/numbers/nearest-floating.js';
import { EXACT_POWERS } from '../../scalars/numbers/powers.js';
import { DOUBLE_DIGITS, FLOAT_DIGITS, printsAsUnits } from '../../scalars/numbers/prints-as.js';
import { isSmallDecimal, numberOfWords } from '../../scalars/numbers/small-words.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { DOUBLE } from '../../types/nodes.js';
import { type KernelSettings, Mark, Marks } from '../kernel.js';
import { bitsOf, markRow, resultOf } from './buffers.js';
import { DecimalOutput } from './decimal-output.js';

export function decimalToDecimal(source: Column, target: DataType, marks: Marks): Column {
  const { precision, scale } = source.type as DecimalType;
  const to = target as DecimalType;
  const words = int32s(source);
  if (to.scale === scale && to.precision >= precision) return resultOf(source, target, words);
  const output = new DecimalOutput(to, source.length);
  for (let row = 0; row < source.length; row++) {
    const isSmall = isSmallDecimal(words, 4 * row);
    if (!isSmall) output.value.loadDecimal(words, 4 * row);
    const mark = isSmall ? output.putSmall(row, numberOfWords(words, 4 * row), scale) : output.putLoaded(row, scale);
    markRow(source, marks, row, mark);
  }
  return resultOf(source, target, output.words);
}

/** Cuts the fraction off. What is then out of range wraps. */
export function decimalToInteger(source: Column, target: DataType, marks: Marks, { legacy }: KernelSettings): Column {
  const { length } = source;
  const { precision, scale } = source.type as DecimalType;
  const bits = bitsOf(target);
  const size = bits === 64 ? 2 : 1;
  const words = int32s(source);
  const results = new Int32Array(size * length);
  const value = new Magnitude();
  // Under ANSI, Spark takes a decimal too wide for a long to an int by way of a double, so 0.99…9 becomes 1.
  const byDouble = !legacy && bits < 64 && precision > 18 && scale > 0;
  const doubles = byDouble ? float64s(decimalToFloating(source, DOUBLE, new Marks(length, false))) : null;
  for (let row = 0; row < length; row++) {
    value.loadDecimal(words, 4 * row);
    const dropped = value.scaleDown(scale);
    if (doubles !== null && Number.isInteger(doubles[row])) value.round(dropped);
    value.store(results, size * row, size);
    if (!value.fitsBits(bits)) markRow(source, marks, row, Mark.Wrapped);
    else if (dropped !== Dropped.Nothing) markRow(source, marks, row, Mark.Lost);
  }
  return resultOf(source, target, results);
}

export function decimalToFloating(source: Column, target: DataType, marks: Marks): Column {
  const { length } = source;
  const { audited } = marks;
  const { scale } = source.type as DecimalType;
  const kind = target.kind as FloatingKind;
  const isFloat = kind === 'float';
  const words = int32s(source);
  const values = new Float64Array(length);
  const power = scale < EXACT_POWERS.length ? EXACT_POWERS[scale] : Number.NaN;
  // With no more digits than its type always keeps, a value needs no audit.
  const sureBelow = audited ? EXACT_POWERS[(isFloat ? FLOAT_DIGITS : DOUBLE_DIGITS).sure] : Infinity;
  const limit = Number.isNaN(power) ? 0 : sureBelow;
  const wide = new Magnitude();
  for (let row = 0; row < length; row++) {
    const units = numberOfWords(words, 4 * row);
    values[row] = units / power;
    if (isSmallDecimal(words, 4 * row) && Math.abs(units) < limit && !(isFloat && isFloatTie(units / power))) continue;
    if (!isValid(source, row)) continue;
    wide.loadDecimal(words, 4 * row);
    values[row] = nearestToUnits(wide, scale, kind);
    if (audited && !printsAsUnits(values[row], kind, wide, scale)) marks.set(row, Mark.Lost);
  }
  return resultOf(source, target, values);
}
