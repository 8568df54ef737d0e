// The buffers that kernels read and write. Narrow types are widened first, so that each loop sees one array class.

import {
  bytesOf,
  type Column,
  float32s,
  float64s,
  int8s,
  int16s,
  int32s,
  isValid,
  makeColumn,
  widthOf,
} from '../../columns/column.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import type { DataType } from '../../types/model.js';
import { Mark, type Marks } from '../kernel.js';

/** The values of a byte, short or integer column. */
export function integersOf(source: Column): Int32Array {
  const { kind } = source.type;
  return kind === 'integer' ? int32s(source) : new Int32Array(kind === 'byte' ? int8s(source) : int16s(source));
}

/** The values of a float or double column. */
export function doublesOf(source: Column): Float64Array {
  return source.type.kind === 'double' ? float64s(source) : new Float64Array(float32s(source));
}

function narrowed(values: Int32Array | Float64Array | Uint8Array, { kind }: DataType): ArrayBufferView {
  if (kind === 'byte') return new Int8Array(values);
  if (kind === 'short') return new Int16Array(values);
  return kind === 'float' ? new Float32Array(values) : values;
}

/** A kernel's result. Integers wrap into a narrower target, and doubles round into a float. */
export function resultOf(source: Column, target: DataType, values: Int32Array | Float64Array | Uint8Array): Column {
  return makeColumn(target, source.length, { validity: source.validity, data: bytesOf(narrowed(values, target)) });
}

/** A sink that holds most columns of text without growing. */
export function sinkFor({ length }: Column, bytesEach: number): ByteSink {
  return new ByteSink(Math.min(bytesEach * length + 64, 2 ** 30));
}

export function textResultOf(source: Column, target: DataType, data: Uint8Array, offsets: Int32Array): Column {
  return makeColumn(target, source.length, { validity: source.validity, data, offsets });
}

/** Marks a row unless it is null. Loops convert whatever lies under a null, which is cheaper than testing each row. */
export function markRow(source: Column, marks: Marks, row: number, mark: Mark): void {
  if (mark !== Mark.Fits && isValid(source, row)) marks.set(row, mark);
}

export function bitsOf(type: DataType): number {
  return 8 * widthOf(type);
}
