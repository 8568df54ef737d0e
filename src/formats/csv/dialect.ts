// Finds how a file is written by reading its start in each likely way.

import { BACKSLASH, DOUBLE_QUOTE, LF } from '../../scalars/ascii.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { TextBlock } from '../table.js';
import { findHeader, nameCounter } from './header.js';
import { COMMON_DELIMITERS, type Dialect } from './layout.js';
import type { Stated } from './options.js';
import { commonest, isFigure, type SampleCell, type SampleRecord, sampleRecords, usedWidth } from './sample.js';
import { splitRecord } from './split.js';

const SAMPLE_RECORDS = 200;
const SINGLE_QUOTE = 0x27;
/** Ordinary in text, so taken for a delimiter only when they part expected names. */
const RARE_DELIMITERS = [' ', ':', '~', '^', '§', '¦'];
const HOLDS_DELIMITER = new RegExp(`[${COMMON_DELIMITERS.join('')}]`);

/** The start of a file as one dialect reads it. */
export interface DialectTrial {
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

export function plainDialect(delimiter: string, stated: Stated, returnEnds: boolean): Dialect {
  const quoteByte = stated.quote ?? DOUBLE_QUOTE;
  return {
    delimiter: new TextEncoder().encode(delimiter),
    quote: quoteByte,
    escape: stated.escape ?? quoteByte,
    returnEndsLine: returnEnds,
    skipsSpaces: false,
  };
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
  return [trial.names, fitOf(trial), clean.length / Math.max(1, cells.length), trial.width];
}

function likeliest(readings: readonly DialectTrial[]): DialectTrial {
  const rated = readings.map((trial) => ({ trial, merits: meritsOf(trial) }));
  const order = (left: number[], right: number[]): number =>
    right.map((merit, nth) => merit - left[nth]).find(Boolean) ?? 0;
  return rated.sort((left, right) => order(left.merits, right.merits))[0].trial;
}

type Read = (delimiter: string, changes?: Partial<Dialect>) => DialectTrial;

function readerOf(head: TextBlock, stated: Stated, returnEnds: boolean): Read {
  const countNames = nameCounter(stated.header ? stated.expected : []);
  return (delimiter, changes) => {
    const dialect = { ...plainDialect(delimiter, stated, returnEnds), ...changes };
    const all = sampleRecords(head, dialect, SAMPLE_RECORDS);
    const first = stated.header && stated.skipLines === undefined ? findHeader(all, countNames) : 0;
    const records = all.slice(first);
    const widths = records.map(({ cells }) => cells.length);
    const width = stated.header ? (widths[0] ?? 0) : commonest(widths.filter(Boolean));
    const names = records.length > 0 ? countNames(records[0]) : 0;
    return { delimiter, dialect, records, titles: all.slice(0, first), names, width };
  };
}

/** Whether a file is one column of numbers such as `1,5`, under a header that has no comma. */
function isCommaNumbers({ records, width }: DialectTrial): boolean {
  const split = records.filter(({ cells }) => cells.length > 1).map(({ cells }) => cells.map(({ text }) => text));
  return (
    width === 1 &&
    split.length >= records.length / 3 &&
    split.every((texts) => /^[-+]?[\d.]+(,[\d.]+)+$/.test(texts.join()))
  );
}

function withDelimiter(read: Read, text: string, { expected }: Stated): DialectTrial {
  const common = COMMON_DELIMITERS.filter((delimiter) => delimiter === ',' || text.includes(delimiter));
  const best = likeliest(common.map((delimiter) => read(delimiter)));
  if (best.names === 0 && expected.length > 1) {
    const rare = RARE_DELIMITERS.filter((delimiter) => text.includes(delimiter)).map((delimiter) => read(delimiter));
    // Most rows must fit too, or the words of a title could pass for a header.
    const named = rare.filter((trial) => trial.names > 1 && fitOf(trial) > Math.max(0.5, fitOf(best)));
    if (named.length > 0) return likeliest(named);
  }
  return best.delimiter === ',' && !text.includes(';') && isCommaNumbers(best) ? read(';') : best;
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

/** How many records of the whole head a trial fails on. */
function countBroken({ bytes, isLast }: TextBlock, { dialect, records, width }: DialectTrial): number {
  let broken = 0;
  for (let at = records[0]?.start ?? 0; at < bytes.length; ) {
    const record = splitRecord(bytes, at, isLast, dialect, width);
    // A quote left open for the rest of the head is a failure too, but the head's last line is merely cut.
    if (!record) return broken + Number(bytes.includes(LF, at));
    if (record.fault || (record.bounds.length > 2 && record.bounds.length !== 2 * width)) broken++;
    at = record.next;
  }
  return broken;
}

/** The likeliest trial of the start of a file, given what the caller has stated. */
export function bestTrial(head: TextBlock, stated: Stated, returnEnds: boolean): DialectTrial {
  const read = readerOf(head, stated, returnEnds);
  const text = decodeUtf8(head.bytes);
  let trial = stated.delimiter === undefined ? withDelimiter(read, text, stated) : read(stated.delimiter);
  if (stated.delimiter === undefined && hasSpacedDelimiters(trial))
    trial = read(trial.delimiter, { skipsSpaces: true });
  if (stated.quote === undefined && hasSingleQuotes(trial))
    trial = read(trial.delimiter, {
      ...trial.dialect,
      quote: SINGLE_QUOTE,
      escape: stated.escape ?? SINGLE_QUOTE,
    });
  if (stated.escape !== undefined || !text.includes(`\\${String.fromCharCode(trial.dialect.quote)}`)) return trial;
  const backslashed = read(trial.delimiter, { ...trial.dialect, escape: BACKSLASH });
  return countBroken(head, backslashed) < countBroken(head, trial) ? backslashed : trial;
}
