import { type Column, isValid, widthOf } from '../../../columns/column.js';

const SAMPLE_ROWS = 2048;
/** A dictionary is worth the time that it takes when its values are used about this often, or more. */
const LEAST_USES = 5;

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193) + 1;
  return hash | 0;
}

/** Whether a scalar column repeats its values enough for a dictionary. Building one to no purpose is most of a writer's time. */
export function repeatsOften(column: Column): boolean {
  const { length, data, offsets } = column;
  const width = widthOf(column.type);
  const size = Math.min(length, SAMPLE_ROWS);
  const seen = new Set<number>();
  let sampled = 0;
  for (let nth = 0; nth < size; nth++) {
    // Uneven steps, so that a sample neither falls in with a cycle nor misses every run.
    const row = Math.floor(((nth + ((nth * nth * 0.618034) % 1)) * length) / size);
    if (!isValid(column, row)) continue;
    seen.add(width > 0 ? hashOf(data, row * width, (row + 1) * width) : hashOf(data, offsets[row], offsets[row + 1]));
    sampled++;
  }
  // How many different values such a sample would hold, were each used just often enough.
  const values = (length * sampled) / size / LEAST_USES;
  return seen.size <= values * (1 - (1 - size / length) ** LEAST_USES);
}
