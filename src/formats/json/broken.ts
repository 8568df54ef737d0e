// Where a record that is not JSON ends, and what to say about it.

import type { ErrorCode } from '../../errors/codes.js';
import { LIMITS } from '../../errors/limits.js';
import { quote } from '../../errors/quote.js';
import { BACKSLASH, COMMA, DOUBLE_QUOTE } from '../../scalars/ascii.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { isCloser, isLineEnd, isOpener } from './characters.js';
import type { Need, Tokenizer } from './tokenizer.js';

export interface RecordError {
  readonly code: ErrorCode;
  readonly message: string;
}

export const MALFORMED = 'MALFORMED_RECORD_IN_PARSING';
const SHOWN_BYTES = 24;

const NEEDS: Readonly<Record<Exclude<Need, 'less depth'>, string>> = {
  value: 'a value is needed',
  key: 'a key in double quotes is needed',
  colon: 'a colon is needed',
  comma: 'a comma or a closing bracket is needed',
  quote: 'a string holds a control character, which must be escaped,',
  escape: 'a backslash must be doubled, or start an escape such as \\n or \\u00e9,',
  digit: 'a digit is needed',
  'line end': 'the line should end',
};

export function endOfLine(bytes: Uint8Array, start: number): number {
  let at = start;
  while (at < bytes.length && !isLineEnd(bytes[at])) at++;
  return at;
}

/** Where the brackets that open at `start` balance. Text outside brackets ends at a comma, a bracket or its line's end. */
export function endOfBrackets(bytes: Uint8Array, start: number): number {
  let depth = 0;
  let isInString = false;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (isInString && byte === BACKSLASH) at++;
    else if (byte === DOUBLE_QUOTE) isInString = !isInString;
    else if (isInString) continue;
    else if (depth === 0 && at > start && (byte === COMMA || isLineEnd(byte) || isOpener(byte))) return at;
    else if (isOpener(byte)) depth++;
    else if (isCloser(byte) && --depth <= 0) return at + 1;
  }
  return bytes.length;
}

/** Explains the tokenizer's failure in the record from `start` to `end`. */
export function syntaxError({ bytes, failedAt, need }: Tokenizer, start: number, end: number): RecordError {
  if (failedAt >= end)
    return { code: MALFORMED, message: 'The record ends before its JSON does. Close its quotes and brackets.' };
  if (need === 'less depth')
    return { code: 'LIMIT_EXCEEDED', message: `The record nests more than ${LIMITS.depth} levels deep. Flatten it.` };
  const before = decodeUtf8(bytes, Math.max(start, failedAt - SHOWN_BYTES), failedAt);
  const found = decodeUtf8(bytes, failedAt, Math.min(end, failedAt + SHOWN_BYTES));
  const shown = quote(found.replace(/\ufffd+$/, ''));
  if (/[:,[]\s*-?0$/.test(before) && /^\d/.test(found))
    return { code: MALFORMED, message: `A JSON number may not start with 0, as before ${shown}. Put it in quotes.` };
  const cure = found.startsWith("'") ? ' JSON puts text in double quotes.' : '';
  return { code: MALFORMED, message: `The record is not JSON: ${NEEDS[need]} at ${shown}.${cure}` };
}
