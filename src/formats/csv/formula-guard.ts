// A spreadsheet runs a cell that starts with one of a few characters, unless an apostrophe comes first.

/** Text that is guarded already matches too, so that a guard can always be told from the user's own apostrophe. */
const FORMULA = /^'*(?:[\t\r\n]|\s*[-=+@－＝＋＠])/;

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
  return byte < 0x30 || byte === 0x3d || byte === 0x40 || byte >= 0x80;
}
