// Rewrites numbers such as `1.234,50` in Spark's spelling, so that one set of parsing rules reads them all.

import { type Column, isValid, wasUnquoted } from '../../columns/column.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { isDigit, MINUS, PLUS, POINT, trimmedEnd, trimmedStart, ZERO } from '../../scalars/ascii.js';
import { STRING } from '../../types/nodes.js';
import type { Kernel } from '../kernel.js';
import { textResultOf } from './buffers.js';

const COMMA = 0x2c;

export interface Separators {
  readonly decimalSeparator?: string;
  readonly groupSeparator?: string;
}

interface Spelling {
  readonly decimalMark: number;
  /** Empty when digits are not grouped. */
  readonly groupMark: Uint8Array;
}

function spellingOf({
  groupSeparator = '',
  decimalSeparator = groupSeparator === '.' ? ',' : '.',
}: Separators): Spelling {
  if (decimalSeparator !== '.' && decimalSeparator !== ',')
    throw new SchemacastError(
      'INVALID_SEPARATORS',
      `The decimal separator is "." or ",", not ${quote(decimalSeparator)}.`,
    );
  if (groupSeparator === decimalSeparator || /[\d+-]/.test(groupSeparator)) {
    const message = `${quote(groupSeparator)} cannot separate groups of digits, since it means something else in the number. Change \`groupSeparator\` or \`decimalSeparator\`.`;
    throw new SchemacastError('INVALID_SEPARATORS', message);
  }
  return { decimalMark: decimalSeparator.charCodeAt(0), groupMark: new TextEncoder().encode(groupSeparator) };
}

function hasMarkAt(data: Uint8Array, at: number, end: number, mark: Uint8Array): boolean {
  if (mark.length === 0 || at + mark.length > end) return false;
  for (let nth = 0; nth < mark.length; nth++) if (data[at + nth] !== mark[nth]) return false;
  return true;
}

/** Puts one number at `to` in `output`, and returns where it ends. A misspelled number is left empty, and so fails. */
type Rewrite = (
  data: Uint8Array,
  start: number,
  end: number,
  spelling: Spelling,
  output: Uint8Array,
  to: number,
) => number;

/** Groups have three digits, but for the first, which has one to three and does not start with 0. */
const rewriteStrictly: Rewrite = (data, from, until, { decimalMark, groupMark }, output, to) => {
  let at = trimmedStart(data, from, until, false);
  const end = trimmedEnd(data, at, until, false);
  let written = to;
  if (at < end && (data[at] === MINUS || data[at] === PLUS)) output[written++] = data[at++];
  for (let isFirst = true; ; isFirst = false) {
    const groupStart = at;
    while (at < end && isDigit(data[at])) output[written++] = data[at++];
    const size = at - groupStart;
    if (!isFirst && size !== 3) return to;
    if (!hasMarkAt(data, at, end, groupMark)) break;
    if (isFirst && (size === 0 || size > 3 || data[groupStart] === ZERO)) return to;
    at += groupMark.length;
  }
  for (; at < end; at++) {
    if ((data[at] === POINT && decimalMark !== POINT) || hasMarkAt(data, at, end, groupMark)) return to;
    output[written++] = data[at] === decimalMark ? POINT : data[at];
  }
  return written;
};

/** Only swaps the marks, for a number format to judge where they stand. */
const rewriteMarks: Rewrite = (data, start, end, { decimalMark, groupMark }, output, to) => {
  let written = to;
  for (let at = start; at < end; at++) {
    if (hasMarkAt(data, at, end, groupMark)) {
      output[written++] = COMMA;
      at += groupMark.length - 1;
    } else if (data[at] === decimalMark) output[written++] = POINT;
    else if (data[at] === POINT || data[at] === COMMA) return to;
    else output[written++] = data[at];
  }
  return written;
};

function respell(source: Column, spelling: Spelling, rewrite: Rewrite): Column {
  const { data, offsets, length } = source;
  const output = new Uint8Array(data.length);
  const ends = new Int32Array(length + 1);
  const plain = spellingOf({});
  for (let row = 0; row < length; row++)
    ends[row + 1] = isValid(source, row)
      ? rewrite(data, offsets[row], offsets[row + 1], wasUnquoted(source, row) ? plain : spelling, output, ends[row])
      : ends[row];
  return textResultOf(source, STRING, output.subarray(0, ends[length]), ends);
}

/** A kernel that reads numbers, made to read them with other separators. `formatted` says that it reads by a format. */
export function withSeparators(kernel: Kernel, separators: Separators, formatted: boolean): Kernel {
  const spelling = spellingOf(separators);
  if (spelling.decimalMark === POINT && spelling.groupMark.length === 0) return kernel;
  const rewrite = formatted ? rewriteMarks : rewriteStrictly;
  return (source, target, marks, settings) => kernel(respell(source, spelling, rewrite), target, marks, settings);
}
