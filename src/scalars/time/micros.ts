// A count of microseconds is 64 bits, held as two 32-bit words. Here it is split into whole seconds, which a double
// holds exactly, and the microseconds past them, so that no loop needs a BigInt.

export const MICROS_PER_SECOND = 1_000_000;

const WORD = 2 ** 32;
const [FIRST_SECOND, FIRST_MICROS] = [-9_223_372_036_855, 224_192];
const [LAST_SECOND, LAST_MICROS] = [9_223_372_036_854, 775_807];

/** The microseconds past `seconds`. The difference is small, so the low word alone decides it. */
export function microsPast(low: number, seconds: number): number {
  return (low - Math.imul(seconds | 0, MICROS_PER_SECOND)) | 0;
}

/** Whole seconds, rounded down. */
export function secondsOf(low: number, high: number): number {
  const estimate = Math.floor((high * WORD + (low >>> 0)) / MICROS_PER_SECOND);
  const rest = microsPast(low, estimate);
  return rest < 0 ? estimate - 1 : rest >= MICROS_PER_SECOND ? estimate + 1 : estimate;
}

/** Whether 64 bits hold `seconds` and the `micros`, from 0 to 999,999, past them. */
export function fitsMicros(seconds: number, micros: number): boolean {
  if (seconds > FIRST_SECOND && seconds < LAST_SECOND) return true;
  return seconds === FIRST_SECOND ? micros >= FIRST_MICROS : seconds === LAST_SECOND && micros <= LAST_MICROS;
}

/** Writes the two words of a row. A count that does not fit wraps, as a Java long does. */
export function storeMicros(words: Int32Array, row: number, seconds: number, micros: number): void {
  const low = (Math.imul(seconds | 0, MICROS_PER_SECOND) + micros) | 0;
  words[2 * row] = low;
  // The product may be off by a few thousand, which is nothing beside a word.
  words[2 * row + 1] = Math.floor((seconds * MICROS_PER_SECOND - (low >>> 0)) / WORD + 0.5);
}
