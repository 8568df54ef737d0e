// JSON whose numbers keep their digits. A log holds 64-bit integers and wide decimals, which `JSON.parse` would round.

import type { Json } from '../../../types/model.js';

/** A number that a double would change stands as an object with this one key. */
const DIGITS = '\0digits';
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
const WRAPPED = /\{"\\u0000digits":"([-+.\deE]+)"\}/g;

export function exactNumber(digits: string | bigint): Json {
  return String(Number(digits)) === String(digits) ? Number(digits) : { [DIGITS]: String(digits) };
}

export function parseExact(text: string): Json {
  return JSON.parse(
    text.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : JSON.stringify(exactNumber(token)))),
  );
}

export function stringifyExact(value: unknown): string {
  return JSON.stringify(value).replace(WRAPPED, '$1');
}

/** The digits of a number as they were written, or undefined for any other value. */
export function digitsOf(value: unknown): string | undefined {
  return typeof value === 'number' ? String(value) : (value as Record<string, string> | null | undefined)?.[DIGITS];
}

export function longOf(value: unknown): bigint | undefined {
  const digits = digitsOf(value);
  return digits !== undefined && /^-?\d+$/.test(digits) ? BigInt(digits) : undefined;
}
