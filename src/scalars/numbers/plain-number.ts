// The fast path for reading numbers: everyday text such as `-1234.50`, eight digits at a time.

import { viewOf } from '../bytes.js';

// V8 folds a module's own constants into compiled code, but loads and checks imported ones at each use.
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const FARTHEST = 24;

/** How far before a text's end the readers here may look. Text that ends sooner in its buffer takes the slow path. */
export const LOOK_BEHIND = FARTHEST;

/** At `FARTHEST + count`, the mask that keeps the last `count` of a word's four bytes. */
const MASKS = /* @__PURE__ */ Int32Array.from({ length: 2 * FARTHEST + 1 }, (_, index) => {
  const count = index - FARTHEST;
  return count <= 0 ? 0 : -1 << (32 - 8 * Math.min(count, 4));
});
const POWERS = /* @__PURE__ */ Int32Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8);

/**
 * The value of the `count` digits that end at `end`, or of the last eight of them, or 0 if the count is not positive.
 * Negative if any of those is no digit. It does not branch on the count, which a processor cannot predict.
 */
export function eightDigits(view: DataView, end: number, count: number): number {
  const first = (view.getInt32(end - 8, true) ^ 0x30303030) & MASKS[count + FARTHEST - 4];
  const last = (view.getInt32(end - 4, true) ^ 0x30303030) & MASKS[count + FARTHEST];
  if (((first + 0x76767676) | first | (last + 0x76767676) | last) & 0x80808080) return -1;
  // Each multiplication joins neighbours: digits into pairs, then pairs into fours.
  const upper = Math.imul((Math.imul(first, 2561) >>> 8) & 0xff00ff, 6553601) >>> 16;
  return upper * 10_000 + (Math.imul((Math.imul(last, 2561) >>> 8) & 0xff00ff, 6553601) >>> 16);
}

/** Reads the texts in one buffer that hold only a minus sign, up to 15 digits, a point and more digits: 22 in all. */
export class PlainNumber {
  /** 1 or -1. */
  sign = 1;
  /** All the digits as one number, which is exact below 2^53. */
  units = 0.5;
  /** The same number modulo 2^32. */
  lowWord = 0;
  /** Digits after the point. */
  scale = 0;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  read(start: number, end: number): boolean {
    if (start === end || start < 8 || end - start > 23) return false;
    const { bytes } = this;
    const minus = +(bytes[start] === MINUS);
    const first = start + minus;
    let lowWord = 0;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) break;
      lowWord = (Math.imul(lowWord, 10) + digit) | 0;
    }
    const whole = at - first;
    if (whole === 0 || whole > 15) return false;
    let units = whole <= 9 ? lowWord : this.longWhole(at, whole);
    if (at < end && bytes[at++] !== POINT) return false;
    this.scale = end - at;
    while (at < end) {
      const count = Math.min(8, end - at);
      at += count;
      const chunk = eightDigits(this.view, at, count);
      if (chunk < 0) return false;
      units = units * POWERS[count] + chunk;
      lowWord = (Math.imul(lowWord, POWERS[count]) + chunk) | 0;
    }
    this.sign = 1 - 2 * minus;
    this.units = units;
    this.lowWord = lowWord;
    return true;
  }

  private longWhole(end: number, count: number): number {
    return eightDigits(this.view, end - 8, count - 8) * 1e8 + eightDigits(this.view, end, 8);
  }
}
