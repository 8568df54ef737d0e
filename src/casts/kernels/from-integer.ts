import { type Column, int32s, isValid, widthOf } from '../../columns/column.js';
import type { FloatingKind } from '../../scalars/numbers/binary-float.js';
import { Magnitude } from '../../scalars/numbers/magnitude.js';
import { isFloatTie, nearestToUnits } from '../../scalars/numbers/nearest-floating.js';
import { printsAsUnits } from '../../scalars/numbers/prints-as.js';
import { numberOfWords } from '../../scalars/numbers/small-words.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { LONG } from '../../types/nodes.js';
import { Mark, type Marks } from '../kernel.js';
import { bitsOf, integersOf, markRow, resultOf, textResultOf } from './buffers.js';
import { DecimalOutput } from './decimal-output.js';

export function integerToInteger(source: Column, target: DataType, marks: Marks): Column {
  const values = integersOf(source);
  const spare = 32 - bitsOf(target);
  for (let row = 0; row < source.length; row++)
    if ((values[row] << spare) >> spare !== values[row]) markRow(source, marks, row, Mark.Wrapped);
  return resultOf(source, target, values);
}

export function integerToLong(source: Column, target: DataType): Column {
  const values = integersOf(source);
  const words = new Int32Array(2 * source.length);
  for (let row = 0; row < values.length; row++) {
    words[2 * row] = values[row];
    words[2 * row + 1] = values[row] >> 31;
  }
  return resultOf(source, target, words);
}

export function longToInteger(source: Column, target: DataType, marks: Marks): Column {
  const { length } = source;
  const words = int32s(source);
  const values = new Int32Array(length);
  const spare = 32 - bitsOf(target);
  for (let row = 0; row < length; row++) {
    const low = words[2 * row];
    values[row] = low;
    if (words[2 * row + 1] !== low >> 31 || (low << spare) >> spare !== low) markRow(source, marks, row, Mark.Wrapped);
  }
  return resultOf(source, target, values);
}

export function longToFloating(source: Column, target: DataType, marks: Marks): Column {
  const { length } = source;
  const kind = target.kind as FloatingKind;
  const words = int32s(source);
  const values = new Float64Array(length);
  const exactBelow = kind === 'float' ? 2 ** 24 : 2 ** 53;
  const slow = new Magnitude();
  for (let row = 0; row < length; row++) {
    const value = numberOfWords(words, 2 * row);
    values[row] = value;
    if (Math.abs(value) < exactBelow || !(marks.audited || (kind === 'float' && isFloatTie(value)))) continue;
    slow.loadLong(words[2 * row], words[2 * row + 1]);
    if (kind === 'float') values[row] = nearestToUnits(slow, 0, kind);
    if (!printsAsUnits(values[row], kind, slow, 0)) markRow(source, marks, row, Mark.Lost);
  }
  return resultOf(source, target, values);
}

export function integerToFloating(source: Column, target: DataType, marks: Marks): Column {
  if (target.kind === 'float' && marks.audited) return longToFloating(integerToLong(source, LONG), target, marks);
  return resultOf(source, target, new Float64Array(integersOf(source)));
}

export function integerToDecimal(source: Column, target: DataType, marks: Marks): Column {
  const { length } = source;
  const words = int32s(source.type.kind === 'long' ? source : integerToLong(source, LONG));
  const output = new DecimalOutput(target as DecimalType, length);
  for (let row = 0; row < length; row++) {
    const value = numberOfWords(words, 2 * row);
    const isSmall = Math.abs(value) < 2 ** 52;
    if (!isSmall) output.value.loadLong(words[2 * row], words[2 * row + 1]);
    markRow(source, marks, row, isSmall ? output.putSmall(row, value, 0) : output.putLoaded(row, 0));
  }
  return resultOf(source, target, output.words);
}

/** An integer's own bytes, highest first. */
export function integerToBinary(source: Column, target: DataType): Column {
  const { data, length } = source;
  const width = widthOf(source.type);
  const bytes = new Uint8Array(length * width);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    let end = offsets[row];
    if (isValid(source, row)) for (let at = (row + 1) * width; at > row * width; ) bytes[end++] = data[--at];
    offsets[row + 1] = end;
  }
  return textResultOf(source, target, bytes.subarray(0, offsets[length]), offsets);
}
