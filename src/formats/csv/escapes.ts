// What stands between a field's bytes and its text: escapes, and the formula that keeps a spreadsheet from a code.

import { DOUBLE_QUOTE } from '../../scalars/ascii.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { type Dialect, isDump } from './layout.js';

const EQUALS = 0x3d;

/** What each byte stands for after the escape of a dump. Any but these stands for itself. */
const DUMP_ESCAPES = Uint8Array.from({ length: 256 }, (_, byte) => {
  const nth = '0bfnrtvZ'.indexOf(String.fromCharCode(byte));
  return nth < 0 ? byte : '\0\b\f\n\r\t\v\x1a'.charCodeAt(nth);
});

/** Copies a field without its escapes to `out` at `to`, and returns where it ends there. */
export function copyUnescaped(
  bytes: Uint8Array,
  start: number,
  end: number,
  dialect: Dialect,
  out: Uint8Array,
  to: number,
): number {
  const { quote, escape: mark } = dialect;
  let written = to;
  if (isDump(dialect)) {
    for (let at = start; at < end; at++)
      out[written++] = bytes[at] === mark && at + 1 < end ? DUMP_ESCAPES[bytes[++at]] : bytes[at];
    return written;
  }
  for (let at = start; at < end; at++) {
    if (bytes[at] === mark && (bytes[at + 1] === quote || bytes[at + 1] === mark)) at++;
    out[written++] = bytes[at];
  }
  return written;
}

/** The text of a field whose bounds are as in `Split`. An empty field gives empty text. */
export function fieldText(bytes: Uint8Array, start: number, end: number, dialect: Dialect): string {
  if (start === end) return '';
  if (end >= 0) return decodeUtf8(bytes, start, end);
  const out = new Uint8Array(~end - start);
  return decodeUtf8(out, 0, copyUnescaped(bytes, start, ~end, dialect, out, 0));
}

/** Narrows each field such as `="007"` to the text inside. The first `count` of `bounds` are as in `Split`. */
export function unwrapFormulas(bytes: Uint8Array, bounds: Int32Array, count: number, dialect: Dialect): void {
  for (let slot = 0; slot < count; slot += 2) {
    const start = bounds[slot];
    if (start < 0 || bytes[start] !== EQUALS) continue;
    const hasEscapes = bounds[slot + 1] < 0;
    const end = hasEscapes ? ~bounds[slot + 1] : bounds[slot + 1];
    // Inside a quoted field, each of the formula's own quotes has an escape before it.
    const quoteLength = hasEscapes && bytes[start + 1] === dialect.escape ? 2 : 1;
    const [first, last] = [start + 1 + quoteLength, end - quoteLength];
    const isWrapped = first <= last && bytes[first - 1] === DOUBLE_QUOTE && bytes[end - 1] === DOUBLE_QUOTE;
    if (!isWrapped || bytes.subarray(first, last).includes(DOUBLE_QUOTE)) continue;
    bounds[slot] = first;
    bounds[slot + 1] = hasEscapes && first < last ? ~last : last;
  }
}
