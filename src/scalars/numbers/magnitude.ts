import type { Digits } from './digits.js';
import { addToSum, startSum, storeSum, wordsOfPowers } from './power-sum.js';
import { putEightDigits, putLeadingDigits } from './write-integer.js';

const WORD = 2 ** 32;
/** Decimal digits handled in one pass: a word times 10^6, plus a carry, is exact in a double. */
const STEP = 6;
const FACTORS = /* @__PURE__ */ Float64Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6);
const ZERO = 0x30;

/** What was dropped in scaling down. */
export const Dropped = { Nothing: 0, UnderHalf: 1, HalfOrMore: 2 } as const;
export type Dropped = (typeof Dropped)[keyof typeof Dropped];

/**
 * A whole number of up to 128 bits and its sign, for arithmetic on decimals and longs without a BigInt a value.
 * One instance is loaded again for each value.
 */
export class Magnitude {
  negative = false;
  /** Lowest first. */
  readonly words = new Uint32Array(4);
  private readonly powers = wordsOfPowers();
  private readonly chunks = new Int32Array(5);

  /** Loads the four words that start at `at`. */
  loadDecimal(source: Int32Array, at: number): void {
    this.load(source[at], source[at + 1], source[at + 2], source[at + 3]);
  }

  loadLong(low: number, high: number): void {
    this.load(low, high, high >> 31, high >> 31);
  }

  /** Loads `digits` × 10^scale, cut to a whole number, which must have at most 38 digits. */
  loadDigits(digits: Digits, scale: number): Dropped {
    const { bytes, count } = digits;
    const wanted = count === 0 ? 0 : digits.point + scale;
    const taken = Math.min(wanted, count);
    startSum();
    for (let at = 0; at < taken; ) {
      let chunk = 0;
      for (const end = Math.min(at + 5, taken); at < end; at++) chunk = chunk * 10 + (bytes[at] - ZERO);
      addToSum(chunk, wanted - at);
    }
    storeSum(this.words);
    this.negative = digits.negative;
    if (wanted >= count) return Dropped.Nothing;
    return wanted >= 0 && bytes[wanted] - ZERO >= 5 ? Dropped.HalfOrMore : Dropped.UnderHalf;
  }

  copy(): Magnitude {
    const copy = new Magnitude();
    copy.words.set(this.words);
    copy.negative = this.negative;
    return copy;
  }

  storeDecimal(target: Int32Array, at: number): void {
    this.store(target, at, 4);
  }

  /** Stores the lowest 64 bits, so a value that does not fit wraps. */
  storeLong(target: Int32Array, at: number): void {
    this.store(target, at, 2);
  }

  /** Stores the lowest `count` words. */
  store(target: Int32Array, at: number, count: number): void {
    const sign = this.negative ? -1 : 0;
    let carry = sign;
    for (let word = 0; word < count; word++) {
      target[at + word] = (this.words[word] ^ sign) - carry;
      if (this.words[word] !== 0) carry = 0;
    }
  }

  /** Moves the number, divided by 10^scale, into `digits`. It leaves zero behind. */
  drainInto(digits: Digits, scale: number): void {
    const { chunks } = this;
    let used = 0;
    do chunks[used++] = this.shiftOut(4) + 10_000 * this.shiftOut(4);
    while (!this.isZero());
    let count = putLeadingDigits(digits.view, 0, chunks[--used]);
    while (used > 0) count = putEightDigits(digits.view, count, chunks[--used]);
    digits.negative = this.negative;
    digits.settle(count, count - scale);
  }

  isZero(): boolean {
    const { words } = this;
    return (words[0] | words[1] | words[2] | words[3]) === 0;
  }

  /** Whether the number has at most `count` digits, for a count up to 38. Zero has none. */
  hasAtMost(count: number): boolean {
    if (count <= 0) return this.isZero();
    const { words, powers } = this;
    for (let word = 3; word >= 0; word--)
      if (words[word] !== powers[4 * count + word]) return words[word] < powers[4 * count + word];
    return false;
  }

  /** How many digits the number has, up to 38. */
  countDigits(): number {
    const { words } = this;
    let top = 3;
    while (top > 0 && words[top] === 0) top--;
    // 1233 / 2^12 is log10(2), nearly enough.
    const atLeast = ((32 * top + 32 - Math.clz32(words[top])) * 1233) >> 12;
    return atLeast + +!this.hasAtMost(atLeast);
  }

  /** Whether the signed number fits an integer of 8, 16, 32 or 64 bits. */
  fitsBits(bits: number): boolean {
    const { words } = this;
    if ((words[2] | words[3]) !== 0) return false;
    if (bits === 64) return words[1] < 2 ** 31 || (this.negative && words[1] === 2 ** 31 && words[0] === 0);
    const limit = (1 << (bits - 1)) >>> 0;
    return words[1] === 0 && (words[0] < limit || (this.negative && words[0] === limit));
  }

  /** Multiplies by 10^count. The product must fit. */
  scaleUp(count: number): void {
    for (let left = count; left > 0; left -= STEP) this.shiftIn(0, Math.min(STEP, left));
  }

  /** Divides by 10^count, towards zero. */
  scaleDown(count: number): Dropped {
    let dropped: Dropped = Dropped.Nothing;
    for (let left = count; left > 0; left -= STEP) {
      const size = Math.min(STEP, left);
      const remainder = this.shiftOut(size);
      if (2 * remainder >= FACTORS[size]) dropped = Dropped.HalfOrMore;
      else if (remainder > 0 || dropped !== Dropped.Nothing) dropped = Dropped.UnderHalf;
    }
    return dropped;
  }

  /** Rounds half away from zero, given what was dropped. */
  round(dropped: Dropped): void {
    if (dropped === Dropped.HalfOrMore) this.shiftIn(1, 0);
  }

  private load(first: number, second: number, third: number, fourth: number): void {
    const { words } = this;
    // Negating flips every bit and adds one, which carries as far as the words are zero.
    const sign = fourth >> 31;
    words[0] = (first ^ sign) - sign;
    words[1] = (second ^ sign) - (first === 0 ? sign : 0);
    words[2] = (third ^ sign) - ((first | second) === 0 ? sign : 0);
    words[3] = (fourth ^ sign) - ((first | second | third) === 0 ? sign : 0);
    this.negative = sign !== 0;
  }

  /** Appends `size` digits that have the value `chunk`. */
  private shiftIn(chunk: number, size: number): void {
    const { words } = this;
    const factor = FACTORS[size];
    let carry = chunk;
    for (let word = 0; word < 4; word++) {
      const product = words[word] * factor + carry;
      words[word] = product;
      carry = (product / WORD) | 0;
    }
  }

  /** Removes the last `size` digits, and returns their value. */
  private shiftOut(size: number): number {
    const { words } = this;
    const divisor = FACTORS[size];
    let remainder = 0;
    for (let word = 3; word >= 0; word--) {
      const dividend = remainder * WORD + words[word];
      if (dividend === 0) continue;
      const quotient = Math.floor(dividend / divisor);
      words[word] = quotient;
      remainder = (dividend - quotient * divisor) | 0;
    }
    return remainder;
  }
}
