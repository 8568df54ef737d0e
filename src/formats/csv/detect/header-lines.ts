// Finds what the header is like: absent, behind a comment mark, or of several lines.

import { advise } from '../../../errors/advice.js';
import { quote } from '../../../errors/quote.js';
import { folded, loosened } from '../../../types/name-match.js';
import type { Guess } from '../../table.js';
import { headerNames, withPositionsOnRepeats } from '../columns.js';
import type { CsvOptions } from '../layout.js';
import type { DialectTrial } from './dialect.js';
import { isFigure, isFilled, type SampleCell, type SampleRecord } from './sample.js';

const MOST_HEADER_LINES = 4;
const NO_VALUE = /^\s*(n\.?\/?a\.?|nan|null|none|nil|-?inf(inity)?|missing|unknown|\\N|[-–—.?*x]+)\s*$/i;
const UNIT = /^\s*[[(].*\p{L}.*[\])]\s*$/u;

/** The columns whose values are nearly all numbers, dates or times. */
function figureColumns(rows: readonly SampleRecord[], width: number): number[] {
  const whole = rows.filter(({ cells }) => cells.length >= width);
  return Array.from({ length: width }, (_, index) => index).filter((index) => {
    const values = whole.map(({ cells }) => cells[index]).filter((cell) => isFilled(cell) && !NO_VALUE.test(cell.text));
    return values.length > 0 && values.filter(isFigure).length >= 0.9 * values.length;
  });
}

const isYear = ({ text }: SampleCell): boolean => /^\s*(1[89]|2[01])\d\d\s*$/.test(text);
/** Tells a date or a time from a number. */
const hasParts = ({ text }: SampleCell): boolean => /\d[-/:]\d|\d\.\d+\.\d/.test(text);

/** Whether figures name the columns, as years, dates and positions do. */
function areNames(first: SampleRecord, rows: readonly SampleRecord[], columns: readonly number[]): boolean {
  const filled = columns.filter((index) => isFilled(first.cells[index]));
  const below = (index: number): SampleCell[] => rows.flatMap(({ cells }) => cells[index] ?? []).filter(isFilled);
  const standsOut = (test: (cell: SampleCell) => boolean): boolean =>
    filled.filter((index) => test(first.cells[index]) && !below(index).some(test)).length > filled.length / 2;
  const countsUp = ({ cells }: SampleRecord): boolean =>
    filled.every((index, nth) => Number(cells[index]?.text) === Number(cells[filled[0]]?.text) + nth);
  const isPositions =
    filled.length > 1 && Number(first.cells[filled[0]].text) <= 1 && countsUp(first) && !countsUp(rows[0]);
  return !isFilled(first.cells[0]) || standsOut(isYear) || standsOut(hasParts) || isPositions;
}

function looksLikeData({ records: [first, ...rows], width }: DialectTrial): boolean {
  if (rows.length === 0) return false;
  const columns = figureColumns(rows, width);
  const cells = columns.map((index) => first.cells[index]).filter(isFilled);
  const fits = cells.some(isFigure) && cells.every((cell) => isFigure(cell) || NO_VALUE.test(cell.text));
  return fits && !areNames(first, rows, columns);
}

/** With a schema, the first line is data only if the schema has the names that a file without a header is given. */
export function guessNoHeader(trial: DialectTrial, stated: CsvOptions, line: number): Guess | undefined {
  const { expected = [], isInferring } = stated;
  if ((stated.header ?? stated.headerLines ?? stated.headerPrefix) !== undefined) return undefined;
  const [{ cells }] = trial.records;
  const wantsPositions =
    expected.length > 0 && expected.every((name) => cells[Number(/^_c(\d+)$/.exec(name)?.[1])] !== undefined);
  const mayGuess = stated.skipLines === undefined && (isInferring || (wantsPositions && trial.names === 0));
  if (mayGuess && looksLikeData(trial)) {
    const note = `Line ${line} looks like the lines below it, so the file is taken to have no header. If it is the header, ${advise('skipLines', line - 1)}.`;
    return { settings: { header: false }, note };
  }
  if (trial.names > 0 || !isFigure(cells[0])) return undefined;
  const note = `Line ${line} is taken for the header, but starts with ${quote(cells[0].text)}. If it is data, ${advise('header', false)}.`;
  return { settings: {}, note };
}

