// Text to a float or a double, in every form that Spark takes.

import { afterSign, isDigit, LOWER_CASE, MINUS, POINT, spellsWord, trimmedEnd, trimmedStart, ZERO } from '../ascii.js';
import { decodeUtf8 } from '../utf8.js';
import { type FloatingKind, roundBinary } from './binary-float.js';
import type { Digits } from './digits.js';
import { nearestFloating } from './nearest-floating.js';
import { scanNumber } from './scan-number.js';

const [LETTER_D, LETTER_F, LETTER_X] = [0x64, 0x66, 0x78];
const HEXADECIMAL = /^([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i;
/** More bits than a double has, with room to round. */
const MOST_HEX_DIGITS = 20;

/** Java's hexadecimal form after its `0x`, such as `1.8p1`. Leaves it in `digits` if it is a whole number. */
function readHexadecimal(text: string, kind: FloatingKind, digits: Digits): number | undefined {
  const [, whole = '', fraction = '', power] = HEXADECIMAL.exec(text) ?? [];
  if (whole + fraction === '') return undefined;
  const all = (whole + fraction).replace(/^0+/, '');
  const kept = all.slice(0, MOST_HEX_DIGITS) + (/[^0]/.test(all.slice(MOST_HEX_DIGITS)) ? '1' : '0');
  const exponent = Math.max(-2000, Math.min(2000, Number(power) + 4 * (all.length - kept.length - fraction.length)));
  const significand = BigInt(`0x${kept}`);
  const units = significand << BigInt(exponent);
  const isWhole = units > 0n && units >> BigInt(exponent) === significand;
  digits.setText(isWhole ? String(units) : '', String(units).length);
  if (significand === 0n) return 0;
  const rounded = roundBinary({ significand, exponent }, kind);
  // In two steps, since the power of two alone may be out of range.
  const size = Number(rounded.significand) * 2 ** (rounded.exponent >> 1) * 2 ** Math.ceil(rounded.exponent / 2);
  return kind === 'float' ? Math.fround(size) : size;
}

function readWord(bytes: Uint8Array, start: number, end: number, signed: boolean): number | undefined {
  if (spellsWord(bytes, start, end, 'inf') || spellsWord(bytes, start, end, 'infinity')) return Infinity;
  // Java takes a sign before NaN, and Spark takes any case, but neither takes both.
  const isNotANumber = spellsWord(bytes, start, end, 'nan') && (!signed || decodeUtf8(bytes, start, end) === 'NaN');
  return isNotANumber ? Number.NaN : undefined;
}

/** The value of a text, or undefined if it has none. The number as written is left in `digits`; a word leaves zero. */
export function readFloating(
  bytes: Uint8Array,
  from: number,
  to: number,
  kind: FloatingKind,
  digits: Digits,
): number | undefined {
  const start = trimmedStart(bytes, from, to, false);
  const end = trimmedEnd(bytes, start, to, false);
  const first = afterSign(bytes, start, end);
  if (first === end) return undefined;
  const suffix = bytes[end - 1] | LOWER_CASE;
  const last = suffix === LETTER_D || suffix === LETTER_F ? end - 1 : end;
  let size: number | undefined;
  if (!isDigit(bytes[first]) && bytes[first] !== POINT) {
    digits.settle(0, 0);
    size = readWord(bytes, first, end, first > start);
  } else if (last - first > 2 && bytes[first] === ZERO && (bytes[first + 1] | LOWER_CASE) === LETTER_X)
    size = readHexadecimal(decodeUtf8(bytes, first + 2, last), kind, digits);
  else if (!Number.isNaN(scanNumber(bytes, first, last, digits))) size = nearestFloating(digits, kind);
  return size !== undefined && bytes[start] === MINUS ? -size : size;
}
