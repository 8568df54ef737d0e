// The order of values, as Spark has it. Every comparison, list and key of a rule goes through this file.

import { getBit } from '../columns/bitmap.js';
import { type Cell, cellsOf, columnOfCells } from '../columns/cells.js';
import { type Column, float32s, float64s, int8s, int16s, int32s, makeColumn, widthOf } from '../columns/column.js';
import { LOWER_CASE } from '../scalars/ascii.js';
import { viewOf } from '../scalars/bytes.js';
import { skipAscii } from '../scalars/utf8.js';
import { collationOf } from '../types/collations.js';
import type { DataType } from '../types/model.js';
import { STRING } from '../types/nodes.js';
import { isText } from '../types/traits.js';

/** Below, at or above zero as the left column's value is less than, equal to or greater than the right one's. */
export type Comparer = (leftRow: number, rightRow: number) => number;

export type Numbers = Int8Array | Int16Array | Int32Array | Float32Array | Float64Array;

const LOWER_CASE_COLLATION = 'UTF8_LCASE';

export function isComparable(type: DataType): boolean {
  return widthOf(type) > 0 || isText(type) || ['binary', 'boolean', 'void'].includes(type.kind);
}

/** The column in the form whose bytes decide which texts are equal, and their order. */
export function comparableBytes(column: Column): Column {
  if (collationOf(column.type) !== LOWER_CASE_COLLATION) return column;
  const { length, offsets } = column;
  if (skipAscii(column.data, viewOf(column.data), 0) === column.data.length) {
    const data = column.data.map((byte) => (byte >= 0x41 && byte <= 0x5a ? byte | LOWER_CASE : byte));
    return makeColumn(STRING, length, { offsets, data });
  }
  // Spark lowers one character at a time, so a sigma is the same at the end of a word.
  const lowered = (cell: Cell): string => ((cell ?? '') as string).toLowerCase().replaceAll('ς', 'σ');
  return columnOfCells(STRING, cellsOf(column).map(lowered));
}

/** Why values of a type cannot be compared for their collation, if they cannot. */
export function collationRefusal(type: DataType): string | undefined {
  const collation = collationOf(type);
  if (collation === undefined || collation === LOWER_CASE_COLLATION) return undefined;
  return `text cannot be compared under the collation ${collation}, only under UTF8_BINARY and ${LOWER_CASE_COLLATION}. Leave the rule to Spark, or change the collation.`;
}

/** The values of a column whose type is floating, or no wider than four bytes. */
export function numbersOf(column: Column): Numbers {
  if (column.type.kind === 'float') return float32s(column);
  if (column.type.kind === 'double') return float64s(column);
  const width = widthOf(column.type);
  return width === 1 ? int8s(column) : width === 2 ? int16s(column) : int32s(column);
}

/** NaN equals itself and is above every number. The two zeros are equal. */
function byNumber(left: Numbers, right: Numbers): Comparer {
  return (leftRow, rightRow) => {
    const ours = left[leftRow];
    const theirs = right[rightRow];
    if (ours < theirs) return -1;
    if (ours > theirs) return 1;
    return ours === theirs ? 0 : Number(Number.isNaN(ours)) - Number(Number.isNaN(theirs));
  };
}

/** For integers of `count` words, lowest first. Only the highest has a sign. */
function byWords(left: Int32Array, right: Int32Array, count: number): Comparer {
  return (leftRow, rightRow) => {
    const ours = leftRow * count;
    const theirs = rightRow * count;
    let word = count - 1;
    if (left[ours + word] !== right[theirs + word]) return left[ours + word] < right[theirs + word] ? -1 : 1;
    while (--word >= 0)
      if (left[ours + word] !== right[theirs + word])
        return left[ours + word] >>> 0 < right[theirs + word] >>> 0 ? -1 : 1;
    return 0;
  };
}

function byBytes(
  { data: left, offsets: leftOffsets }: Column,
  { data: right, offsets: rightOffsets }: Column,
): Comparer {
  return (leftRow, rightRow) => {
    let ours = leftOffsets[leftRow];
    let theirs = rightOffsets[rightRow];
    const ourEnd = leftOffsets[leftRow + 1];
    const theirEnd = rightOffsets[rightRow + 1];
    for (; ours < ourEnd && theirs < theirEnd; ours++, theirs++)
      if (left[ours] !== right[theirs]) return left[ours] - right[theirs];
    return ourEnd - ours - (theirEnd - theirs);
  };
}

/** Compares the values of two columns of one type. What it says of a null means nothing. */
export function comparerOf(left: Column, right: Column): Comparer {
  const { type } = left;
  const width = widthOf(type);
  if (type.kind === 'void') return () => 0;
  if (type.kind === 'boolean')
    return (leftRow, rightRow) => Number(getBit(left.data, leftRow)) - Number(getBit(right.data, rightRow));
  if (width === 0) return byBytes(comparableBytes(left), comparableBytes(right));
  if (width <= 4 || type.kind === 'double') return byNumber(numbersOf(left), numbersOf(right));
  return byWords(int32s(left), int32s(right), width / 4);
}
