// Finds how the fields of the rows line up with the names of the header, and how values are wrapped.

import { advise } from '../../../errors/advice.js';
import { quote } from '../../../errors/quote.js';
import type { Guess } from '../../table.js';
import type { CsvOptions } from '../layout.js';
import type { DialectTrial } from './dialect.js';
import { commonest, isFigure, isFilled, type SampleCell, type SampleRecord } from './sample.js';

const KEY_NAME = /(^|[\s_])(id|no|nr|key|index|#)\.?$/i;
const WRAPPED = /^="[^"]*"$/;

const isBare = (cell: SampleCell): boolean => !cell.isQuoted && !isFilled(cell);
const widthWithoutBare = ({ cells }: SampleRecord): number => cells.findLastIndex((cell) => !isBare(cell)) + 1;

/**
 * Whether every row starts with a name of its own that the header passes over, as R writes them. One field too many
 * may as well be a delimiter in a value, so the look of R's output is asked for too.
 */
function hasRowNames({ records: [header], delimiter, width }: DialectTrial, rows: readonly SampleRecord[]): boolean {
  if (!rows.every(({ cells }) => cells.length === width + 1) || !header.cells.every(isFilled)) return false;
  const labels = rows.map(({ cells }) => cells[0]);
  const isDistinct = labels.every(isFilled) && new Set(labels.map(({ text }) => text)).size === labels.length;
  if (!isDistinct || rows.every(({ cells }) => isBare(cells[width]))) return false;
  if ([...header.cells, ...labels].every(({ isQuoted }) => isQuoted)) return true;
  if (!/^[\t ]$/.test(delimiter) || rows.length < 2) return false;
  if (!labels.some(isFigure))
    return width > 1 && rows.every(({ cells }) => cells.slice(1).every((cell) => isFigure(cell) || cell.text === 'NA'));
  const isCounted = labels.every(({ text }, nth) => text === String(nth + 1));
  return isCounted && (!KEY_NAME.test(header.cells[0].text) || rows.every(({ cells }) => isFigure(cells[1])));
}

/** What makes up for rows that all have more or fewer fields than the header has names. */
export function guessWidth(trial: DialectTrial, body: readonly SampleRecord[], stated: CsvOptions): Guess | undefined {
  if ((stated.columnCount ?? stated.unnamedFields ?? stated.trailingDelimiters) !== undefined) return undefined;
  const { records, width } = trial;
  const named = Math.max(1, ...records.slice(0, records.length - body.length).map(widthWithoutBare));
  const rows = body.filter(({ cells }) => cells.length > 0);
  if (rows.length === 0) return named < width ? { settings: { columnCount: named } } : undefined;
  if (hasRowNames(trial, rows)) {
    const note = `Each row starts with a field that has no name, such as ${quote(rows[0].cells[0].text)}, as in R's files. It is the column _c0. If not, ${advise('unnamedFields', 0)}.`;
    return { settings: { unnamedFields: 1 }, note };
  }
  const usual = commonest(rows.map(({ cells }) => cells.length));
  if (usual < named) {
    const isHabit = rows.length > 1 && rows.every(({ cells }) => cells.length <= usual);
    if (!isHabit || usual < 2 || usual < named / 2) return undefined;
    const note = `The header has ${named} names and the rows have ${usual} fields, so the names from ${quote(records[0].cells[usual]?.text ?? '')} on are left out. If another column is the missing one, mend the header, or ${advise('columnCount', named)} to set the rows aside.`;
    return { settings: { columnCount: usual }, note };
  }
  const used = Math.max(named, ...rows.filter(({ cells }) => cells.length === usual).map(widthWithoutBare));
  // A few long rows are a fault in those rows, not the file's habit.
  const isHabit = usual <= width || rows.every(({ cells }) => cells.length !== width);
  if (used > width || !isHabit || (used === width && usual === width)) return undefined;
  const trailingDelimiters = usual - used;
  const isImplied = used === Math.max(named, width - trailingDelimiters);
  const settings = { ...(trailingDelimiters > 0 && { trailingDelimiters }), ...(!isImplied && { columnCount: used }) };
  if (trailingDelimiters === 0) return { settings };
  return {
    settings,
    note: `A delimiter at the end of each row makes no column. If it should, ${advise('columnCount', usual)}.`,
  };
}

/** Where even numbers are quoted and nothing is bare, the writer has only `""` for a missing value. */
export function guessQuotedEmpty(
  { records }: DialectTrial,
  body: readonly SampleRecord[],
  stated: CsvOptions,
): Guess | undefined {
  if ((stated.quote ?? stated.quotedEmpty) !== undefined) return undefined;
  const isPlainFigure = (cell: SampleCell): boolean => isFigure(cell) && !/^\s|\s$|,/.test(cell.text);
  const quotesEverything =
    records.every(({ cells }) => cells.every(({ isQuoted }) => isQuoted)) &&
    body.some(({ cells }) => cells.some(isPlainFigure));
  if (!quotesEverything) return undefined;
  const note = `Every field is quoted, so "" is read as null. To keep it as empty text, ${advise('quotedEmpty', 'text')}.`;
  return { settings: { quotedEmpty: 'missing' }, note };
}

/** Exports write a code as `="007"`, so that a spreadsheet keeps its zeros. A lone formula among other text is not that. */
export function guessFormulas(body: readonly SampleRecord[], stated: CsvOptions): Guess | undefined {
  if (stated.formulas !== undefined) return undefined;
  const isWrapped = ({ text }: SampleCell): boolean => WRAPPED.test(text);
  const [first, second] = body.filter(({ cells }) => cells.some(isWrapped));
  if (!first) return undefined;
  const index = first.cells.findIndex(isWrapped);
  const isAlone =
    !second && body.some(({ cells }) => cells[index] && isFilled(cells[index]) && !isWrapped(cells[index]));
  if (isAlone) return undefined;
  const { text } = first.cells[index];
  const note = `Formulas that only hold text, such as ${quote(text)}, are read as that text. If not, ${advise('formulas', 'keep')}.`;
  return { settings: { formulas: 'unwrap' }, note };
}
