import type { ByteSink } from './byte-sink.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PAD = 0x3d;

/** Appends a range of bytes as padded base64, on one line. */
export function writeBase64(sink: ByteSink, bytes: Uint8Array, start: number, end: number): void {
  const out = sink.reserve(4 * Math.ceil((end - start) / 3));
  let to = sink.length;
  for (let at = start; at < end; at += 3) {
    const count = end - at;
    const group = (bytes[at] << 16) | (count > 1 ? bytes[at + 1] << 8 : 0) | (count > 2 ? bytes[at + 2] : 0);
    out[to++] = ALPHABET.charCodeAt(group >> 18);
    out[to++] = ALPHABET.charCodeAt((group >> 12) & 63);
    out[to++] = count > 1 ? ALPHABET.charCodeAt((group >> 6) & 63) : PAD;
    out[to++] = count > 2 ? ALPHABET.charCodeAt(group & 63) : PAD;
  }
  sink.length = to;
}

function sextetOf(byte: number): number {
  if (byte >= 0x61) return byte <= 0x7a ? byte - 0x61 + 26 : -1;
  if (byte >= 0x41) return byte <= 0x5a ? byte - 0x41 : -1;
  if (byte >= 0x30) return byte <= 0x39 ? byte - 0x30 + 52 : -1;
  return byte === 0x2b ? 62 : byte === 0x2f ? 63 : -1;
}

/** Appends the bytes that padded base64 stands for, on any number of lines. Other text appends nothing and gives false. */
export function readBase64(text: Uint8Array, start: number, end: number, sink: ByteSink): boolean {
  const out = sink.reserve(end - start);
  let to = sink.length;
  let group = 0;
  let bits = 0;
  let pads = 0;
  for (let at = start; at < end; at++) {
    const sextet = sextetOf(text[at]);
    if (sextet >= 0 && pads === 0) {
      group = (group << 6) | sextet;
      bits += 6;
      if (bits < 8) continue;
      bits -= 8;
      out[to++] = group >> bits;
    } else if (text[at] === PAD) pads++;
    else if (text[at] !== 0x0a && text[at] !== 0x0d) return false;
  }
  // Each pad stands for two bits that are left over.
  if (pads > 2 || bits !== 2 * pads) return false;
  sink.length = to;
  return true;
}
