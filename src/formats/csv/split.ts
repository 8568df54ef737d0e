// The rules of one record, written for clarity. scan.ts does the common records faster, and must agree.

import { LIMITS } from '../../errors/limits.js';
import { BACKSLASH, CR, LF, SPACE, TAB } from '../../scalars/ascii.js';
import { type Dialect, isAligned, isDump } from './layout.js';

/** Both bounds of an unquoted empty field. */
export const EMPTY = -1;
/** Lines that keep reopening a quote would otherwise be read again from each of them to the end of the block. */
const MOST_SURPLUS_FIELDS = 64;
/** A line of nothing but delimiters must not take many times its size in memory. */
const MOST_BOUNDS = 2 * (LIMITS.columns + MOST_SURPLUS_FIELDS + 1);

const [NULL_LETTER, BYTE_ORDER_MARK] = [0x4e, Uint8Array.of(0xef, 0xbb, 0xbf)];

export type QuoteError = 'unclosed' | 'stray' | 'joining';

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

export function holdsAt(bytes: Uint8Array, at: number, text: Uint8Array): boolean {
  for (let nth = 0; nth < text.length; nth++) if (bytes[at + nth] !== text[nth]) return false;
  return true;
}

const isDelimiterAt = (bytes: Uint8Array, at: number, { delimiter }: Dialect): boolean => holdsAt(bytes, at, delimiter);

/** Passes over the byte order mark that starts a line where two files were joined. */
export const afterMark = (bytes: Uint8Array, at: number): number => (holdsAt(bytes, at, BYTE_ORDER_MARK) ? at + 3 : at);

export const isCommentAt = (bytes: Uint8Array, at: number, { comment }: Dialect): boolean =>
  comment !== undefined && holdsAt(bytes, at, comment);

/** The next delimiter or line end, or the end of the bytes. */
function fieldEnd(bytes: Uint8Array, start: number, dialect: Dialect): number {
  const mark = isDump(dialect) ? dialect.escape : -1;
  let at = start;
  while (at < bytes.length && !isDelimiterAt(bytes, at, dialect) && lineEndAt(bytes, at, dialect) === 0)
    at += bytes[at] === mark ? 2 : 1;
  return Math.min(at, bytes.length);
}

function addUnquoted(bounds: number[], bytes: Uint8Array, start: number, end: number, dialect: Dialect): void {
  const hasEscapes = isDump(dialect) && count(bytes, start, end, dialect.escape) > 0;
  const isNull = hasEscapes && end === start + 2 && bytes[start + 1] === NULL_LETTER;
  if (end === start || isNull) bounds.push(EMPTY, EMPTY);
  else bounds.push(start, hasEscapes ? ~end : end);
}

/**
 * Whether a record's lines would each be a whole record if quotes were text, so that two stray quotes have likely joined
 * them. Prose can have that many commas by chance, but puts a space after them; tabs in a value are rare anyway.
 */
function joinsWholeLines(bytes: Uint8Array, start: number, end: number, dialect: Dialect, width: number): boolean {
  const isTabbed = dialect.delimiter[0] === TAB;
  const lineEnds = countLineEnds(bytes, start, end, dialect);
  if (width < 2 || lineEnds < (isTabbed && width > 2 ? 1 : 2)) return false;
  for (let at = start, fields = 1; ; ) {
    at = fieldEnd(bytes, at, dialect);
    if (at < end && isDelimiterAt(bytes, at, dialect)) {
      at += dialect.delimiter.length;
      if (!isTabbed && bytes[at] === SPACE) return false;
      fields++;
    } else if (fields !== width || at >= end) return fields === width;
    else [at, fields] = [at + lineEndAt(bytes, at, dialect), 1];
  }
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
  let hasQuotes = false;
  const whole = (end: number): Split | undefined =>
    hasQuotes &&
    dialect.doubtsQuotes &&
    bounds.length === 2 * width &&
    joinsWholeLines(bytes, start, end, dialect, width)
      ? broken('joining')
      : { bounds, end, next: end + lineEndAt(bytes, end, dialect) };
  for (let at = start; ; at += dialect.delimiter.length) {
    while (dialect.skipsSpaces && bytes[at] === SPACE) at++;
    if (isAligned(dialect) && bounds.length > 0 && (at === bytes.length || lineEndAt(bytes, at, dialect) > 0))
      return at === bytes.length && !isLast ? undefined : whole(at);
    const isQuoted = bytes[at] === dialect.quote;
    const close = isQuoted ? closingQuote(bytes, at + 1, dialect) : at;
    const end = fieldEnd(bytes, isQuoted ? Math.min(close + 1, bytes.length) : at, dialect);
    if (end === bytes.length && !isLast) return undefined;
    hasQuotes ||= isQuoted;
    if (!isQuoted) addUnquoted(bounds, bytes, at, end, dialect);
    else if (close === bytes.length) return broken('unclosed');
    else if (bounds.length > 2 * (width + MOST_SURPLUS_FIELDS) && countLineEnds(bytes, at, close, dialect) > 0)
      return broken('stray');
    else if (count(bytes, close + 1, end, SPACE) === end - close - 1) {
      bounds.push(at + 1, count(bytes, at + 1, close, dialect.escape) > 0 ? ~close : close);
    } else if (startsWithQuotation(bytes, at, close, dialect)) bounds.push(at, end);
    else return broken(countLineEnds(bytes, at, close, dialect) > 0 ? 'unclosed' : 'stray');
    if (bounds.length > MOST_BOUNDS) bounds.length = MOST_BOUNDS;
    at = end;
    if (!isDelimiterAt(bytes, at, dialect)) return whole(end);
  }
}

/** Whether a record of one field is only blanks, or the Ctrl-Z that ends a DOS file. */
export function isBlank(bytes: Uint8Array, start: number, { bounds, end }: Split): boolean {
  return bounds.length === 2 && bytes.subarray(start, end).every((byte) => byte <= SPACE);
}
