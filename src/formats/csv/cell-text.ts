import { textOf } from '../../casts/text.js';
import { type Column, int32s, isValid, makeColumn } from '../../columns/column.js';
import { jsonOf } from '../../columns/json-text.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { writeIsoTimestamp } from '../../scalars/time/iso.js';
import { firstInvalidUtf8 } from '../../scalars/utf8.js';
import { isNested, isText } from '../../types/children.js';
import { STRING } from '../../types/nodes.js';

function isoTimestamps(column: Column): Column {
  const { length, validity } = column;
  const words = int32s(column);
  const utc = column.type.kind === 'timestamp';
  const sink = new ByteSink(length * 28);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (isValid(column, row)) writeIsoTimestamp(sink, words[2 * row], words[2 * row + 1], utc);
    offsets[row + 1] = sink.length;
  }
  return makeColumn(STRING, length, { validity, offsets, data: sink.written() });
}

/** Bytes are written as they are, since any other spelling would be read back as other bytes. */
function requireUtf8(column: Column, name: string): Column {
  const { data, offsets } = column;
  for (let row = 0; row < column.length; row++) {
    if (firstInvalidUtf8(data, offsets[row], offsets[row + 1]) < 0 || !isValid(column, row)) continue;
    const message = `column ${printable(name)}: CSV cannot hold bytes that are not UTF-8. Write Parquet, Arrow or JSON instead.`;
    throw new SchemacastError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', message, { path: name });
  }
  return column;
}

/** A column's values as the text of their CSV fields, before any quoting. */
export function cellTexts(column: Column, name: string): Column {
  const { type } = column;
  if (isText(type)) return column;
  if (isNested(type)) return jsonOf(column);
  if (type.kind === 'binary') return requireUtf8(column, name);
  return type.kind === 'timestamp' || type.kind === 'timestamp_ntz' ? isoTimestamps(column) : textOf(column, 'UTC');
}
