import { CR, LF } from '../text/ascii.js';

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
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

/** Whether any of four bytes is a quote, a backslash or a control character. */
export function interruptsString(word: number): boolean {
  // Flipping one bit puts the quote just above the control characters, so one subtraction finds them all.
  const lows = ((word ^ 0x02020202) - 0x21212121) | 0;
  const backslashes = ((word ^ 0x5c5c5c5c) - 0x01010101) | 0;
  return ((lows | backslashes) & ~word & 0x80808080) !== 0;
}
