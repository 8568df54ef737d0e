import { BACKSLASH } from '../../scalars/ascii.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { ESCAPED_STRING, isString, kindOf, type Tape } from './tape.js';

const LETTER_U = 0x75;

/** The byte that each letter stands for after a backslash. Any other character stands for itself. */
const SHORT_ESCAPES = /* @__PURE__ */ Uint8Array.from(
  { length: 128 },
  (_, byte) => '\b\f\n\r\t'.codePointAt('bfnrt'.indexOf(String.fromCharCode(byte))) ?? byte,
);

/** A token's text as it is written, without a string's quotes. */
export function rawText({ bytes, cells }: Tape, token: number): string {
  return decodeUtf8(bytes, cells[token + 1], cells[token + 2]);
}

/** A token as JSON. */
export function jsonText(tape: Tape, token: number): string {
  return isString(kindOf(tape.cells, token)) ? `"${rawText(tape, token)}"` : rawText(tape, token);
}

/** A string's value, and any other token's text. */
export function textOf(tape: Tape, token: number): string {
  return kindOf(tape.cells, token) === ESCAPED_STRING ? JSON.parse(jsonText(tape, token)) : rawText(tape, token);
}

/** Four hexadecimal digits. A letter's low bits are nine short of its value, in either case. */
function codeUnitAt(bytes: Uint8Array, start: number): number {
  let unit = 0;
  for (let at = start; at < start + 4; at++) unit = (unit << 4) | ((bytes[at] & 0xf) + (bytes[at] > 0x39 ? 9 : 0));
  return unit;
}

function writeCodePoint(point: number, out: Uint8Array, start: number): number {
  if (point < 0x80) {
    out[start] = point;
    return start + 1;
  }
  const tail = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  out[start] = (0xff80 >> tail) | (point >> (6 * tail));
  for (let nth = 1; nth <= tail; nth++) out[start + nth] = 0x80 | ((point >> (6 * (tail - nth))) & 0x3f);
  return start + tail + 1;
}

/**
 * Writes an escaped string as UTF-8, which is never longer, and gives the position after it. Half of a surrogate pair
 * is written as U+FFFD, and then the position is inverted with `~`.
 */
export function unescapeInto({ bytes, cells }: Tape, token: number, out: Uint8Array, start: number): number {
  const end = cells[token + 2];
  let to = start;
  let isWhole = true;
  for (let at = cells[token + 1]; at < end; ) {
    if (bytes[at] !== BACKSLASH) out[to++] = bytes[at++];
    else if (bytes[at + 1] !== LETTER_U) {
      out[to++] = SHORT_ESCAPES[bytes[at + 1]];
      at += 2;
    } else {
      let point = codeUnitAt(bytes, at + 2);
      at += 6;
      const mayPair = (point & 0xfc00) === 0xd800 && bytes[at] === BACKSLASH && bytes[at + 1] === LETTER_U;
      const low = mayPair ? codeUnitAt(bytes, at + 2) : 0;
      if ((low & 0xfc00) === 0xdc00) {
        point = 0x10000 + ((point & 0x3ff) << 10) + (low & 0x3ff);
        at += 6;
      } else if ((point & 0xf800) === 0xd800) {
        point = 0xfffd;
        isWhole = false;
      }
      to = writeCodePoint(point, out, to);
    }
  }
  return isWhole ? to : ~to;
}
