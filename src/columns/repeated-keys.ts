import { cellAt } from './cells.js';
import type { Column } from './column.js';
import { textOfValue } from './rows/value-text.js';

/** The maps in which two keys, distinct in JavaScript, are stored alike: two `Date`s of one instant, or 1 and 1n. */
export function mapsWithRepeatedKeys({ offsets, length, children: [keys] }: Column): number[] {
  const found: number[] = [];
  for (let row = 0; row < length; row++) {
    const count = offsets[row + 1] - offsets[row];
    if (count < 2) continue;
    const distinct = new Set<unknown>();
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const cell = cellAt(keys, at);
      distinct.add(cell === null ? Symbol() : typeof cell === 'object' ? textOfValue(cell) : cell);
    }
    if (distinct.size < count) found.push(row);
  }
  return found;
}
