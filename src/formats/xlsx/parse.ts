// Turns a block of a sheet's rows into columns of text. Numbers, booleans and dates are marked, so that no local
// spelling or date pattern is applied to them.

import { compileConversion } from '../../casts/convert.js';
import { newBitmap, setBit, withoutBits } from '../../columns/bitmap.js';
import { columnOfCells } from '../../columns/cells.js';
import { batchOf, type Column, type FlawCause, makeColumn, withValidity } from '../../columns/column.js';
import { advise } from '../../errors/advice.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { Kind, StructType } from '../../types/model.js';
import { fieldOf, STRING, structOf, TIMESTAMP_NTZ } from '../../types/nodes.js';
import { TRAITS } from '../../types/traits.js';
import { Annotations } from '../json/flaws.js';
import type { MalformedRecord, ParsedBlock, TextBlock } from '../table.js';
import { columnLetters, type SheetCells, Tag, withoutNoise } from './cells.js';

/** All that `parseSheetBlock` needs besides a block, as plain data. */
export interface SheetLayout {
  readonly names: readonly string[];
  /** The kind of type that each column is to become, where that is known. */
  readonly targets: readonly (Kind | null)[];
  /** The sheet's column, from 0, that is the table's first. */
  readonly firstColumn: number;
}

const invalidCell = (reason: string): FlawCause => ({ kind: 'invalid', code: 'INVALID_CELL', reason });

const FLAWS: Readonly<Record<string, FlawCause>> = {
  [Tag.Error]: invalidCell('is an error in the sheet, not a value. Mend its formula'),
  [Tag.Uncalculated]: invalidCell(
    'is a formula with no stored result. Open the workbook in a spreadsheet, and save it',
  ),
  [Tag.NoDate]: invalidCell('is formatted as a date, and is no day of the calendar'),
};

export const sheetSchema = ({ names }: SheetLayout): StructType => structOf(names.map((name) => fieldOf(name, STRING)));

/** A column with its date cells apart from the others, which may be dates as text in any pattern. */
function withDatesApart(column: Column, texts: readonly (string | null)[], dates: Uint8Array): Column {
  const typed = compileConversion(STRING, TIMESTAMP_NTZ, { legacy: false, timeZone: 'UTC' })(
    withValidity(column, dates),
  ).column;
  const others = withValidity(column, withoutBits(column.validity, typed.validity ?? dates, column.length));
  return makeColumn(STRING, column.length, { ...column, given: { values: texts, kinds: [others, typed] } });
}

function columnAt(rows: readonly SheetCells[], at: number, target: Kind | null): Column {
  const family = target && TRAITS[target].family;
  // Where a cast will refuse an error cell anyway, it stays text, so that `nullValues` can name it.
  const refusesErrors = family !== null && !['text', 'binary', 'variant', 'nested'].includes(family);
  const marks = new Annotations(rows.length);
  let dates: Uint8Array | undefined;
  const texts = rows.map((cells, row) => {
    const cell = cells[at];
    if (!cell) return null;
    const [tag, text] = [cell[0], cell.slice(1)];
    if (tag === Tag.Number || tag === Tag.Boolean) marks.lacksQuotes(row);
    if (tag === Tag.Number) return family === 'floating' ? text : withoutNoise(text);
    if (tag === Tag.Date && (family === 'date' || family === 'timestamp')) {
      dates ??= newBitmap(rows.length);
      setBit(dates, row);
    }
    if (!(tag in FLAWS) || (tag === Tag.Error && refusesErrors)) return text;
    marks.flaw(row, FLAWS[tag], text);
    return null;
  });
  const { flaws, unquoted } = marks.parts();
  const column = makeColumn(STRING, rows.length, { ...columnOfCells(STRING, texts), flaws, unquoted });
  return dates
    ? withDatesApart(
        column,
        rows.map((cells) => cells[at]?.slice(1) ?? null),
        dates,
      )
    : column;
}

/** The rows of a block that lie within the table, and the others as malformed records. */
export function splitRows(
  { bytes }: TextBlock,
  { names, firstColumn }: SheetLayout,
): Omit<ParsedBlock, 'batch'> & { rows: SheetCells[] } {
  const texts = decodeUtf8(bytes).split('\n');
  const [rows, lines, malformed] = [[] as SheetCells[], [] as number[], [] as MalformedRecord[]];
  for (const [line, text] of texts.entries()) {
    if (text === '') continue;
    const cells: SheetCells = JSON.parse(text);
    const first = cells.findIndex(Boolean);
    if (first >= firstColumn && cells.length <= firstColumn + names.length) {
      rows.push(cells);
      lines.push(line);
      continue;
    }
    const stray = columnLetters(first < firstColumn ? first : cells.length - 1);
    const message = `The row has a value in column ${stray}, outside the table. Give that column a heading; if the row is a footer, ${advise('skipFooter')}.`;
    malformed.push({
      position: rows.length,
      line,
      code: 'INVALID_CELL',
      message,
      text: cells.map((cell) => cell?.slice(1) ?? '').join('\t'),
    });
  }
  return { rows, lines: Uint32Array.from(lines), malformed, consumed: bytes.length, lineCount: texts.length - 1 };
}

export function parseSheetBlock(block: TextBlock, layout: SheetLayout): ParsedBlock {
  const { rows, ...placement } = splitRows(block, layout);
  const columns = layout.targets.map((target, index) => columnAt(rows, layout.firstColumn + index, target));
  return { batch: batchOf(sheetSchema(layout), rows.length, columns), ...placement };
}
