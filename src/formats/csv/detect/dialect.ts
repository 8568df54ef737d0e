// Finds how a file is written by reading its start in each likely way.

import { LF } from '../../../scalars/ascii.js';
import { decodeUtf8 } from '../../../scalars/utf8.js';
import type { ReadOptions } from '../../read-options.js';
import type { TextBlock } from '../../table.js';
import { COMMON_DELIMITERS, type CsvOptions, type Dialect, NO_QUOTE } from '../layout.js';
import { dialectOf } from '../options.js';
import { isCommentAt, splitLine, splitRecord } from '../split.js';
import { findHeader, nameCounter } from './header.js';
import { headerStart } from './header-lines.js';
import {
  commonest,
  isFigure,
  isOneNumber,
  type SampleCell,
  type SampleRecord,
  sampleRecords,
  usedWidth,
} from './sample.js';

export const SAMPLE_RECORDS = 200;
/** Ordinary in text, so taken for a delimiter only when they part expected names, or every line alike. */
const RARE_DELIMITERS = [':', '~', '^', '§', '¦', '#'];
const HOLDS_DELIMITER = new RegExp(`[${COMMON_DELIMITERS.join('')}]`);

/** The start of a file as one dialect reads it. */
export interface DialectTrial {
  /** What the trial adds to the stated options. */
  readonly guessed: ReadOptions;
  readonly delimiter: string;
  readonly dialect: Dialect;
  /** The records from the header on, or from the first row when there is no header. */
  readonly records: readonly SampleRecord[];
  /** The records above the header. */
  readonly titles: readonly SampleRecord[];
  /** How many expected names the header holds. */
  readonly names: number;
  readonly width: number;
}

/** The records that have the table's width, empty fields at the end aside. A single column shows no delimiter. */
const fittingRecords = ({ records, width }: DialectTrial): SampleRecord[] =>
  records.filter((record) => width > 1 && record.cells.length >= width && usedWidth(record) <= width);

const fitOf = (trial: DialectTrial): number =>
  fittingRecords(trial).length / Math.max(1, trial.records.length + trial.titles.length);

/** What makes a trial likely, weightiest first. */
function meritsOf(trial: DialectTrial): number[] {
  const cells = fittingRecords(trial)
    .slice(0, 20)
    .flatMap(({ cells }) => cells);
  const clean = cells.filter((cell) => cell.isQuoted || isFigure(cell) || !HOLDS_DELIMITER.test(cell.text));
  // Decimal commas may split as many lines alike as the true delimiter does, but they leave that inside their fields.
  const cleanShare = clean.length / Math.max(1, cells.length);
  return [trial.names, fitOf(trial) * (1 + cleanShare), trial.width];
}

function likeliest(readings: readonly DialectTrial[]): DialectTrial {
  const rated = readings.map((trial) => ({ trial, merits: meritsOf(trial) }));
  const order = (left: number[], right: number[]): number =>
    right.map((merit, nth) => merit - left[nth]).find(Boolean) ?? 0;
  return rated.sort((left, right) => order(left.merits, right.merits))[0].trial;
}

type Read = (guessed: ReadOptions) => DialectTrial;

function readerOf(head: TextBlock, stated: CsvOptions, returnEnds: boolean): Read {
  const { header = true, expected = [] } = stated;
  const countNames = nameCounter(header ? expected : []);
  return (guessed) => {
    const dialect = dialectOf({ ...stated, ...guessed }, returnEnds);
    const all = sampleRecords(head, dialect, SAMPLE_RECORDS, stated.headerPrefix);
    const first = header && stated.skipLines === undefined ? headerStart(all, findHeader(all, countNames), stated) : 0;
    const records = all.slice(first);
    const widths = records.map(({ cells }) => cells.length);
    const width = header ? (widths[0] ?? 0) : commonest(widths.filter(Boolean));
    const names = records.length > 0 ? countNames(records[0]) : 0;
    const delimiter = decodeUtf8(dialect.delimiter);
    return { guessed, delimiter, dialect, records, titles: all.slice(0, first), names, width };
  };
}

