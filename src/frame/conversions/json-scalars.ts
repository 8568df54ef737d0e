// What Spark's JSON parser makes of a single value. It is stricter than a cast: "7" is no INT, and nor is 7.0.

import { type Kernel, Mark, Marks } from '../../casts/kernel.js';
import { patternKernel } from '../../casts/kernels/pattern.js';
import { timePatternKernel } from '../../casts/kernels/time/by-pattern.js';
import { markSet, rowsMarked, withNulls } from '../../casts/marked-rows.js';
import { routeFor } from '../../casts/route.js';
import { type Cell, columnOfCells } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import { overlaid } from '../../columns/overlay.js';
import { rawText, textOf } from '../../formats/json/strings.js';
import {
  ARRAY,
  BOOLEAN,
  FRACTION,
  INTEGER,
  isString,
  itemsOf,
  kindOf,
  NULL,
  OBJECT,
  type Tape,
} from '../../formats/json/tape.js';
import { readBase64 } from '../../scalars/base64.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { floatingText } from '../../scalars/numbers/write-floating.js';
import { readTimestamp } from '../../scalars/time/datetime-text.js';
import { Moment } from '../../scalars/time/moment.js';
import type { DataType } from '../../types/model.js';
import { STRING } from '../../types/nodes.js';
import { isFloating, isInteger, isText } from '../../types/traits.js';
import { type FromJsonOptions, isSet, patternFor } from './json-options.js';

/** Reads the tokens that are not null. A value that does not fit becomes null. */
export type ReadScalars = (tape: Tape, tokens: Int32Array) => Column;

const NOT_FINITE = /^(?:NaN|[+-]?Infinity|[+-]INF)$/;
const BASE64_GROUP = /\s*((?:[A-Za-z0-9+/]{4})+|[A-Za-z0-9+/]{3}=|[A-Za-z0-9+/]{2}==)\s*/y;
const UNFIT = /* @__PURE__ */ markSet(
  Mark.Malformed,
  Mark.Overflow,
  Mark.Wrapped,
  Mark.CutFraction,
  Mark.ZeroFraction,
  Mark.Vanished,
  Mark.Fatal,
);
const encoder = new TextEncoder();

const numberText = (text: string): string => text.replace('INF', 'Infinity');

/** A value as Spark writes it anew where a string is wanted: compact, with each fraction as a double. */
function rewritten(tape: Tape, token: number): string {
  const kind = kindOf(tape.cells, token);
  if (isString(kind))
    return JSON.stringify(textOf(tape, token)).replace(/\\u00[01].|\\.|[\ud800-\udfff]/g, (piece) => {
      if (piece.length === 1) return `\\u${piece.charCodeAt(0).toString(16).toUpperCase()}`;
      return piece.length === 2 ? piece : `\\u${piece.slice(2).toUpperCase()}`;
    });
  if (kind === FRACTION) {
    const value = Number(numberText(rawText(tape, token)));
    return Number.isFinite(value) ? floatingText(value, 'double') : `"${value}"`;
  }
  if (kind !== OBJECT && kind !== ARRAY) return rawText(tape, token).replace(/^-0$/, '0');
  const items = itemsOf(tape, token).map((item) => rewritten(tape, item));
  if (kind === ARRAY) return `[${items.join(',')}]`;
  return `{${items.map((item, nth) => (nth === 0 ? '' : nth % 2 === 1 ? ':' : ',') + item).join('')}}`;
}

function base64Bytes(text: string): Uint8Array | null {
  const sink = new ByteSink();
  for (BASE64_GROUP.lastIndex = 0; BASE64_GROUP.lastIndex < text.trimEnd().length; ) {
    const group = BASE64_GROUP.exec(text);
    if (group === null) return null;
    readBase64(encoder.encode(group[1]), 0, group[1].length, sink);
  }
  return sink.written();
}

function hasZone(text: string): boolean {
  const [bytes, moment] = [encoder.encode(text), new Moment()];
  return readTimestamp(bytes, 0, bytes.length, moment) && moment.zone !== null;
}

