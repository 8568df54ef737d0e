// Gives one leaf's values some rows at a time, wherever its pages begin and end.

import { damagedParquet } from '../faults.js';
import { joinValues, pickValues, sliceValues, type Values } from '../values.js';
import { countLevel, type DataPage, type PageReader } from './pages.js';
import type { LeafLayout } from './schema.js';

/** The entries of some rows, as in a page. */
export interface LeafRows extends Pick<DataPage, 'count' | 'definitions' | 'repetitions'> {
  readonly values: Values;
}

/** A page, and how much of it has been taken. */
interface Cursor {
  readonly page: DataPage;
  entry: number;
  value: number;
}

/** What an entry takes besides its value: an offset and levels. */
const ENTRY_BYTES = 4;

export const wrongRowCount = (): Error => damagedParquet('a row group does not have the rows that it states');

function joinLevels(
  pieces: readonly { levels: Uint8Array | null; count: number }[],
  greatest: number,
): Uint8Array | null {
  if (pieces.every(({ levels }) => levels === null)) return null;
  const joined = new Uint8Array(pieces.reduce((sum, { count }) => sum + count, 0));
  let at = 0;
  for (const { levels, count } of pieces) {
    if (levels) joined.set(levels, at);
    else joined.fill(greatest, at, at + count);
    at += count;
  }
  return joined;
}

export class LeafReader {
  readonly #pages: PageReader;
  readonly #leaf: LeafLayout;
  readonly #held: Cursor[] = [];

  constructor(pages: PageReader, leaf: LeafLayout) {
    this.#pages = pages;
    this.#leaf = leaf;
  }

  /** How many of the next `mostRows` rows fit in about `mostBytes` once decoded: at least one, unless none is left. */
  async rowsWithin(mostRows: number, mostBytes: number): Promise<number> {
    const { maxDefinition } = this.#leaf;
    let [rows, bytes] = [0, 0];
    for (let nth = 0; ; nth++) {
      if (nth === this.#held.length) {
        const page = await this.#pages.next();
        if (!page) return rows;
        this.#held.push({ page, entry: 0, value: 0 });
      }
      const { page, entry: first, value: firstValue } = this.#held[nth];
      const { count, definitions, repetitions, indices, values, valueBytes } = page;
      const flatRows = Math.min(count - first, mostRows - rows);
      if (!repetitions && bytes + flatRows * (ENTRY_BYTES + valueBytes) <= mostBytes) {
        rows += flatRows;
        bytes += flatRows * (ENTRY_BYTES + valueBytes);
        if (rows === mostRows) return rows;
        continue;
      }
      const lengths = indices && values.width === 0 ? values.offsets : null;
      for (let entry = first, value = firstValue; entry < count; entry++) {
        if (!repetitions || repetitions[entry] === 0) {
          if (rows === mostRows || bytes > mostBytes) return rows;
          rows++;
        }
        bytes += ENTRY_BYTES;
        if (definitions && definitions[entry] < maxDefinition) continue;
        bytes += lengths && indices ? lengths[indices[value] + 1] - lengths[indices[value]] : valueBytes;
        value++;
      }
    }
  }

  /** The next rows, which `rowsWithin` must have counted. */
  take(rows: number): LeafRows {
    const { maxDefinition, width } = this.#leaf;
    const pieces: (LeafRows & { readonly isOwn: boolean })[] = [];
    for (let rowsLeft = rows; this.#held.length > 0; this.#held.shift()) {
      const cursor = this.#held[0];
      const { page, entry: start, value: from } = cursor;
      const { definitions, repetitions, indices, values } = page;
      let end = start;
      if (repetitions)
        for (; end < page.count && (repetitions[end] > 0 || rowsLeft > 0); end++)
          rowsLeft -= Number(repetitions[end] === 0);
      else {
        end = Math.min(page.count, start + rowsLeft);
        rowsLeft -= end - start;
      }
      const to = from + (definitions ? countLevel(definitions, maxDefinition, start, end) : end - start);
      pieces.push({
        count: end - start,
        definitions: definitions?.subarray(start, end) ?? null,
        repetitions: repetitions?.subarray(start, end) ?? null,
        values: indices ? pickValues(values, indices.subarray(from, to)) : sliceValues(values, from, to),
        isOwn: indices !== null,
      });
      [cursor.entry, cursor.value] = [end, to];
      if (end < page.count) break;
    }
    if (pieces.length === 1 && pieces[0].isOwn) return pieces[0];
    return {
      count: pieces.reduce((sum, { count }) => sum + count, 0),
      definitions: joinLevels(
        pieces.map(({ definitions, count }) => ({ levels: definitions, count })),
        maxDefinition,
      ),
      repetitions: joinLevels(
        pieces.map(({ repetitions, count }) => ({ levels: repetitions, count })),
        0,
      ),
      values: joinValues(
        pieces.map(({ values }) => values),
        width,
      ),
    };
  }
}
