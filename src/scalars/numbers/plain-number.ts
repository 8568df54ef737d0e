// The fast path for reading numbers: everyday text such as `-1234.50`, eight digits at a time.

import { viewOf } from '../bytes.js';
import { eightDigits } from '../digit-words.js';

// V8 folds a module's own constants into compiled code, but loads and checks imported ones at each use.
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const POWERS = /* @__PURE__ */ Int32Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8);

/** Reads the texts in one buffer that hold only a minus sign, up to 15 digits, a point and more digits: 22 in all. */
export class PlainNumber {
  /** 1 or -1. */
  sign = 1;
  /** All the digits as one number, which is exact below 2^53. Starting as a fraction keeps the field a double. */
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
      const digit = (bytes[at] - ZERO) | 0;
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
