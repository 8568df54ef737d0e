// Spark's `show`, to the character.

import { textOf } from '../casts/text.js';
import { cellAt, cellsOf } from '../columns/cells.js';
import { type Batch, type Column, isValid } from '../columns/column.js';
import { sliceRows } from '../columns/gather.js';
import { visibleChildren } from '../columns/nesting.js';
import { FLAG, satisfying, withDefaults } from '../errors/options.js';
import { hexOf } from '../scalars/bytes.js';
import type { StructType } from '../types/model.js';
import { escapeControls } from '../types/print.js';
import { isNested } from '../types/traits.js';
import { displayWidth } from './display-width.js';

export interface ShowOptions {
  /** How many rows. Default 20. */
  readonly n?: number;
  /** The most characters in a cell. True is 20, the default; false or 0 shows cells whole, aligned left. */
  readonly truncate?: number | boolean;
  /** One line for each column of each row. */
  readonly vertical?: boolean;
}

/** Options, or the same three in PySpark's order. */
export type ShowArguments = [options?: ShowOptions] | [n?: number, truncate?: number | boolean, vertical?: boolean];

type Cells = readonly string[];

const DEFAULT_TRUNCATE = 20;
const LEAST_WIDTH = 3;

/** As a cast to string, but for NULL in capitals and bytes in hex, at every depth. */
function prettyTexts(column: Column, timeZone: string): Cells {
  const { type, offsets, length } = column;
  const each = (text: (row: number) => string): Cells =>
    Array.from({ length }, (_, row) => (isValid(column, row) ? text(row) : 'NULL'));
  if (type.kind === 'binary') return each((row) => `[${hexOf(cellAt(column, row) as Uint8Array, ' ').toUpperCase()}]`);
  if (!isNested(type)) return cellsOf(textOf(column, timeZone)).map((text) => (text as string | null) ?? 'NULL');
  const children = visibleChildren(column).map((child) => prettyTexts(child, timeZone));
  if (type.kind === 'struct') return each((row) => `{${children.map((texts) => texts[row]).join(', ')}}`);
  const items = type.kind === 'array' ? children[0] : children[0].map((key, at) => `${key} -> ${children[1][at]}`);
  const [open, close] = type.kind === 'array' ? '[]' : '{}';
  return each((row) => open + items.slice(offsets[row], offsets[row + 1]).join(', ') + close);
}

function truncated(text: string, most: number): string {
  if (most <= 0 || text.length <= most) return text;
  const ellipsis = most < 4 ? '' : '...';
  // Java prints half of a surrogate pair as a question mark.
  return text.slice(0, most - ellipsis.length).replace(/[\ud800-\udbff]$/, '?') + ellipsis;
}

const widest = (texts: Cells): number => texts.reduce((most, text) => Math.max(most, displayWidth(text)), LEAST_WIDTH);
const filler = (text: string, width: number): string => ' '.repeat(width - displayWidth(text));

function grid(names: Cells, rows: readonly Cells[], alignsRight: boolean): string {
  const widths = names.map((name, at) => widest([name, ...rows.map((row) => row[at])]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+\n`;
  const pad = (text: string, at: number): string =>
    alignsRight ? filler(text, widths[at]) + text : text + filler(text, widths[at]);
  const line = (cells: Cells): string => `|${cells.map(pad).join('|')}|\n`;
  return rule + line(names) + rule + rows.map(line).join('') + rule;
}

function records(names: Cells, rows: readonly Cells[]): string {
  const [nameWidth, cellWidth] = [widest(names), widest(rows.flat())];
  const line = (cell: string, at: number): string =>
    ` ${names[at]}${filler(names[at], nameWidth)} | ${cell}${filler(cell, cellWidth)} \n`;
  const heading = (index: number): string => `${`-RECORD ${index}`.padEnd(nameWidth + cellWidth + 5, '-')}\n`;
  return rows.map((row, index) => heading(index) + row.map(line).join('')).join('');
}

function resolveOptions([first, truncate, vertical]: ShowArguments): Required<ShowOptions> {
  const defaults: Required<ShowOptions> = { n: 20, truncate: true, vertical: false };
  return withDefaults('option', typeof first === 'object' ? first : { n: first, truncate, vertical }, defaults, {
    n: satisfying('a whole number', (value) => Number.isInteger(value) || value === Infinity),
    truncate: satisfying(
      'a whole number, true or false',
      (value) => Number.isInteger(value) || typeof value === 'boolean',
    ),
    vertical: FLAG,
  });
}

export function showString(
  schema: StructType,
  batches: readonly Batch[],
  timeZone: string,
  options: ShowArguments,
): string {
  const { n, truncate, vertical } = resolveOptions(options);
  const most = truncate === true ? DEFAULT_TRUNCATE : Number(truncate);
  const rows: Cells[] = [];
  let hasMore = false;
  for (const batch of batches) {
    const count = Math.min(batch.length, Math.max(n, 0) - rows.length);
    const columns = sliceRows(batch, 0, count).children.map((column) => prettyTexts(column, timeZone));
    for (let row = 0; row < count; row++)
      rows.push(columns.map((texts) => truncated(escapeControls(texts[row]), most)));
    hasMore = count < batch.length;
    if (hasMore) break;
  }
  if (vertical && rows.length === 0) return '(0 rows)';
  const names = schema.fields.map(({ name }) => escapeControls(name));
  const footer = hasMore ? `only showing top ${rows.length} ${rows.length === 1 ? 'row' : 'rows'}` : '';
  return (vertical ? records(names, rows) : grid(names, rows, most > 0)) + footer;
}
