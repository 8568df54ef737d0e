import { getBit, newBitmap, setBit } from '../../columns/bitmap.js';
import { type Column, int32s, isValid, widthOf } from '../../columns/column.js';
import { LOWER_CASE, spellsWord, trimmedEnd, trimmedStart, ZERO } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import { Magnitude } from '../../scalars/numbers/magnitude.js';
import type { DataType } from '../../types/model.js';
import { INTEGER } from '../../types/nodes.js';
import { Mark, type Marks } from '../kernel.js';
import { doublesOf, integersOf, markRow, resultOf, sinkFor, textResultOf } from './buffers.js';
import { integerToDecimal, integerToFloating, integerToInteger, integerToLong } from './from-integer.js';

const TRUE_WORDS = ['true', 't', 'yes', 'y'];
const FALSE_WORDS = ['false', 'f', 'no', 'n'];
/** `true` and the `alse` of `false`, each read as one word. */
const [TRUE, ALSE] = [0x65757274, 0x65736c61];
const LETTER_F = 0x66;

function readBoolean({ data, offsets }: Column, row: number): boolean | undefined {
  const start = trimmedStart(data, offsets[row], offsets[row + 1], true);
  const end = trimmedEnd(data, start, offsets[row + 1], true);
  if (end - start === 1 && (data[start] & ~1) === ZERO) return data[start] !== ZERO;
  for (const word of TRUE_WORDS) if (spellsWord(data, start, end, word)) return true;
  for (const word of FALSE_WORDS) if (spellsWord(data, start, end, word)) return false;
  return undefined;
}

export function textToBoolean(source: Column, target: DataType, marks: Marks): Column {
  const { data, offsets, length } = source;
  const view = viewOf(data);
  const bits = newBitmap(length);
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const size = offsets[row + 1] - start;
    if (size >= 4) {
      // No branch depends on which of the two it is, since a processor cannot predict that.
      const ending = view.getInt32(start + size - 4, true) | 0x20202020;
      const isTrue = +(size === 4) & +(ending === TRUE);
      const isFalse = +(size === 5) & +(ending === ALSE) & +((data[start] | LOWER_CASE) === LETTER_F);
      bits[row >> 3] |= isTrue << (row & 7);
      if (isTrue | isFalse) continue;
    }
    if (!isValid(source, row)) continue;
    const value = readBoolean(source, row);
    if (value === undefined) marks.set(row, Mark.Malformed);
    else if (value) setBit(bits, row);
  }
  return resultOf(source, target, bits);
}

export function booleanToText(source: Column, target: DataType): Column {
  const { data, length } = source;
  const sink = sinkFor(source, 5);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (isValid(source, row)) sink.text(getBit(data, row) ? 'true' : 'false');
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}

export function booleanToNumber(source: Column, target: DataType, marks: Marks): Column {
  const { data, length } = source;
  const values = new Int32Array(length);
  for (let row = 0; row < length; row++) values[row] = (data[row >> 3] >> (row & 7)) & 1;
  const integers = resultOf(source, INTEGER, values);
  if (target.kind === 'decimal') return integerToDecimal(integers, target, marks);
  if (target.kind === 'float' || target.kind === 'double') return integerToFloating(integers, target, marks);
  return target.kind === 'long' ? integerToLong(integers, target) : integerToInteger(integers, target, marks);
}

/** A long or decimal column as 0 and 1 where it holds those, and 2 elsewhere. */
function zerosAndOnes(source: Column): Float64Array {
  const { type, length } = source;
  const words = int32s(source);
  const values = new Float64Array(length);
  const size = widthOf(type) / 4;
  const one = new Int32Array(4);
  const magnitude = new Magnitude();
  magnitude.loadLong(1, 0);
  magnitude.scaleUp(type.kind === 'decimal' ? type.scale : 0);
  magnitude.storeDecimal(one, 0);
  for (let row = 0; row < length; row++) {
    let fromZero = 0;
    let fromOne = 0;
    for (let word = 0; word < size; word++) {
      fromZero |= words[size * row + word];
      fromOne |= words[size * row + word] ^ one[word];
    }
    values[row] = fromZero === 0 ? 0 : fromOne === 0 ? 1 : 2;
  }
  return values;
}

function comparableValues(source: Column): Float64Array {
  const { kind } = source.type;
  if (kind === 'long' || kind === 'decimal') return zerosAndOnes(source);
  return kind === 'float' || kind === 'double' ? doublesOf(source) : new Float64Array(integersOf(source));
}

/** Every number but zero is true, NaN included; every number but zero and one is a loss. */
export function numberToBoolean(source: Column, target: DataType, marks: Marks): Column {
  const values = comparableValues(source);
  const bits = newBitmap(source.length);
  for (let row = 0; row < source.length; row++) {
    if (values[row] === 0) continue;
    setBit(bits, row);
    if (marks.audited && values[row] !== 1) markRow(source, marks, row, Mark.Lost);
  }
  return resultOf(source, target, bits);
}
