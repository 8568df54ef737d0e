// Repeats a column's values for the items of the arrays or maps beside it, with all that its reader noted of them.

import { type Bitmap, getBit, newBitmap, setBit } from './bitmap.js';
import { type Column, type Flaw, makeColumn } from './column.js';
import { takeRows } from './gather.js';

/** For each position of an array's or a map's children, the row that holds it. */
export function parentIndices({ offsets, length }: Column): Int32Array {
  const parents = new Int32Array(offsets[length]);
  for (let row = 0; row < length; row++) parents.fill(row, offsets[row], offsets[row + 1]);
  return parents;
}

function bitsAt(bits: Bitmap | undefined, rows: Int32Array): Bitmap | undefined {
  if (!bits) return undefined;
  const taken = newBitmap(rows.length);
  for (let at = 0; at < rows.length; at++) if (getBit(bits, rows[at])) setBit(taken, at);
  return taken;
}

function flawAt(flaw: Flaw, rows: Int32Array): Flaw {
  const places = new Map(flaw.indices.map((row, nth) => [row, nth]));
  const indices = [...rows.keys()].filter((at) => places.has(rows[at]));
  return { ...flaw, indices, original: (nth) => flaw.original(places.get(rows[indices[nth]]) as number) };
}

function childRows({ type, offsets }: Column, rows: Int32Array): Int32Array {
  if (type.kind === 'struct') return rows;
  const positions: number[] = [];
  for (const row of rows) for (let at = offsets[row]; at < offsets[row + 1]; at++) positions.push(at);
  return Int32Array.from(positions);
}

function withNotesOf(source: Column, taken: Column, rows: Int32Array): Column {
  const { flaws, given, children } = source;
  const inner = children.length > 0 ? childRows(source, rows) : rows;
  return makeColumn(taken.type, taken.length, {
    ...taken,
    children: taken.children.map((child, nth) => withNotesOf(children[nth], child, inner)),
    flaws: flaws?.map((flaw) => flawAt(flaw, rows)),
    unquoted: bitsAt(source.unquoted, rows),
    absent: bitsAt(source.absent, rows),
    given: given && {
      values: Array.from(rows, (row) => given.values[row]),
      kinds: given.kinds?.map((kind) => spread(kind, rows)),
    },
  });
}

/** As `takeRows`, for a column that is fresh from its reader. */
export function spread(column: Column, rows: Int32Array): Column {
  return withNotesOf(column, takeRows(column, rows), rows);
}
