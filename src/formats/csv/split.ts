// The rules of one record, written for clarity. scan.ts does the common records faster, and must agree.

import { LIMITS } from '../../errors/limits.js';
import { BACKSLASH, CR, LF, SPACE } from '../../scalars/ascii.js';
import type { Dialect } from './layout.js';

/** Both bounds of an unquoted empty field. */
export const EMPTY = -1;
/** Lines that keep reopening a quote would otherwise be read again from each of them to the end of the block. */
const MOST_SURPLUS_FIELDS = 64;
/** A line of nothing but delimiters must not take many times its size in memory. */
const MOST_BOUNDS = 2 * (LIMITS.columns + MOST_SURPLUS_FIELDS + 1);

export type QuoteError = 'unclosed' | 'stray';

export interface Split {
  /** The start and the end of each field, inside its quotes. A field that holds escapes has `~end`. Fields far past the limit on columns are left out. */
  readonly bounds: readonly number[];
  /** Where the record's text ends. */
  readonly end: number;
  /** Where the next record starts. */
  readonly next: number;
  /** With a fault, the record is its first line alone: the lines that its quote seemed to hold are records again. */
  readonly fault?: QuoteError;
}

/** The length of the line end at a position, or 0. Text mode on Windows can write CR CR LF. */
function lineEndAt(bytes: Uint8Array, at: number, { returnEndsLine }: Dialect): number {
  if (bytes[at] !== CR) return bytes[at] === LF ? 1 : 0;
  if (bytes[at + 1] === LF) return 2;
  if (returnEndsLine) return 1;
  return bytes[at + 1] === CR && bytes[at + 2] === LF ? 3 : 0;
}

export function countLineEnds(bytes: Uint8Array, start: number, end: number, { returnEndsLine }: Dialect): number {
  let count = 0;
  for (let at = start; at < end; at++)
    if (bytes[at] === LF || (returnEndsLine && bytes[at] === CR && bytes[at + 1] !== LF)) count++;
  return count;
}

function isDelimiterAt(bytes: Uint8Array, at: number, { delimiter }: Dialect): boolean {
  for (let nth = 0; nth < delimiter.length; nth++) if (bytes[at + nth] !== delimiter[nth]) return false;
  return true;
}

/** The next delimiter or line end, or the end of the bytes. */
function fieldEnd(bytes: Uint8Array, start: number, dialect: Dialect): number {
  let at = start;
  while (at < bytes.length && !isDelimiterAt(bytes, at, dialect) && lineEndAt(bytes, at, dialect) === 0) at++;
  return at;
}

/** The position of the quote that closes a field, or the end of the bytes. */
function closingQuote(bytes: Uint8Array, start: number, { quote, escape: mark }: Dialect): number {
  for (let at = start; at < bytes.length; at++) {
    if (bytes[at] === mark && (bytes[at + 1] === quote || bytes[at + 1] === mark)) at++;
    else if (bytes[at] === quote) return at;
  }
  return bytes.length;
}

function count(bytes: Uint8Array, start: number, end: number, byte: number): number {
  let found = 0;
  for (let at = start; at < end; at++) if (bytes[at] === byte) found++;
  return found;
}

/** Whether a field is text that merely starts with a quotation, such as `"Big" Joe`. */
function startsWithQuotation(bytes: Uint8Array, start: number, close: number, dialect: Dialect): boolean {
  const end = fieldEnd(bytes, start, dialect);
  return end > close && count(bytes, start, end, dialect.quote) === 2 && bytes[close - 1] !== BACKSLASH;
}

/** The line at `start` as a record without fields, or undefined when more bytes are needed to see its end. */
export function splitLine(bytes: Uint8Array, start: number, isLast: boolean, dialect: Dialect): Split | undefined {
  let end = start;
  while (end < bytes.length && lineEndAt(bytes, end, dialect) === 0) end++;
  return end < bytes.length || isLast ? { bounds: [], end, next: end + lineEndAt(bytes, end, dialect) } : undefined;
}

/** The record at `start`, which should have `width` fields, or undefined when more bytes are needed to see its end. */
export function splitRecord(
  bytes: Uint8Array,
  start: number,
  isLast: boolean,
  dialect: Dialect,
  width: number,
): Split | undefined {
  const broken = (fault: QuoteError): Split | undefined => {
    const line = splitLine(bytes, start, isLast, dialect);
    return line && { ...line, fault };
  };
  const bounds: number[] = [];
  for (let at = start; ; at += dialect.delimiter.length) {
    while (dialect.skipsSpaces && bytes[at] === SPACE) at++;
    const isQuoted = bytes[at] === dialect.quote;
    const close = isQuoted ? closingQuote(bytes, at + 1, dialect) : at;
    const end = fieldEnd(bytes, isQuoted ? Math.min(close + 1, bytes.length) : at, dialect);
    if (end === bytes.length && !isLast) return undefined;
    if (!isQuoted) bounds.push(end > at ? at : EMPTY, end > at ? end : EMPTY);
    else if (close === bytes.length) return broken('unclosed');
    else if (bounds.length > 2 * (width + MOST_SURPLUS_FIELDS) && countLineEnds(bytes, at, close, dialect) > 0)
      return broken('stray');
    else if (count(bytes, close + 1, end, SPACE) === end - close - 1) {
      bounds.push(at + 1, count(bytes, at + 1, close, dialect.escape) > 0 ? ~close : close);
    } else if (startsWithQuotation(bytes, at, close, dialect)) bounds.push(at, end);
    else return broken(countLineEnds(bytes, at, close, dialect) > 0 ? 'unclosed' : 'stray');
    if (bounds.length > MOST_BOUNDS) bounds.length = MOST_BOUNDS;
    at = end;
    if (!isDelimiterAt(bytes, at, dialect)) return { bounds, end, next: end + lineEndAt(bytes, end, dialect) };
  }
}

/** Copies a quoted field without its escapes to `out` at `to`, and returns where it ends there. */
export function copyUnescaped(
  bytes: Uint8Array,
  start: number,
  end: number,
  { quote, escape: mark }: Dialect,
  out: Uint8Array,
  to: number,
): number {
  let written = to;
  for (let at = start; at < end; at++) {
    if (bytes[at] === mark && (bytes[at + 1] === quote || bytes[at + 1] === mark)) at++;
    out[written++] = bytes[at];
  }
  return written;
}

/** Whether a record of one field is only blanks, or the Ctrl-Z that ends a DOS file. */
export function isBlank(bytes: Uint8Array, start: number, { bounds, end }: Split): boolean {
  return bounds.length === 2 && bytes.subarray(start, end).every((byte) => byte <= SPACE);
}
