import { type Column, isValid } from '../../columns/column.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import type { DataType } from '../../types/model.js';
import { textResultOf } from './buffers.js';

function writeItem(sink: ByteSink, texts: Column, position: number): void {
  if (isValid(texts, position)) sink.copy(texts.data, texts.offsets[position], texts.offsets[position + 1]);
  else sink.text('null');
}

function writeFields(sink: ByteSink, texts: readonly Column[], position: number, separator: string): void {
  for (let field = 0; field < texts.length; field++) {
    if (field > 0) sink.text(separator);
    writeItem(sink, texts[field], position);
  }
}

function writeValue(sink: ByteSink, { type, offsets }: Column, texts: readonly Column[], row: number): void {
  sink.text(type.kind === 'array' ? '[' : '{');
  if (type.kind === 'struct') writeFields(sink, texts, row, ', ');
  else
    for (let position = offsets[row]; position < offsets[row + 1]; position++) {
      if (position > offsets[row]) sink.text(', ');
      writeFields(sink, texts, position, ' -> ');
    }
  sink.text(type.kind === 'array' ? ']' : '}');
}

/** Joins the texts of a column's children as Spark does: `[1, null]`, `{key -> 1}`, `{1, text}`. */
export function joinChildTexts(source: Column, target: DataType, texts: readonly Column[]): Column {
  const sink = new ByteSink();
  const offsets = new Int32Array(source.length + 1);
  for (let row = 0; row < source.length; row++) {
    if (isValid(source, row)) writeValue(sink, source, texts, row);
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}
