// Plain text for a terminal. Whether it is coloured is the caller's choice, given as a `Paint`.

import { printable } from '../errors/quote.js';
import { displayWidth } from '../frame/display-width.js';

export type Colour = 'bold' | 'dim' | 'red' | 'green' | 'yellow';
export type Paint = (colour: Colour | undefined, text: string) => string;
export type Cell = string | readonly [colour: Colour | undefined, text: string];

/** Lines in which each column starts at one place. Cells are users' text, so they are made printable. */
export function aligned(rows: readonly (readonly Cell[])[], paint: Paint): string[] {
  const cells = rows.map((row) =>
    row.map((cell) =>
      typeof cell === 'string' ? { text: printable(cell) } : { colour: cell[0], text: printable(cell[1]) },
    ),
  );
  const widths: number[] = [];
  for (const row of cells)
    for (const [at, { text }] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, displayWidth(text));
  return cells.map((row) =>
    row
      .map(({ colour, text }, at) => paint(colour, text) + ' '.repeat(widths[at] - displayWidth(text) + 2))
      .join('')
      .trimEnd(),
  );
}

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
