// Reads a column of JSON texts into one tape, as leniently as Spark's parser reads each.

import { type Column, isValid } from '../../columns/column.js';
import {
  ABSENT,
  after,
  BOOLEAN,
  FRACTION,
  INTEGER,
  kindOf,
  NULL,
  type Tape,
  TOKEN_SIZE,
} from '../../formats/json/tape.js';
import { FAILED, Tokenizer } from '../../formats/json/tokenizer.js';
import { isDigit, SPACE } from '../../scalars/ascii.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { decodeUtf8 } from '../../scalars/utf8.js';

export interface Leniency {
  readonly singleQuotes: boolean;
  /** Whether NaN and the infinities may stand bare. */
  readonly nonFinite: boolean;
}

export interface Documents {
  readonly tape: Tape;
  /** Each row's value. A row that is null, blank or broken has `ABSENT`. */
  readonly tokens: Int32Array;
  /** 1 for each row that holds text which is not JSON. */
  readonly broken: Uint8Array;
}

const APOSTROPHE = 0x27;
/** Ends each text in the tape's bytes. No JSON holds it, so a value that is cut short stops there. */
const END = 0;
const STRINGS = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/gs;

function withDoubleQuotes(text: string): string {
  const escaped = (piece: string): string => (piece === '"' ? '\\"' : piece === "\\'" ? "'" : piece);
  return text.replace(STRINGS, (string) => `"${string.slice(1, -1).replace(/\\.|"/gs, escaped)}"`);
}

/** What follows the first value is ignored, but a number must end at a space, and a word at no letter or digit. */
function endsCleanly({ bytes, cells }: Tape, token: number, end: number): boolean {
  const kind = kindOf(cells, token);
  if (kind === INTEGER || (kind === FRACTION && isDigit(bytes[end - 1]))) return bytes[end] <= SPACE;
  return (kind !== FRACTION && kind !== BOOLEAN && kind !== NULL) || !/[\w$]/.test(String.fromCharCode(bytes[end]));
}

function holdsNonFinite({ bytes, cells }: Tape, root: number): boolean {
  for (let token = root; token < after(cells, root); token += TOKEN_SIZE)
    if (kindOf(cells, token) === FRACTION && !isDigit(bytes[cells[token + 2] - 1])) return true;
  return false;
}

export function readDocuments(source: Column, { singleQuotes, nonFinite }: Leniency): Documents {
  const { length, data, offsets } = source;
  const sink = new ByteSink(data.length + length);
  const starts = new Int32Array(length + 1);
  const mayRequote = singleQuotes && data.includes(APOSTROPHE);
  for (let row = 0; row < length; row++) {
    const [start, end] = [offsets[row], isValid(source, row) ? offsets[row + 1] : offsets[row]];
    if (mayRequote && data.subarray(start, end).includes(APOSTROPHE))
      sink.text(withDoubleQuotes(decodeUtf8(data, start, end)));
    else sink.copy(data, start, end);
    sink.byte(END);
    starts[row + 1] = sink.length;
  }
  const tape = new Tokenizer(sink.written());
  const [tokens, broken] = [new Int32Array(length).fill(ABSENT), new Uint8Array(length)];
  for (let row = 0; row < length; row++) {
    const [start, token] = [tape.space(starts[row]), tape.size];
    if (start === starts[row + 1] - 1) continue;
    const end = tape.value(start, 0);
    if (end !== FAILED && endsCleanly(tape, token, end) && (nonFinite || !holdsNonFinite(tape, token)))
      tokens[row] = token;
    else {
      broken[row] = 1;
      tape.size = token;
    }
  }
  return { tape, tokens, broken };
}