/** Whether a file is one column of numbers such as `1,5`, under a header that has no comma. */
function isCommaNumbers({ records, width }: DialectTrial): boolean {
  const split = records.filter(({ cells }) => cells.length > 1);
  return width === 1 && split.length >= records.length / 3 && split.every(isOneNumber);
}

/** Whether spaces part columns of figures, which no schema is needed to see. Words alone may be one column of text. */
function isTableOfFigures({ records, width }: DialectTrial): boolean {
  const rows = records.slice(1);
  const usual = commonest(rows.map(({ cells }) => cells.length));
  const whole = rows.filter(({ cells }) => cells.length === usual);
  if (width < 2 || rows.length < 2 || whole.length < 0.9 * rows.length || ![0, 1].includes(usual - width)) return false;
  const isNumbers = (index: number): boolean =>
    whole.every(({ cells }) => /^[-+]?\d*\.?\d+(e[-+]?\d+)?$|^NA$/i.test(cells[index].text));
  const numeric = whole[0].cells.filter((_, index) => isNumbers(index)).length;
  // One text with spaces, such as `12 High Street` or `1 234`, has short runs of digits, and one space at a time.
  const isPadded =
    new Set(records.map(({ start, next }) => next - start)).size <= 2 && records[0].next - records[0].start > 2 * width;
  return numeric >= 2
    ? width > 2 || isPadded || whole.some(({ cells }) => !/^\d{3}$/.test(cells[1].text))
    : numeric === 1 && isPadded;
}

function withDelimiter(read: Read, text: string, { expected = [], leadingSpaces }: CsvOptions): DialectTrial {
  const common = COMMON_DELIMITERS.filter((delimiter) => delimiter === ',' || text.includes(delimiter));
  const best = likeliest(common.map((delimiter) => read({ delimiter })));
  const spaced = (): DialectTrial[] => {
    const single = read({ delimiter: ' ' });
    if (leadingSpaces !== undefined || !/ {2}|^ | \r?$/m.test(text)) return [single];
    // A run of spaces seldom means empty fields.
    const aligned = read({ delimiter: ' ', leadingSpaces: 'skip' });
    return fitOf(single) > fitOf(aligned) ? [single] : [aligned];
  };
  const isSettled = best.names > 0 || (expected.length < 2 && fitOf(best) === 1);
  const rare = RARE_DELIMITERS.filter((delimiter) => !isSettled && text.includes(delimiter)).map((delimiter) =>
    read({ delimiter }),
  );
  if (best.names === 0 && expected.length > 1) {
    // Most rows must fit too, or the words of a title could pass for a header. R's rows have one field more.
    const fits = (trial: DialectTrial): boolean =>
      fitOf(trial) > Math.max(0.5, fitOf(best)) || (best.width <= 1 && isTableOfFigures(trial));
    const named = [...spaced(), ...rare].filter((trial) => trial.names > 1 && fits(trial));
    if (named.length > 0) return likeliest(named);
  }
  // A colon parts times and addresses alike, too.
  const regular = rare.find(
    (trial) => trial.delimiter !== ':' && trial.width > 2 && trial.records.length > 4 && fitOf(trial) === 1,
  );
  if (regular && fitOf(best) < 1) return regular;
  if (best.delimiter === ',' && !text.includes(';') && isCommaNumbers(best)) return read({ delimiter: ';' });
  return (best.names === 0 && best.width <= 1 && spaced().find(isTableOfFigures)) || best;
}

/** Whether a space follows every delimiter of the first record, and of the others unless the field is quoted or empty. */
function hasSpacedDelimiters(trial: DialectTrial): boolean {
  const [first] = trial.records;
  const isSpaced = ({ text, isQuoted }: SampleCell): boolean => text.startsWith(' ') && !isQuoted;
  if (trial.width < 2 || !first.cells.slice(1).every(isSpaced)) return false;
  // A quoted value that holds the delimiter splits wrongly until spaces are skipped, so only whole rows can tell.
  const whole = trial.records.filter(({ cells }) => cells.length === trial.width);
  return whole.every(({ cells }) =>
    cells.slice(1).every((cell) => isSpaced(cell) || cell.isQuoted || cell.text === ''),
  );
}

