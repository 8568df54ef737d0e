// Most longs and decimals are small enough for a double to hold exactly, and plain arithmetic then serves.

const WORD = 2 ** 32;

/** Whether the decimal whose four words start at `at` lies within ±2^52. */
export function isSmallDecimal(words: Int32Array, at: number): boolean {
  const sign = words[at + 3];
  return words[at + 1] >> 20 === sign && words[at + 2] === sign && sign === sign >> 31;
}

/** The double nearest to the long whose two words start at `at`. */
export function numberOfWords(words: Int32Array, at: number): number {
  return words[at + 1] * WORD + (words[at] >>> 0);
}

/** Stores a whole number within ±2^63 as two words. */
export function putLongWords(words: Int32Array, at: number, value: number): void {
  words[at] = value;
  words[at + 1] = Math.floor(value / WORD);
}

/** Stores the least or the greatest long. */
export function putClampedLong(words: Int32Array, at: number, isNegative: boolean): void {
  words[at] = isNegative ? 0 : -1;
  words[at + 1] = isNegative ? 1 << 31 : ~(1 << 31);
}

/** Stores a whole number within ±2^63 as four words. */
export function putDecimalWords(words: Int32Array, at: number, value: number): void {
  const high = Math.floor(value / WORD) | 0;
  words[at] = value;
  words[at + 1] = high;
  words[at + 2] = high >> 31;
  words[at + 3] = high >> 31;
}
