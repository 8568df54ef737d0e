// Unicode's White_Space characters, found in UTF-8 without decoding it.

/** The same characters, as a class that JavaScript's and Java's regular expressions both read. */
export const WHITE_SPACE_CLASS = '[\\t-\\r \\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000]';

const isAsciiSpace = (byte: number): boolean => byte === 0x20 || (byte - 0x09) >>> 0 <= 4;
const isTwoByteSpace = (data: Uint8Array, at: number): boolean =>
  data[at] === 0xc2 && (data[at + 1] === 0xa0 || data[at + 1] === 0x85);

function isThreeByteSpace(data: Uint8Array, at: number): boolean {
  if ((data[at] & 0xf0) !== 0xe0) return false;
  const code = ((data[at] & 0x0f) << 12) | ((data[at + 1] & 0x3f) << 6) | (data[at + 2] & 0x3f);
  if (code >= 0x2000 && code <= 0x200a) return true;
  return code === 0x1680 || code === 0x2028 || code === 0x2029 || code === 0x202f || code === 0x205f || code === 0x3000;
}

/** Past the white space with which a range starts. */
export function afterWhiteSpace(data: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end) {
    const byte = data[at];
    if (isAsciiSpace(byte)) at++;
    else if (byte < 0x80) break;
    else if (at + 2 <= end && isTwoByteSpace(data, at)) at += 2;
    else if (at + 3 <= end && isThreeByteSpace(data, at)) at += 3;
    else break;
  }
  return at;
}

/** Before the white space with which a range ends. */
export function beforeWhiteSpace(data: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start) {
    const byte = data[at - 1];
    if (isAsciiSpace(byte)) at--;
    else if (byte < 0x80) break;
    else if (at - 2 >= start && isTwoByteSpace(data, at - 2)) at -= 2;
    else if (at - 3 >= start && isThreeByteSpace(data, at - 3)) at -= 3;
    else break;
  }
  return at;
}
