import { type Column, float64s, isValid } from '../../columns/column.js';
import type { FloatingKind } from '../../scalars/numbers/binary-float.js';
import { Digits } from '../../scalars/numbers/digits.js';
import { Magnitude } from '../../scalars/numbers/magnitude.js';
import { EXACT_POWERS } from '../../scalars/numbers/powers.js';
import { FLOAT_DIGITS, printsAs, printsAsUnits } from '../../scalars/numbers/prints-as.js';
import { shortestDigits } from '../../scalars/numbers/shortest.js';
import { putClampedLong, putDecimalWords, putLongWords } from '../../scalars/numbers/small-words.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { Mark, type Marks } from '../kernel.js';
import { bitsOf, doublesOf, markRow, resultOf } from './buffers.js';
import { DecimalOutput } from './decimal-output.js';

const digits = /* @__PURE__ */ new Digits();

export function floatToDouble(source: Column, target: DataType): Column {
  return resultOf(source, target, doublesOf(source));
}

function auditNarrowing(value: number): Mark {
  const float = Math.fround(value);
  if (!Number.isFinite(float)) return Mark.Corrupted;
  shortestDigits(value, 'double', digits);
  return digits.count <= FLOAT_DIGITS.most && printsAs(float, 'float', digits) ? Mark.Fits : Mark.Lost;
}

export function doubleToFloat(source: Column, target: DataType, marks: Marks): Column {
  const values = float64s(source);
  if (marks.audited)
    for (let row = 0; row < values.length; row++)
      if (!Object.is(Math.fround(values[row]), values[row])) markRow(source, marks, row, auditNarrowing(values[row]));
  return resultOf(source, target, values);
}

/** Whether a whole value is its own shortest text. 2^60 is not: it prints as 1.152921504606847E18. */
function keepsItsText(value: number, kind: FloatingKind, whole: Magnitude): boolean {
  whole.loadLong(value | 0, Math.floor(value / 2 ** 32) | 0);
  return printsAsUnits(value, kind, whole, 0);
}

/** Marks the values that a cast to an integer of `bits` bits changes. */
function markCut(source: Column, values: Float64Array, bits: number, marks: Marks): void {
  const kind = source.type.kind as FloatingKind;
  const limit = 2 ** (bits - 1);
  const exactBelow = kind === 'float' ? 2 ** 24 : 2 ** 53;
  const whole = new Magnitude();
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const cut = Math.trunc(value);
    // Spark compares with the largest long as a double, which is 2^63, and so lets 2^63 through, clamped.
    if (!(cut >= -limit && cut < limit))
      markRow(source, marks, row, cut === 2 ** 63 && bits === 64 ? Mark.Corrupted : Mark.Wrapped);
    else if (marks.audited && (cut !== value || (Math.abs(value) > exactBelow && !keepsItsText(value, kind, whole))))
      markRow(source, marks, row, Mark.Lost);
  }
}

/** Java clamps to an int, NaN becoming 0, and wraps from there into a byte or a short. */
export function floatingToInteger(source: Column, target: DataType, marks: Marks): Column {
  const values = doublesOf(source);
  const integers = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    integers[row] = Math.max(-0x80000000, Math.min(value, 0x7fffffff));
  }
  markCut(source, values, bitsOf(target), marks);
  return resultOf(source, target, integers);
}

export function floatingToLong(source: Column, target: DataType, marks: Marks): Column {
  const values = doublesOf(source);
  const words = new Int32Array(2 * values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Math.abs(value) >= 2 ** 63) putClampedLong(words, 2 * row, value < 0);
    else putLongWords(words, 2 * row, Math.trunc(value));
  }
  markCut(source, values, 64, marks);
  return resultOf(source, target, words);
}

/** Spark rounds the shortest text of the double, or of the float widened to a double. */
function putByText(output: DecimalOutput, row: number, value: number): Mark {
  if (!Number.isFinite(value)) return Mark.Vanished;
  shortestDigits(value, 'double', digits);
  return output.putDigits(row, digits);
}

/** The digits that a float gains as a double are not its own, so rounding those away loses nothing. */
function forgiveWidening(values: Float64Array, scale: number, flags: Uint8Array): void {
  for (let row = 0; row < values.length; row++) {
    if (flags[row] !== Mark.Lost) continue;
    shortestDigits(values[row], 'float', digits);
    if (digits.scale <= scale) flags[row] = Mark.Fits;
  }
}

export function floatingToDecimal(source: Column, target: DataType, marks: Marks): Column {
  const { precision, scale } = target as DecimalType;
  const { audited } = marks;
  const values = doublesOf(source);
  const output = new DecimalOutput(target as DecimalType, values.length);
  const { words } = output;
  const power = scale < EXACT_POWERS.length ? EXACT_POWERS[scale] : Number.NaN;
  const limit = EXACT_POWERS[Math.min(precision, 14)] - 1;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const size = Math.abs(value);
    const floor = Math.floor(size * power);
    if (floor < limit) {
      // A tie of up to 15 digits is the shortest text of its own double, so comparing doubles compares texts.
      const units = floor + +(size >= (floor + 0.5) / power);
      putDecimalWords(words, 4 * row, units * (1 - 2 * +(value < 0)));
      if (audited && units / power !== size) markRow(source, marks, row, Mark.Lost);
    } else if (isValid(source, row)) markRow(source, marks, row, putByText(output, row, value));
  }
  if (audited && source.type.kind === 'float' && marks.flags) forgiveWidening(values, scale, marks.flags);
  return resultOf(source, target, words);
}
