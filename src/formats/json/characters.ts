import { BACKSLASH, CR, DOUBLE_QUOTE, isDigit, LF, SPACE } from '../../scalars/ascii.js';

export const OPEN_BRACKET = 0x5b;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

export const isOpener = (byte: number): boolean => byte === OPEN_BRACE || byte === OPEN_BRACKET;
export const isCloser = (byte: number): boolean => byte === CLOSE_BRACE || byte === CLOSE_BRACKET;
export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/** Line ends in a range, with CRLF as one. */
export function countLines(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) count++;
  return count;
}

// The searches below test four bytes at once, each leaving its answer in its top bit. A borrow or a carry can spoil
// only the bytes after a true find, and just the first find is used.

const TOP_BITS = 0x80808080 | 0;
const firstFound = (found: number): number => (31 - Math.clz32(found & (~found + 1))) >> 3;

/** Where the first quote, backslash or control character lies from `start` on, or the length. */
export function skipPlainText(bytes: Uint8Array, view: DataView, start: number): number {
  let at = start;
  for (const last = bytes.length - 4; at <= last; at += 4) {
    const word = view.getInt32(at, true);
    // Flipping one bit puts the quote just above the control characters, so one subtraction finds them all.
    const found = (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & TOP_BITS;
    if (found !== 0) return at + firstFound(found);
  }
  while (at < bytes.length && bytes[at] >= SPACE && bytes[at] !== DOUBLE_QUOTE && bytes[at] !== BACKSLASH) at++;
  return at;
}

/** Where the first byte that is no digit lies from `start` on, or the length. */
export function skipDigits(bytes: Uint8Array, view: DataView, start: number): number {
  let at = start;
  for (const last = bytes.length - 4; at <= last; at += 4) {
    const values = view.getInt32(at, true) ^ 0x30303030;
    const found = ((values + 0x76767676) | values) & TOP_BITS;
    if (found !== 0) return at + firstFound(found);
  }
  while (at < bytes.length && isDigit(bytes[at])) at++;
  return at;
}
