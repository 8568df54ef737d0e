import { type Column, makeColumn } from '../../columns/column.js';
import { readBase64 } from '../../scalars/base64.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { viewOf } from '../../scalars/bytes.js';
import { BINARY, STRING } from '../../types/nodes.js';
import { type Annotations, LONE_SURROGATE, NOT_BASE64, NUMBER_FOR_TIME } from './flaws.js';
import { rawText, textOf, unescapeInto } from './strings.js';
import { ABSENT, ESCAPED_STRING, INTEGER, isString, kindOf, NULL, PLAIN_STRING, type Tape } from './tape.js';

const WORD = 4;
/** From this length on, a view and one native copy cost less than a loop. */
const LONG_TEXT = 96;

function lengthOfAll(cells: Int32Array, tokens: Int32Array): number {
  let length = 0;
  for (let row = 0; row < tokens.length; row++) length += cells[tokens[row] + 2] - cells[tokens[row] + 1];
  return length;
}

/** Strings unescaped, and every other value as it is written. */
export function textColumn(tape: Tape, tokens: Int32Array, notes: Annotations): Column {
  const { bytes, view, cells } = tape;
  // Copying goes by whole words, and may run over the end of a value.
  const data = new Uint8Array(lengthOfAll(cells, tokens) + WORD);
  const out = viewOf(data);
  const lastWord = bytes.length - WORD;
  const offsets = new Int32Array(tokens.length + 1);
  let to = 0;
  for (let row = 0; row < tokens.length; row++) {
    const token = tokens[row];
    const kind = kindOf(cells, token);
    if (kind === NULL) notes.null(row);
    else if (kind === ESCAPED_STRING) {
      to = unescapeInto(tape, token, data, to);
      if (to < 0) {
        to = ~to;
        notes.flawedToken(row, LONE_SURROGATE, tape, token);
      }
    } else {
      const start = cells[token + 1];
      const end = cells[token + 2];
      if (end - start >= LONG_TEXT || end > lastWord) data.set(bytes.subarray(start, end), to);
      else for (let at = 0; at < end - start; at += WORD) out.setInt32(to + at, view.getInt32(start + at, true), true);
      to += end - start;
      if (kind !== PLAIN_STRING) notes.lacksQuotes(row);
    }
    offsets[row + 1] = to;
  }
  return makeColumn(STRING, tokens.length, { ...notes.parts(), offsets, data: data.subarray(0, to) });
}

/** Text for a date or a timestamp. A bare `19782` counts days or seconds, but as text it would be cast to that year. */
export function timeColumn(tape: Tape, tokens: Int32Array, notes: Annotations): Column {
  for (let row = 0; row < tokens.length; row++) {
    if (kindOf(tape.cells, tokens[row]) !== INTEGER) continue;
    if (!/^-?\d{4,7}$/.test(rawText(tape, tokens[row]))) continue;
    notes.flawedToken(row, NUMBER_FOR_TIME, tape, tokens[row]);
    tokens[row] = ABSENT;
  }
  return textColumn(tape, tokens, notes);
}

function decodeBase64(tape: Tape, token: number, sink: ByteSink): boolean {
  const { bytes, cells } = tape;
  if (kindOf(cells, token) !== ESCAPED_STRING) return readBase64(bytes, cells[token + 1], cells[token + 2], sink);
  const unescaped = new TextEncoder().encode(textOf(tape, token));
  return readBase64(unescaped, 0, unescaped.length, sink);
}

export function binaryColumn(tape: Tape, tokens: Int32Array, notes: Annotations): Column {
  const sink = new ByteSink(lengthOfAll(tape.cells, tokens));
  const offsets = new Int32Array(tokens.length + 1);
  for (let row = 0; row < tokens.length; row++) {
    const token = tokens[row];
    const kind = kindOf(tape.cells, token);
    if (kind === NULL) notes.null(row);
    else if (!isString(kind) || !decodeBase64(tape, token, sink)) notes.flawedToken(row, NOT_BASE64, tape, token);
    offsets[row + 1] = sink.length;
  }
  return makeColumn(BINARY, tokens.length, { ...notes.parts(), offsets, data: sink.written() });
}
