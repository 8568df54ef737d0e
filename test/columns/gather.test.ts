import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newBitmap, setBit } from '../../src/columns/bitmap.js';
import { cellsOf, columnOfCells } from '../../src/columns/cells.js';
import { concatColumns, filterRows, sliceRows, takeRows } from '../../src/columns/gather.js';
import { cells, dataTypes } from '../support/arbitraries.js';

const drawn = dataTypes().chain((type) =>
  fc.tuple(fc.constant(type), fc.array(cells(type), { minLength: 1, maxLength: 30, size: 'max' })),
);

test('cells come back from a column as they went in', () => {
  fc.assert(fc.property(drawn, ([type, values]) => void expect(cellsOf(columnOfCells(type, values))).toEqual(values)));
});

test('two slices hold the rows on either side of the cut, and join to the whole', () => {
  fc.assert(
    fc.property(drawn, fc.nat(), ([type, values], place) => {
      const column = columnOfCells(type, values);
      const cut = place % (values.length + 1);
      const parts = [sliceRows(column, 0, cut), sliceRows(column, cut, values.length)];
      expect(parts.map(cellsOf)).toEqual([values.slice(0, cut), values.slice(cut)]);
      expect(cellsOf(concatColumns(type, parts))).toEqual(values);
    }),
  );
});

test('rows are taken in the order asked for, and filtered in their own', () => {
  fc.assert(
    fc.property(drawn, fc.array(fc.nat()), ([type, values], places) => {
      const column = columnOfCells(type, values);
      const indices = places.map((place) => place % values.length);
      const keep = newBitmap(values.length);
      for (const index of indices) setBit(keep, index);
      expect(cellsOf(takeRows(column, indices))).toEqual(indices.map((index) => values[index]));
      expect(cellsOf(filterRows(column, keep))).toEqual(values.filter((_, index) => indices.includes(index)));
    }),
  );
});
