// A spreadsheet runs a cell that starts with one of a few characters, unless an apostrophe comes first.

import { ZERO } from '../../scalars/ascii.js';

/** Text that is guarded already matches too, so that a guard can always be told from the user's own apostrophe. */
const FORMULA = /^'*(?:[\t\r\n]|\s*[-=+@－＝＋＠])/;

const EQUALS = 0x3d;
const AT_SIGN = 0x40;

/** Text that no spreadsheet takes for a formula. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** The inverse of `guardFormula`. */
export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** False for a first byte that rules a formula out, which spares most cells the full test. */
export function mayStartFormula(byte: number): boolean {
  return byte < ZERO || byte === EQUALS || byte === AT_SIGN || byte >= 0x80;
}