function hasSingleQuotes({ records }: DialectTrial): boolean {
  const cells = records[0]?.cells ?? [];
  return cells.length > 0 && cells.every(({ text, isQuoted }) => !isQuoted && /^'.*'$/.test(text));
}

/** Whether most rows have a space between a delimiter and a quote, which would otherwise be no quote. */
function hasSpacedQuotes({ records }: DialectTrial): boolean {
  const spaced = records.filter(({ cells }) => cells.some(({ text, isQuoted }) => !isQuoted && /^ +"/.test(text)));
  return spaced.length > 0 && spaced.length >= (records.length - 1) / 2;
}

/** How many records of the whole head a trial fails on. */
function countBroken({ bytes, isLast }: TextBlock, { dialect, records, width }: DialectTrial): number {
  let broken = 0;
  for (let at = records[0]?.start ?? 0; at < bytes.length; ) {
    const isComment = isCommentAt(bytes, at, dialect);
    const record = isComment ? splitLine(bytes, at, isLast, dialect) : splitRecord(bytes, at, isLast, dialect, width);
    // A quote left open for the rest of the head is a failure too, but the head's last line is merely cut.
    if (!record) return broken + Number(bytes.includes(LF, at));
    if (record.fault || (record.bounds.length > 2 && record.bounds.length !== 2 * width)) broken++;
    at = record.next;
  }
  return broken;
}

/** Whether a writer may have left quotes as they were. That is the rule in files with tabs, and unheard of with commas. */
function mayIgnoreQuotes({ delimiter, records }: DialectTrial): boolean {
  const quoted = records.filter(({ cells }) => cells.some(({ isQuoted }) => isQuoted));
  const isHabit = quoted[0] === records[0] || quoted.length > Math.max(2, records.length / 5);
  return delimiter !== ',' && delimiter !== ';' && !isHabit;
}

function likeliestTrial(head: TextBlock, stated: CsvOptions, returnEnds: boolean): DialectTrial {
  const read = readerOf(head, stated, returnEnds);
  const text = decodeUtf8(head.bytes);
  let trial = stated.delimiter === undefined ? withDelimiter(read, text, stated) : read({});
  const changed = (changes: ReadOptions): DialectTrial => read({ ...trial.guessed, ...changes });
  if ((stated.delimiter ?? stated.leadingSpaces) === undefined && trial.delimiter !== ' ') {
    if (hasSpacedDelimiters(trial)) trial = changed({ leadingSpaces: 'skip' });
    else if (hasSpacedQuotes(trial)) {
      const skipping = changed({ leadingSpaces: 'skip' });
      if (countBroken(head, skipping) <= countBroken(head, trial)) trial = skipping;
    }
  }
  if (stated.quote === undefined && hasSingleQuotes(trial)) trial = changed({ quote: "'" });
  if (stated.escape !== undefined || trial.dialect.quote === NO_QUOTE) return trial;
  if (text.includes(`\\${String.fromCharCode(trial.dialect.quote)}`)) {
    const backslashed = changed({ escape: '\\' });
    if (countBroken(head, backslashed) < countBroken(head, trial)) return backslashed;
  }
  if (!trial.dialect.doubtsQuotes || !text.includes('"') || !mayIgnoreQuotes(trial)) return trial;
  const unquoted = changed({ quote: '' });
  return countBroken(head, trial) > 0 && countBroken(head, unquoted) === 0 ? unquoted : trial;
}

/** The likeliest trial of the start of a file, given what the caller has stated. */
export function bestTrial(head: TextBlock, stated: CsvOptions, returnEnds: boolean): DialectTrial {
  const trial = likeliestTrial(head, stated, returnEnds);
  const { records, titles, dialect, width } = trial;
  if (records.length + titles.length < SAMPLE_RECORDS || records.length === 0 || usedWidth(records[0]) === width)
    return trial;
  // Whether the last, unnamed columns are empty takes more rows to tell.
  return { ...trial, records: sampleRecords(head, dialect, Infinity, stated.headerPrefix).slice(titles.length) };
}
