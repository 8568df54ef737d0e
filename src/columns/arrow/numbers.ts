import type { DataType } from '../../types/model.js';
import { BOOLEAN, BYTE, DOUBLE, decimalOf, FLOAT, INTEGER, LONG, SHORT } from '../../types/nodes.js';
import { newBitmap, setBit } from '../bitmap.js';
import { bytesOf, makeColumn, widthOf } from '../column.js';
import { type ArrowType, type Importer, Precision, type Span } from './model.js';
import { bitValues, damagedArrow, fixedValues, wordsOf } from './span.js';

/** An importer of values that `convert` turns into the data of `type`, with nothing lost. */
function converting(type: DataType, name: string, convert: (span: Span) => ArrayBufferView): Importer {
  const read: Importer['read'] = (span) =>
    makeColumn(type, span.length, { validity: span.validity, data: bytesOf(convert(span)) });
  return { type, name, read };
}

/** An importer of values that are already stored as `type` stores them. */
export function sameLayout(type: DataType, name: string): Importer {
  return converting(type, name, (span) => fixedValues(span, widthOf(type)));
}

function uint16s(span: Span): Uint16Array {
  const bytes = fixedValues(span, 2);
  return new Uint16Array(bytes.buffer, bytes.byteOffset, span.length);
}

/** Values of `size` words, each followed by as many zero words. */
function doubledInWidth(words: Int32Array, size: number): Int32Array {
  const wide = new Int32Array(words.length * 2);
  for (let from = 0; from < words.length; from += size)
    for (let word = 0; word < size; word++) wide[2 * from + word] = words[from + word];
  return wide;
}

function unsignedImporter(bitWidth: number): Importer {
  const name = `uint${bitWidth}`;
  if (bitWidth === 8) return converting(SHORT, name, (span) => new Int16Array(fixedValues(span, 1)));
  if (bitWidth === 16) return converting(INTEGER, name, (span) => new Int32Array(uint16s(span)));
  if (bitWidth === 32) return converting(LONG, name, (span) => doubledInWidth(wordsOf(span, 4), 1));
  return converting(decimalOf(20, 0), name, (span) => doubledInWidth(wordsOf(span, 8), 2));
}

export function integerImporter({ bitWidth = 0, isSigned }: ArrowType): Importer {
  const signed = [BYTE, SHORT, INTEGER, LONG].find((type) => widthOf(type) * 8 === bitWidth);
  if (signed === undefined) throw damagedArrow(`an integer has ${bitWidth} bits`);
  return isSigned ? sameLayout(signed, `int${bitWidth}`) : { ...unsignedImporter(bitWidth), change: {} };
}

function widenHalves(halves: Uint16Array): Float32Array {
  const floats = new Float32Array(halves.length);
  for (let at = 0; at < halves.length; at++) {
    const exponent = (halves[at] >> 10) & 0x1f;
    const fraction = halves[at] & 0x3ff;
    let size = exponent === 0 ? fraction * 2 ** -24 : (fraction + 0x400) * 2 ** (exponent - 25);
    if (exponent === 0x1f) size = fraction === 0 ? Infinity : NaN;
    floats[at] = halves[at] & 0x8000 ? -size : size;
  }
  return floats;
}

export function floatImporter({ precision }: ArrowType): Importer {
  if (precision === Precision.Double) return sameLayout(DOUBLE, 'float64');
  if (precision === Precision.Single) return sameLayout(FLOAT, 'float32');
  if (precision !== Precision.Half) throw damagedArrow('a float has an unknown width');
  return { ...converting(FLOAT, 'float16', (span) => widenHalves(uint16s(span))), change: {} };
}

export function booleanImporter(): Importer {
  return converting(BOOLEAN, 'bool', bitValues);
}

/** The extension type that keeps a boolean in a byte. */
export function bool8Importer(): Importer {
  return converting(BOOLEAN, 'bool8', (span) => {
    const [bytes, bits] = [fixedValues(span, 1), newBitmap(span.length)];
    for (let row = 0; row < bytes.length; row++) if (bytes[row] !== 0) setBit(bits, row);
    return bits;
  });
}
