import { printable } from '../errors/quote.js';
import { displayWidth } from '../frame/display-width.js';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

export type Colour = keyof typeof COLOURS;
export type Paint = (colour: Colour | undefined, text: string) => string;
export type Cell = string | readonly [colour: Colour | undefined, text: string];

/** Colours on a terminal or under FORCE_COLOR, and never under NO_COLOR. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isOn = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb');
  return (colour, text) => (isOn && colour && text ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
}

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

/** Tells the person at the terminal, whatever stdout holds. */
export function warn(notes: readonly string[]): void {
  const paint = paintFor(process.stderr);
  for (const note of notes) console.error(`${paint('yellow', 'note')}: ${printable(note)}`);
}