/** The text that a cast is to read for a token, or null if the type does not take such a token. */
function textFor(type: DataType, tape: Tape, token: number, options: FromJsonOptions): string | null {
  const kind = kindOf(tape.cells, token);
  if (kind === NULL) return null;
  // Java writes half of a surrogate pair as a question mark.
  if (isText(type))
    return isString(kind) ? textOf(tape, token).replace(/\p{Surrogate}/gu, '?') : rewritten(tape, token);
  const text = kind === OBJECT || kind === ARRAY ? '' : textOf(tape, token);
  if (type.kind === 'boolean') return kind === BOOLEAN ? text : null;
  // Spark's parser takes a byte of up to 255, and wraps it.
  if (type.kind === 'byte' && kind === INTEGER && Number(text) <= 255 && Number(text) > 127)
    return `${Number(text) - 256}`;
  if (isInteger(type)) return kind === INTEGER ? text : null;
  const isNumber = kind === INTEGER || kind === FRACTION;
  if (isFloating(type)) {
    const isWord = isString(kind) && NOT_FINITE.test(text) && isSet(options.allowNonNumericNumbers, true);
    return isNumber || isWord ? numberText(kind === INTEGER ? text.replace(/^-0$/, '0') : text) : null;
  }
  if (type.kind === 'decimal')
    return isNumber || (isString(kind) && !/[\0- ]/.test(text)) ? text.replaceAll(',', '') : null;
  if (!isString(kind)) return null;
  return type.kind === 'timestamp_ntz' && options.timestampNTZFormat === undefined && hasZone(text) ? null : text;
}

/** The cell of a count that stands for a date or a timestamp: a number of seconds, or a string of days. */
function countFor({ kind }: DataType, tape: Tape, token: number): Cell {
  const found = kindOf(tape.cells, token);
  if (kind === 'timestamp' && found === INTEGER) {
    const seconds = BigInt(rawText(tape, token));
    return BigInt.asIntN(64, seconds) === seconds ? BigInt.asIntN(64, seconds * 1_000_000n) : null;
  }
  const days =
    kind === 'date' && isString(found) && /^[+-]?\d+$/.test(textOf(tape, token))
      ? Number(textOf(tape, token))
      : Number.NaN;
  return (days | 0) === days ? days : null;
}

function kernelFor(type: DataType, pattern: string | undefined): Kernel {
  if (pattern === undefined) return routeFor(STRING, type).kernel;
  return type.kind === 'time'
    ? timePatternKernel(pattern)
    : patternKernel(pattern, undefined, type.kind === 'timestamp_ntz');
}

export function scalarReader(type: DataType, options: FromJsonOptions, timeZone: string): ReadScalars {
  const cellsOf = (tokens: Int32Array, cellOf: (token: number) => Cell): Cell[] => Array.from(tokens, cellOf);
  if (type.kind === 'void' || type.kind === 'binary')
    return (tape, tokens) =>
      columnOfCells(
        type,
        cellsOf(tokens, (token) =>
          type.kind === 'binary' && isString(kindOf(tape.cells, token)) ? base64Bytes(textOf(tape, token)) : null,
        ),
      );
  const pattern = patternFor(type.kind, options);
  const kernel = kernelFor(type, pattern);
  const takesCounts = type.kind === 'timestamp' || (type.kind === 'date' && pattern === undefined);
  return (tape, tokens) => {
    const marks = new Marks(tokens.length, false);
    const texts = columnOfCells(
      STRING,
      cellsOf(tokens, (token) => textFor(type, tape, token, options)),
    );
    const read = withNulls(kernel(texts, type, marks, { timeZone }), rowsMarked(marks, UNFIT));
    if (!takesCounts || read.validity === null) return read;
    return overlaid(
      columnOfCells(
        type,
        cellsOf(tokens, (token) => countFor(type, tape, token)),
      ),
      read,
      read.validity,
    );
  };
}
