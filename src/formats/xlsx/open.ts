// Opens a sheet as text with a line for each of its rows, so that it takes the same road as CSV, threads included.

import { advise } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { quote } from '../../errors/quote.js';
import { namesOf } from '../../schemas/match.js';
import { fieldFinder, loosened } from '../../types/name-match.js';
import type { ReaderOptions } from '../reader.js';
import type { RandomAccess, SkippedLines, TextBlock, TextTable } from '../table.js';
import { BLOCK_BYTES } from '../text/blocks.js';
import { columnNames, columnRange, findHeaderRow, shownText } from './header.js';
import { type SheetLayout, sheetSchema } from './parse.js';
import { rowsOf, type SheetRow } from './sheet.js';
import { chooseSheet, readWorkbook, sheetNames } from './workbook.js';
import { damagedWorkbook } from './xml.js';

/** The header is looked for among this many rows, and the table's width is theirs. */
const SAMPLE_ROWS = 100;

const firstText = ({ cells }: SheetRow): string => shownText(cells.find(Boolean) as string);

/** The rows less the last `count`. */
async function* withoutFooter(
  groups: AsyncIterable<SheetRow[]>,
  count: number,
  notes: string[],
  skipped: SkippedLines,
): AsyncGenerator<SheetRow[]> {
  let held: SheetRow[] = [];
  for await (const rows of groups) {
    held = held.concat(rows);
    yield held.splice(0, Math.max(0, held.length - count));
  }
  if (held.length === 0) return;
  skipped.footer = held.length;
  notes.push(`The footer starts with ${quote(firstText(held[0]))} in row ${held[0].number}.`);
}

async function* withoutComments(
  groups: AsyncIterable<SheetRow[]>,
  prefix: string,
  skipped: SkippedLines,
): AsyncGenerator<SheetRow[]> {
  let count = 0;
  for await (const rows of groups) {
    const kept = rows.filter((row) => !firstText(row).startsWith(prefix));
    count += rows.length - kept.length;
    yield kept;
  }
  if (count > 0) skipped.comments = count;
}

/** Each row as a JSON array on the line of its number. An empty row is an empty line. */
async function* blocksOf(
  first: SheetRow[],
  rest: AsyncIterable<SheetRow[]>,
  firstLine: number,
): AsyncGenerator<TextBlock> {
  const encoder = new TextEncoder();
  let [text, line] = ['', firstLine];
  function* add(rows: readonly SheetRow[]): Generator<TextBlock> {
    for (const { number, cells } of rows) {
      // Cells may all refer to one long string, so a row can be far larger than its XML.
      if (cells.reduce((sum, cell) => sum + (cell?.length ?? 0), 0) > LIMITS.recordBytes)
        throw damagedWorkbook(`row ${number} has over ${LIMITS.recordBytes / 2 ** 20} MiB`);
      text += `${'\n'.repeat(number - line)}${JSON.stringify(cells)}\n`;
      line = number + 1;
      if (text.length < BLOCK_BYTES) continue;
      yield { bytes: encoder.encode(text), isLast: false };
      text = '';
    }
  }
  yield* add(first);
  for await (const rows of rest) yield* add(rows);
  yield { bytes: encoder.encode(text), isLast: true };
}

export async function openSheet(file: RandomAccess, options: ReaderOptions): Promise<TextTable<SheetLayout>> {
  const { expected, match = 'name', skipLines, skipFooter, comment, header = true, detect = true } = options;
  const workbook = await readWorkbook(file);
  const sheet = chooseSheet(workbook, options.sheet);
  const notes: string[] = [];
  const skipped: SkippedLines = {};
  const others = workbook.sheets.filter((other) => other !== sheet);
  if (options.sheet === undefined && others.length > 0)
    notes.push(`Read the sheet ${quote(sheet.name)}, and not ${sheetNames(others)}. For another, ${advise('sheet')}.`);

  let groups = rowsOf(workbook, sheet, () => {
    if (workbook.needsCalculating)
      notes.push(
        'The workbook asks for its formulas to be calculated again, so their stored results may be placeholders. Open it in a spreadsheet, and save it.',
      );
  });
  if (skipFooter) groups = withoutFooter(groups, skipFooter, notes, skipped);
  if (comment) groups = withoutComments(groups, comment, skipped);
  let sample: SheetRow[] = [];
  while (sample.length < SAMPLE_ROWS) {
    const { done, value } = await groups.next();
    if (done) break;
    sample = sample.concat(value.filter(({ number }: SheetRow) => number > (skipLines ?? 0)));
  }
  if (sample.length === 0) {
    const cure = others.length > 0 ? ` For one of ${sheetNames(others)}, ${advise('sheet')}.` : '';
    throw new SchemacastError(
      'EMPTY_INPUT',
      `The sheet ${quote(sheet.name)} has no rows to read, so it has no columns.${cure}`,
    );
  }

  const wanted = expected && match !== 'position' ? namesOf(expected.fields) : [];
  const top = header && detect && skipLines === undefined ? findHeaderRow(sample.slice(0, SAMPLE_ROWS), wanted) : 0;
  if (top > 0)
    notes.push(
      `The header is in row ${sample[top].number}; the rows above it, from ${quote(firstText(sample[0]))}, are skipped. If not, ${advise('skipLines')}.`,
    );
  const range = columnRange(sample.slice(top, top + SAMPLE_ROWS));
  const names = columnNames(header ? sample[top].cells : [], range, wanted);
  if (header && wanted.length > 0 && options.sheet === undefined && others.length > 0) {
    const known = new Set(wanted.map(loosened));
    if (!names.some((name) => known.has(loosened(name)))) {
      const message = `The sheet ${quote(sheet.name)} has none of the target's columns, such as ${quote(wanted[0])}. For one of ${sheetNames(others)}, ${advise('sheet')}.`;
      throw new SchemacastError('UNRESOLVED_COLUMN', message, { problems: [{ code: 'UNRESOLVED_COLUMN', message }] });
    }
  }
  const above = top > 0 ? sample[top].number - 1 : (skipLines ?? 0);
  if (above > 0) skipped.above = above;
  const findField = fieldFinder(expected?.fields ?? [], match);
  const targets = names.map(
    (name, index) => (match === 'position' ? expected?.fields[index] : findField(name))?.dataType.kind ?? null,
  );
  const layout = { names, targets, firstColumn: range[0] };
  const firstLine = sample[top].number + Number(header);
  return {
    layout,
    schema: sheetSchema(layout),
    notes,
    detected: top > 0 ? { skipLines: above } : {},
    skipped,
    firstLine,
    sheet: sheet.name,
    blocks: blocksOf(sample.slice(top + Number(header)), groups, firstLine),
  };
}
