const LONGEST_QUOTED = 80;
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029\ufeff]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Text with every character that could steer a terminal written as an escape. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (char) => SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Text cut to a length that suits a message. */
export function shorten(text: string): string {
  return text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** A user's text as it stands in a message: quoted, short and printable. */
export function quote(text: string): string {
  return `"${printable(shorten(text).replace(/["\\]/g, '\\$&'))}"`;
}
