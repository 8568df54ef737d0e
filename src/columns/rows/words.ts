import type { Misfit } from './misfit.js';

/** Verifies a value that is not null and writes it at a position of a column, or says why it does not suit. */
export type Store = (value: unknown, index: number) => Misfit | undefined;

/** Writes a safe integer as two words, the low one first, with no bigint on the way. */
export function writeLong(words: Int32Array, at: number, value: number): undefined {
  words[at] = value;
  words[at + 1] = Math.floor(value / 2 ** 32);
  return undefined;
}
