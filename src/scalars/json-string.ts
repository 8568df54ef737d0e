import type { ByteSink } from './byte-sink.js';
import { decodeUtf8, firstInvalidUtf8 } from './utf8.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const LETTER_A = 0x61;
const LETTER_U = 0x75;

/** As `writeJsonString`, with the capitals that Spark's escapes have: `\u001F`. */
export function writeSparkJsonString(sink: ByteSink, bytes: Uint8Array, start: number, end: number): void {
  const from = sink.length;
  writeJsonString(sink, bytes, start, end);
  // Without such an escape, the text has grown by its quotes and little else.
  if (sink.length - from < end - start + 7) return;
  const out = sink.bytes;
  for (let at = from; at < sink.length; at++)
    if (out[at] === BACKSLASH && out[++at] === LETTER_U && out[at + 4] >= LETTER_A) out[at + 4] -= 0x20;
}

/** Appends a range of bytes as a JSON string, escaping only what must be. Bytes that are not UTF-8 become U+FFFD. */
export function writeJsonString(sink: ByteSink, bytes: Uint8Array, start: number, end: number): void {
  const out = sink.reserve(2 * (end - start) + 2);
  let to = sink.length;
  let seen = 0;
  let at = start;
  out[to++] = QUOTE;
  for (; at < end && bytes[at] >= 0x20; at++) {
    const byte = bytes[at];
    if (byte === QUOTE || byte === BACKSLASH) out[to++] = BACKSLASH;
    out[to++] = byte;
    seen |= byte;
  }
  out[to++] = QUOTE;
  if (at === end && (seen < 0x80 || firstInvalidUtf8(bytes, start, end) < 0)) sink.length = to;
  else sink.text(JSON.stringify(decodeUtf8(bytes, start, end)));
}