/** NumPy and gnuplot put a comment mark before the header. A name may start with one too, as `# of items` does. */
export function guessHeaderPrefix({ records: [header] }: DialectTrial, stated: CsvOptions): Guess | undefined {
  const [{ text, isQuoted }] = header.cells;
  const [, headerPrefix, gap, name] = /^(#+|\/\/|%)( *)(\S.*)$/.exec(text.trimEnd()) ?? [];
  if (stated.headerPrefix !== undefined || isQuoted || name === undefined) return undefined;
  const wanted = new Set(stated.expected?.map(loosened));
  if (wanted.has(loosened(text))) return undefined;
  if (!wanted.has(loosened(name)) && (gap === '' || headerPrefix === '%' || /^of\b/i.test(name))) return undefined;
  const note = `The ${quote(headerPrefix)} before the header is no part of its first name. If it is, ${advise('headerPrefix', '')}.`;
  return { settings: { headerPrefix }, note };
}

/** How many lines below the header have words where the columns have figures, as a line of units has. */
function countWordLines({ records, width }: DialectTrial): number {
  let count = 0;
  while (count + 1 < MOST_HEADER_LINES && records.length >= count + 5) {
    const { cells } = records[count + 1];
    if (cells.length < width || cells.some(isFigure)) break;
    const words = figureColumns(records.slice(Math.min(MOST_HEADER_LINES, records.length - 2)), width)
      .map((index) => cells[index])
      .filter((cell) => isFilled(cell) && !NO_VALUE.test(cell.text) && !/^\W*\d/.test(cell.text));
    if (new Set(words.map(({ text }) => text)).size < 2 && !words.some(({ text }) => UNIT.test(text))) break;
    count++;
  }
  return count;
}

/** For a header of one line, of two and so on: how many of the expected names it has. */
function namesByLines(records: readonly SampleRecord[], { expected = [], headerPrefix }: CsvOptions): number[] {
  const wanted = new Set(expected.map(loosened));
  if (wanted.size === 0) return [0];
  return records.slice(0, MOST_HEADER_LINES).map((_, nth) => {
    const names = withPositionsOnRepeats(headerNames(records.slice(0, nth + 1), headerPrefix));
    return new Set(names.map(loosened).filter((name) => name !== '' && wanted.has(name))).size;
  });
}

/** Where the header starts: at `found`, unless lines above it, joined to it, give more of the expected names. */
export function headerStart(records: readonly SampleRecord[], found: number, stated: CsvOptions): number {
  let [start, most] = [found, Math.max(...namesByLines(records.slice(found), stated))];
  for (let above = found - 1; above >= 0 && above > found - MOST_HEADER_LINES; above--) {
    const count = Math.max(...namesByLines(records.slice(above), stated));
    if (count > most) [start, most] = [above, count];
  }
  return start;
}

/** With a schema, further lines are the header's only if its names need them. Otherwise they are rows, and a note says so. */
export function guessHeaderLines(trial: DialectTrial, stated: CsvOptions, line: number): Guess | undefined {
  if (stated.headerLines !== undefined) return undefined;
  const byLook = 1 + countWordLines(trial);
  const counts = namesByLines(trial.records, stated);
  const byNames = counts.indexOf(Math.max(...counts)) + 1;
  const headerLines = stated.isInferring || byNames > 1 ? Math.max(byLook, byNames) : 1;
  if (headerLines > 1) {
    const note = `The header has ${headerLines} lines, from line ${line}. If not, ${advise('headerLines', 1)}.`;
    return { settings: { headerLines }, note };
  }
  const [header, second] = trial.records;
  const isRepeat = (): boolean =>
    folded(header.cells[0].text) === folded(second.cells[0].text) && isFilled(header.cells[0]);
  if (byLook === 1 || isRepeat()) return undefined;
  const shown = quote(second.cells.find(isFilled)?.text ?? '');
  const note = `Line ${line + second.line - header.line}, with ${shown}, is read as a row, but looks like more of the header. If it is, ${advise('headerLines', byLook)}.`;
  return { settings: {}, note };
}
