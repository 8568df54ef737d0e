// The fast path for reading numbers: a minus sign, up to 15 digits, a point and more digits, 22 in all.
// Rows are read a block at a time, apart from the loop that uses them: V8 inlines only so much into one function, and
// allocates for each double that crosses a call.

import { eightDigits, fourDigits } from '../digit-words.js';

// V8 folds a module's own constants into compiled code, but loads and checks imported ones at each use.
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const POWERS = /* @__PURE__ */ Int32Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8);

export const BLOCK_ROWS = 1024;

const units = /* @__PURE__ */ new Float64Array(BLOCK_ROWS);
const lowWords = /* @__PURE__ */ new Int32Array(BLOCK_ROWS);
const scales = /* @__PURE__ */ new Int32Array(BLOCK_ROWS);

/** The numbers of one block. The next block takes their place. */
export interface PlainNumbers {
  /** All the digits as one signed number, which is exact within ±2^53. */
  readonly units: Float64Array;
  /** The same number modulo 2^32. */
  readonly lowWords: Int32Array;
  /** Digits after the point, or -1 for a text that is not plain. */
  readonly scales: Int32Array;
}

const block: PlainNumbers = { units, lowWords, scales };

/** Reads one text into a slot of the block, and returns its scale or -1. */
function readPlain(bytes: Uint8Array, view: DataView, start: number, end: number, slot: number): number {
  if (start === end || start < 8 || end - start > 23) return -1;
  const minus = +(bytes[start] === MINUS);
  const first = (start + minus) | 0;
  let lowWord = 0;
  let at = first;
  for (; at < end; at++) {
    const digit = (bytes[at] - ZERO) | 0;
    if (digit >>> 0 > 9) break;
    lowWord = (Math.imul(lowWord, 10) + digit) | 0;
  }
  const whole = (at - first) | 0;
  if (whole === 0 || whole > 15) return -1;
  let size = whole <= 9 ? lowWord : longWhole(view, at, whole);
  if (at < end && bytes[at++] !== POINT) return -1;
  const scale = (end - at) | 0;
  while (at < end) {
    const count = end - at < 8 ? (end - at) | 0 : 8;
    at = (at + count) | 0;
    const chunk = count <= 4 ? fourDigits(view, at, count) : eightDigits(view, at, count);
    if (chunk < 0) return -1;
    size = size * POWERS[count] + chunk;
    lowWord = (Math.imul(lowWord, POWERS[count]) + chunk) | 0;
  }
  units[slot] = size * (1 - 2 * minus);
  lowWords[slot] = (lowWord ^ -minus) + minus;
  return scale;
}

function longWhole(view: DataView, end: number, count: number): number {
  return eightDigits(view, end - 8, count - 8) * 1e8 + eightDigits(view, end, 8);
}

/** Reads the `count` rows from `first` on, which are `BLOCK_ROWS` at most. */
export function readPlainNumbers(
  bytes: Uint8Array,
  view: DataView,
  offsets: Int32Array,
  first: number,
  count: number,
): PlainNumbers {
  for (let slot = 0; slot < count; slot++)
    scales[slot] = readPlain(bytes, view, offsets[first + slot], offsets[first + slot + 1], slot);
  return block;
}
