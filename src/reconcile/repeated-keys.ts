import { type Bitmap, newBitmap, setBit } from '../columns/bitmap.js';
import { cellsOf } from '../columns/cells.js';
import { type Column, isValid } from '../columns/column.js';
import { jsonOf } from '../columns/json-text.js';

/** The maps that hold a key twice, or null when there are none. */
export function findRepeatedKeys(maps: Column): Bitmap | null {
  const { offsets, length } = maps;
  const keys = cellsOf(jsonOf(maps.children[0]));
  let found: Bitmap | null = null;
  for (let row = 0; row < length; row++) {
    if (offsets[row + 1] - offsets[row] < 2 || !isValid(maps, row)) continue;
    const present = keys.slice(offsets[row], offsets[row + 1]).filter((key) => key !== null);
    if (new Set(present).size === present.length) continue;
    found ??= newBitmap(length);
    setBit(found, row);
  }
  return found;
}
