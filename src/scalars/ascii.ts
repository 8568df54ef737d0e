export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const DOUBLE_QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const BACKSLASH = 0x5c;
const DELETE = 0x7f;

/** Setting this bit turns an ASCII letter to lower case. */
export const LOWER_CASE = 0x20;

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 <= 9;
}

/** Past the plus or minus sign at `start`, if there is one. */
export function afterSign(bytes: Uint8Array, start: number, end: number): number {
  return start < end && (bytes[start] === MINUS || bytes[start] === PLUS) ? start + 1 : start;
}

/** Whether a range of bytes spells `word`, which holds lower-case letters only, in any case. */
export function spellsWord(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  if (end - start !== word.length) return false;
  for (let at = start; at < end; at++) if ((bytes[at] | LOWER_CASE) !== word.charCodeAt(at - start)) return false;
  return true;
}

// Spark ignores spaces and control characters around a value. Around integers and booleans it ignores DELETE too;
// around decimals and floats, which it leaves to Java, it does not.

export function trimmedStart(bytes: Uint8Array, start: number, end: number, alsoDelete: boolean): number {
  let at = start;
  while (at < end && (bytes[at] <= SPACE || (alsoDelete && bytes[at] === DELETE))) at++;
  return at;
}

export function trimmedEnd(bytes: Uint8Array, start: number, end: number, alsoDelete: boolean): number {
  let at = end;
  while (at > start && (bytes[at - 1] <= SPACE || (alsoDelete && bytes[at - 1] === DELETE))) at--;
  return at;
}
