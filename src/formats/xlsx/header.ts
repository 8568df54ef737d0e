// Finds the table among the first rows of a sheet: its header, and its first and last column.

import { loosened } from '../../types/name-match.js';
import { type SheetCells, Tag, withoutNoise } from './cells.js';
import type { SheetRow } from './sheet.js';

const filled = (cells: SheetCells): string[] => cells.filter((cell) => typeof cell === 'string');

const isText = (cell: string): boolean => cell[0] === Tag.Text;

export function shownText(cell: string): string {
  return cell[0] === Tag.Number ? withoutNoise(cell.slice(1)) : cell.slice(1);
}

/** From `start` on, the last row of only text before numbers or dates begin, if it is wider than all above it. Else 0. */
function headerByTypes(rows: readonly SheetRow[], widths: readonly number[], start: number): number {
  const last = rows.findIndex(({ cells }, index) => index >= start && !filled(cells).every(isText)) - 1;
  return last >= start && widths.slice(0, last).every((width) => width < widths[last]) ? last : 0;
}

/** The first row that fills most of the table's width, if it reads as names. Taking data for names would lose it. */
function headerByShape(rows: readonly SheetRow[]): number {
  const widths = rows.map(({ cells }) => filled(cells).length);
  const widest = Math.max(...widths);
  const index = widths.findIndex((width) => width === widest || width > Math.max(1, widest / 2));
  if (index === 0) return 0;
  const [first, ...others] = filled(rows[index].cells);
  const followsGap = rows[index].number > rows[index - 1].number + 1;
  // Years and months may name columns, though seldom the first.
  return isText(first) && (followsGap || (others.every(isText) && widths[index - 1] === 1))
    ? index
    : headerByTypes(rows, widths, index);
}

/** The position of the header among some rows. `expected` are the names that the caller looks for. */
export function findHeaderRow(rows: readonly SheetRow[], expected: readonly string[]): number {
  const wanted = new Set(expected.map(loosened));
  const counts = rows.map(
    ({ cells }) =>
      new Set(
        filled(cells)
          .map((cell) => loosened(shownText(cell)))
          .filter((name) => wanted.has(name)),
      ).size,
  );
  const [most, byShape] = [Math.max(...counts), headerByShape(rows)];
  if (counts[byShape] === most) return byShape;
  const byName = counts.indexOf(most);
  // A value may equal a column's name, so one name further down proves little.
  return most > 1 || byName < byShape || rows[byName].number > rows[byName - 1].number + 1 ? byName : byShape;
}

/** The first column that any of the rows uses, and the one after the last. */
export function columnRange(rows: readonly SheetRow[]): [start: number, end: number] {
  return [
    Math.min(...rows.map(({ cells }) => cells.findIndex(Boolean))),
    Math.max(...rows.map(({ cells }) => cells.length)),
  ];
}

/** As in Spark, a column with no name is `_c0` and so on, and a repeated name is told apart by its position. */
export function columnNames(
  header: SheetCells,
  [start, end]: readonly number[],
  expected: readonly string[],
): string[] {
  const names = Array.from(
    { length: end - start },
    (_, index) => shownText(header[start + index] ?? Tag.Text).trim() || `_c${index}`,
  );
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  // A repeated name that the caller wants stays as it is, so that the plan says that it is ambiguous.
  const wanted = new Set(expected.map(loosened));
  return names.map((name, index) =>
    counts.get(name.toLowerCase()) === 1 || wanted.has(loosened(name)) ? name : `${name}${index}`,
  );
}
