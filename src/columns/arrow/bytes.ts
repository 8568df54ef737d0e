// Text and binary, in each of Arrow's layouts.

import { ByteSink } from '../../scalars/byte-sink.js';
import { hexOf, viewOf } from '../../scalars/bytes.js';
import { countCharacters, decodeUtf8, firstInvalidUtf8, skipAscii } from '../../scalars/utf8.js';
import { catalogString } from '../../types/catalog-string.js';
import type { CharType, VarcharType } from '../../types/model.js';
import { BINARY, STRING } from '../../types/nodes.js';
import { bytesOf, type Column, type FlawCause, makeColumn, withType } from '../column.js';
import { flawed } from './flaws.js';
import type { Importer, Span } from './model.js';
import { damagedArrow, fixedValues, holdsValue, offsetsOf, requireAddressable, wordsOf } from './span.js';

const VIEW_BYTES = 16;
const LONGEST_INLINE = 12;

const NOT_UTF8: FlawCause = {
  kind: 'invalid',
  code: 'INVALID_UTF8_STRING',
  reason: 'is not UTF-8. Write the column as binary, or in UTF-8.',
};

/** Binary with offsets of `width` bytes. */
export function binaryImporter(name: string, width: 4 | 8): Importer {
  function read(span: Span): Column {
    const values = span.data.values ? bytesOf(span.data.values) : new Uint8Array(0);
    const { offsets, from, to } = offsetsOf(span, width, values.length);
    return makeColumn(BINARY, span.length, { validity: span.validity, offsets, data: values.subarray(from, to) });
  }
  return { type: BINARY, name, read };
}

/** The offsets of `length` values of `size` items each. */
export function evenOffsets(length: number, size: number): Int32Array {
  requireAddressable(length * size);
  return new Int32Array(length + 1).map((_, row) => row * size);
}

export function fixedBinaryImporter(width: number): Importer {
  if (width < 0) throw damagedArrow('a fixed size is negative');
  const read = (span: Span): Column =>
    makeColumn(BINARY, span.length, {
      validity: span.validity,
      offsets: evenOffsets(span.length, width),
      data: fixedValues(span, width),
    });
  return { type: BINARY, name: `fixed_size_binary[${width}]`, read };
}

function readViews(span: Span): Column {
  const words = wordsOf(span, VIEW_BYTES);
  const [inline, buffers] = [bytesOf(words), span.data.variadicBuffers ?? []];
  const offsets = new Int32Array(span.length + 1);
  let total = 0;
  for (let row = 0; row < span.length; row++) {
    const size = holdsValue(span, row) ? words[4 * row] : 0;
    const start = words[4 * row + 3];
    if (size < 0 || (size > LONGEST_INLINE && !(start >= 0 && start + size <= buffers[words[4 * row + 2]]?.length)))
      throw damagedArrow('a view lies outside its buffer');
    total += size;
    offsets[row + 1] = total;
  }
  requireAddressable(total);
  const sink = new ByteSink(total);
  for (let row = 0; row < span.length; row++) {
    const size = offsets[row + 1] - offsets[row];
    const start = size > LONGEST_INLINE ? words[4 * row + 3] : VIEW_BYTES * row + 4;
    sink.copy(size > LONGEST_INLINE ? buffers[words[4 * row + 2]] : inline, start, start + size);
  }
  return makeColumn(BINARY, span.length, { validity: span.validity, offsets, data: sink.written() });
}

export function viewImporter(): Importer {
  return { type: BINARY, name: 'binary_view', read: readViews };
}

function asText(column: Column): Column {
  const { data, offsets, length } = column;
  const rows: number[] = [];
  if (skipAscii(data, viewOf(data), 0) < data.length)
    for (let row = 0; row < length; row++)
      if (firstInvalidUtf8(data, offsets[row], offsets[row + 1]) >= 0) rows.push(row);
  const escaped = (row: number): string =>
    Array.from(data.subarray(offsets[row], offsets[row + 1]), (byte) =>
      byte < 0x80 ? String.fromCharCode(byte) : `\\x${hexOf([byte])}`,
    ).join('');
  return flawed(withType(column, STRING), NOT_UTF8, rows, escaped);
}

/** Text in the layout that `binary` reads. */
export function textImporter(name: string, binary: Importer): Importer {
  return { type: STRING, name, read: (span) => asText(binary.read(span)) };
}

/** Text whose field claims a length. Other tools keep the claim when they change the values, so it is checked. */
export function boundedTextImporter(type: CharType | VarcharType, text: Importer): Importer {
  const reason = `is too long for the ${catalogString(type).toUpperCase()} that its field's metadata states`;
  function read(span: Span): Column {
    const column = withType(text.read(span), type);
    const { data, offsets } = column;
    const rows: number[] = [];
    for (let row = 0; row < column.length; row++) {
      const [start, end] = [offsets[row], offsets[row + 1]];
      if (end - start > type.length && countCharacters(data, start, end) > type.length) rows.push(row);
    }
    const textAt = (row: number): string => decodeUtf8(data, offsets[row], offsets[row + 1]);
    return flawed(column, { kind: 'invalid', code: 'EXCEED_LIMIT_LENGTH', reason }, rows, textAt);
  }
  return { ...text, type, read };
}

function readUuids(span: Span): Column {
  const [bytes, offsets] = [fixedValues(span, 16), evenOffsets(span.length, 36)];
  const digits = new TextEncoder().encode('0123456789abcdef');
  const data = new Uint8Array(span.length * 36);
  for (let from = 0, to = 0; from < bytes.length; from++) {
    const place = from & 15;
    if (place === 4 || place === 6 || place === 8 || place === 10) data[to++] = 0x2d;
    data[to++] = digits[bytes[from] >> 4];
    data[to++] = digits[bytes[from] & 15];
  }
  return makeColumn(STRING, span.length, { validity: span.validity, offsets, data });
}

/** A UUID arrives as its usual text, as Spark's own `uuid()` gives it. */
export function uuidImporter(): Importer {
  return { type: STRING, name: 'uuid', change: {}, read: readUuids };
}
