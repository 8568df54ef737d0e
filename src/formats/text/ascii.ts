import { firstInvalidUtf8 } from '../../scalars/utf8.js';

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Passes over ASCII sixteen bytes a step. A function of its own, or V8 compiles it before the tail loop has ever run. */
function skipAsciiWords(view: DataView, start: number, last: number): number {
  let at = start;
  for (; at <= last; at += 16) {
    const front = view.getInt32(at, true) | view.getInt32(at + 4, true);
    if (((front | view.getInt32(at + 8, true) | view.getInt32(at + 12, true)) & 0x80808080) !== 0) break;
  }
  return at;
}

/** Where the first byte above 127 lies from `start` on, or the length. */
export function skipAscii(bytes: Uint8Array, view: DataView, start: number): number {
  let at = skipAsciiWords(view, start, bytes.length - 16);
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at;
}

/** Where the first sequence that is not UTF-8 starts from `start` on, or the length. Quick on text that is mostly ASCII. */
export function skipUtf8(bytes: Uint8Array, start = 0): number {
  const view = viewOf(bytes);
  for (let at = skipAscii(bytes, view, start); at < bytes.length; ) {
    let end = Math.min(at + 16, bytes.length);
    while (end < bytes.length && bytes[end] >= 0x80) end++;
    const invalid = firstInvalidUtf8(bytes, at, end);
    if (invalid >= 0) return invalid;
    at = skipAscii(bytes, view, end);
  }
  return bytes.length;
}
