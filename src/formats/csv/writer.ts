import { columnOfCells } from '../../columns/cells.js';
import { type Column, isValid } from '../../columns/column.js';
import { DOUBLE_QUOTE, LF, SPACE } from '../../scalars/ascii.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { StructType } from '../../types/model.js';
import { STRING } from '../../types/nodes.js';
import { isNumber } from '../../types/traits.js';
import type { TableWriter } from '../table.js';
import { cellTexts } from './cell-text.js';
import { guardFormula, mayStartFormula } from './formula-guard.js';
import { COMMON_DELIMITERS } from './layout.js';
import { delimiterOf } from './options.js';

interface CsvWriterOptions {
  readonly delimiter?: string;
  /** Start with a byte order mark, and put an apostrophe before any text that a spreadsheet would run. */
  readonly excel?: boolean;
}

interface Style {
  readonly delimiter: Uint8Array;
  /** 1 for each byte that puts its field in quotes. */
  readonly needsQuotes: Uint8Array;
}

const APOSTROPHE = 0x27;
const BYTE_ORDER_MARK = '\ufeff';
/** Names that a reader would trim, or take for a byte order mark, a `sep=` line or another quote. */
const MISLEADING_NAME = /^(\s|'|sep=)|\s$/i;

function styleOf(text: string): Style {
  const encoder = new TextEncoder();
  const needsQuotes = new Uint8Array(256).fill(1, 0, SPACE);
  // Every common delimiter counts, so that no reader's guess at the delimiter can go wrong.
  for (const byte of encoder.encode(`"${text}${COMMON_DELIMITERS.join('')}`)) needsQuotes[byte] = 1;
  return { delimiter: encoder.encode(text), needsQuotes };
}

function writeQuoted(sink: ByteSink, data: Uint8Array, start: number, end: number, isGuarded: boolean): void {
  const out = sink.reserve(2 * (end - start) + 3);
  let to = sink.length;
  out[to++] = DOUBLE_QUOTE;
  if (isGuarded) out[to++] = APOSTROPHE;
  for (let at = start; at < end; at++) {
    if (data[at] === DOUBLE_QUOTE) out[to++] = DOUBLE_QUOTE;
    out[to++] = data[at];
  }
  out[to++] = DOUBLE_QUOTE;
  sink.length = to;
}

function writeField(sink: ByteSink, data: Uint8Array, start: number, end: number, needsQuotes: Uint8Array): void {
  const out = sink.reserve(end - start);
  const shift = sink.length - start;
  // A reader drops a byte order mark that starts a line.
  const isMarked = data[start] === 0xef && data[start + 1] === 0xbb && data[start + 2] === 0xbf;
  let quoted = start === end || data[start] === SPACE || data[end - 1] === SPACE || isMarked ? 1 : 0;
  for (let at = start; at < end; at++) {
    out[at + shift] = data[at];
    quoted |= needsQuotes[data[at]];
  }
  if (quoted === 0) sink.length = end + shift;
  else writeQuoted(sink, data, start, end, false);
}

/** `-1.5` is a number to a spreadsheet too, but `-Infinity` is a formula. */
function needsGuard(data: Uint8Array, start: number, end: number, isNumber: boolean): boolean {
  if (start === end || !mayStartFormula(data[start]) || (isNumber && data[start + 1] <= 0x39)) return false;
  const text = decodeUtf8(data, start, end);
  return guardFormula(text) !== text;
}

function encodeRows(texts: readonly Column[], length: number, style: Style, numbers?: readonly boolean[]): Uint8Array {
  const sink = new ByteSink(texts.reduce((sum, { data }) => sum + data.length + 2 * length, length));
  for (let row = 0; row < length; row++) {
    for (let index = 0; index < texts.length; index++) {
      if (index > 0) sink.copy(style.delimiter);
      if (!isValid(texts[index], row)) continue;
      const { data, offsets } = texts[index];
      const start = offsets[row];
      const end = offsets[row + 1];
      if (numbers && needsGuard(data, start, end, numbers[index])) writeQuoted(sink, data, start, end, true);
      else writeField(sink, data, start, end, style.needsQuotes);
    }
    sink.byte(LF);
  }
  return sink.written();
}

function encodeHeader(names: readonly string[], style: Style, excel: boolean): Uint8Array {
  const sink = new ByteSink();
  if (excel) sink.text(BYTE_ORDER_MARK);
  const { data, offsets } = columnOfCells(STRING, excel ? names.map(guardFormula) : names);
  for (const [index, name] of names.entries()) {
    if (index > 0) sink.copy(style.delimiter);
    if (MISLEADING_NAME.test(name)) writeQuoted(sink, data, offsets[index], offsets[index + 1], false);
    else writeField(sink, data, offsets[index], offsets[index + 1], style.needsQuotes);
  }
  sink.byte(LF);
  return sink.written();
}

/** Writes UTF-8 with a header. Null is an empty field and the empty string is `""`. */
export function csvWriter(schema: StructType, { delimiter = ',', excel = false }: CsvWriterOptions = {}): TableWriter {
  const style = styleOf(delimiterOf(delimiter));
  const names = schema.fields.map(({ name }) => name);
  const numbers = excel ? schema.fields.map(({ dataType }) => isNumber(dataType)) : undefined;
  return {
    begin: () => encodeHeader(names, style, excel),
    encode({ children, length }) {
      const texts = children.map((column, index) => cellTexts(column, names[index]));
      return encodeRows(texts, length, style, numbers);
    },
    place: (part) => part,
    end: () => new Uint8Array(0),
  };
}
