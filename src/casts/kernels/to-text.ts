import { type Column, int32s, isValid, withType } from '../../columns/column.js';
import type { FloatingKind } from '../../scalars/numbers/binary-float.js';
import { writeDecimal, writeJavaDecimal } from '../../scalars/numbers/write-decimal.js';
import { writeFloating } from '../../scalars/numbers/write-floating.js';
import { writeInteger, writeLong } from '../../scalars/numbers/write-integer.js';
import { firstInvalidUtf8 } from '../../scalars/utf8.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { type KernelSettings, Mark, type Marks } from '../kernel.js';
import { doublesOf, integersOf, sinkFor, textResultOf } from './buffers.js';

export function integerToText(source: Column, target: DataType): Column {
  const values = integersOf(source);
  const sink = sinkFor(source, 11);
  const offsets = new Int32Array(source.length + 1);
  for (let row = 0; row < source.length; row++) {
    if (isValid(source, row)) writeInteger(sink, values[row]);
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}

export function longToText(source: Column, target: DataType): Column {
  const words = int32s(source);
  const sink = sinkFor(source, 20);
  const offsets = new Int32Array(source.length + 1);
  for (let row = 0; row < source.length; row++) {
    if (isValid(source, row)) writeLong(sink, words[2 * row], words[2 * row + 1]);
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}

export function floatingToText(source: Column, target: DataType): Column {
  const kind = source.type.kind as FloatingKind;
  const values = doublesOf(source);
  const sink = sinkFor(source, kind === 'float' ? 12 : 20);
  const offsets = new Int32Array(source.length + 1);
  for (let row = 0; row < source.length; row++) {
    if (isValid(source, row)) writeFloating(sink, values[row], kind);
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}

export function decimalToText(source: Column, target: DataType, _marks: Marks, { legacy }: KernelSettings): Column {
  const { precision, scale } = source.type as DecimalType;
  const write = legacy ? writeJavaDecimal : writeDecimal;
  const words = int32s(source);
  const sink = sinkFor(source, Math.min(precision + 2, scale + 12));
  const offsets = new Int32Array(source.length + 1);
  for (let row = 0; row < source.length; row++) {
    if (isValid(source, row)) write(sink, words, 4 * row, scale);
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}

/** Spark takes any bytes for a string. The reconciler, which audits, takes only UTF-8: Arrow allows nothing else. */
export function binaryToText(source: Column, target: DataType, marks: Marks): Column {
  const { data, offsets, length } = source;
  if (marks.audited)
    for (let row = 0; row < length; row++)
      if (firstInvalidUtf8(data, offsets[row], offsets[row + 1]) >= 0 && isValid(source, row))
        marks.setWithCondition(row, Mark.Malformed, 'INVALID_UTF8_STRING');
  return withType(source, target);
}
