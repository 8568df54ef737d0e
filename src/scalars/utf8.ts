import { viewOf } from './bytes.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** The text in a range of bytes. A byte order mark is a character like any other. */
export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  // The decoder's call costs more than a short loop.
  if (end - start <= 12) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

/** Where the first sequence that is not UTF-8 starts in a range, or -1. */
export function firstInvalidUtf8(bytes: Uint8Array, start = 0, end = bytes.length): number {
  for (let at = start; at < end; ) {
    const lead = bytes[at];
    if (lead < 0x80) {
      at++;
      continue;
    }
    const size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || at + size > end) return at;
    // The second byte's range shuts out overlong forms, surrogates, and anything past U+10FFFF.
    const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (bytes[at + 1] < least || bytes[at + 1] > most) return at;
    for (let next = at + 2; next < at + size; next++) if ((bytes[next] & 0xc0) !== 0x80) return at;
    at += size;
  }
  return -1;
}

/** Characters as Spark's `length` counts them: code points. */
export function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if ((bytes[at] & 0xc0) !== 0x80) count++;
  return count;
}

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

/** Whether a string has half of a surrogate pair, for which UTF-8 has no bytes. */
export const hasLoneSurrogate = (text: string): boolean => /\p{Surrogate}/u.test(text);
