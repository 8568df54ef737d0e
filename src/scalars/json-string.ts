import type { ByteSink } from './byte-sink.js';
import { decodeUtf8 } from './utf8.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Appends a range of UTF-8 as a JSON string, escaping only what must be. */
export function writeJsonString(sink: ByteSink, bytes: Uint8Array, start: number, end: number): void {
  let out = sink.reserve(end - start + 2);
  let to = sink.length;
  out[to++] = QUOTE;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte >= 0x20 && byte !== QUOTE && byte !== BACKSLASH) {
      out[to++] = byte;
      continue;
    }
    sink.length = to;
    if (byte < 0x20) sink.text(JSON.stringify(decodeUtf8(bytes, at, at + 1)).slice(1, -1));
    else {
      sink.byte(BACKSLASH);
      sink.byte(byte);
    }
    out = sink.reserve(end - at);
    to = sink.length;
  }
  out[to] = QUOTE;
  sink.length = to + 1;
}
