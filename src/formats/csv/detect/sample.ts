// The first records of a file as text, and the questions that detection asks of them.

import { LIMITS } from '../../../errors/limits.js';
import { SPACE } from '../../../scalars/ascii.js';
import type { TextBlock } from '../../table.js';
import { fieldText } from '../escapes.js';
import type { Dialect } from '../layout.js';
import { countLineEnds, holdsAt, isBlank, isCommentAt, type QuoteError, splitLine, splitRecord } from '../split.js';

export interface SampleCell {
  readonly text: string;
  readonly isQuoted: boolean;
}

/** A record at the start of a file, as one dialect reads it. */
export interface SampleRecord {
  /** None when its quotes are broken. */
  readonly cells: readonly SampleCell[];
  readonly fault?: QuoteError;
  readonly start: number;
  readonly next: number;
  /** Counted from 0 at the start of the sample. */
  readonly line: number;
  readonly followsBlank: boolean;
}

function cellsOf(bytes: Uint8Array, bounds: readonly number[], dialect: Dialect): SampleCell[] {
  // One cell past the limit is enough to refuse the file.
  const cells = Array.from({ length: Math.min(bounds.length / 2, LIMITS.columns + 1) }, (_, nth) => ({
    text: fieldText(bytes, bounds[2 * nth], bounds[2 * nth + 1], dialect),
    isQuoted: bytes[bounds[2 * nth] - 1] === dialect.quote,
  }));
  // Where spaces part the fields, the `#` of `# x y` is still no field of its own.
  if (dialect.delimiter[0] === SPACE && cells.length > 1 && cells[0].text === '#' && !cells[0].isQuoted)
    cells.splice(0, 2, { text: `# ${cells[1].text}`, isQuoted: false });
  return cells;
}

/** Up to `most` whole records that are neither blank nor comments. The first may be a comment with `headerPrefix`. */
export function sampleRecords(
  { bytes, isLast }: TextBlock,
  dialect: Dialect,
  most: number,
  headerPrefix = '',
): SampleRecord[] {
  const records: SampleRecord[] = [];
  const prefix = new TextEncoder().encode(headerPrefix);
  for (let start = 0, line = 0, followsBlank = false; start < bytes.length && records.length < most; ) {
    const isHeader = records.length === 0 && prefix.length > 0 && holdsAt(bytes, start, prefix);
    const isComment = !isHeader && isCommentAt(bytes, start, dialect);
    const record = isComment
      ? splitLine(bytes, start, isLast, dialect)
      : splitRecord(bytes, start, isLast, dialect, LIMITS.columns);
    if (!record) break;
    const { bounds, fault, next } = record;
    const isSkipped = isComment || isBlank(bytes, start, record);
    if (!isSkipped) records.push({ cells: cellsOf(bytes, bounds, dialect), fault, start, next, line, followsBlank });
    followsBlank = isSkipped;
    line += countLineEnds(bytes, start, next, dialect);
    start = next;
  }
  return records;
}

export const isFilled = ({ text }: SampleCell): boolean => /\S/.test(text);

/** A record's fields, less the empty ones at its end. */
export const usedWidth = ({ cells }: SampleRecord): number => cells.findLastIndex(isFilled) + 1;

/** Whether a cell is a number, a date or a time, which a column's name seldom is. */
export const isFigure = ({ text }: SampleCell): boolean =>
  /^\s*[-+]?[.,]?\d([-+\d.,:/TZ ]*|[\d.]*[eE][-+]\d+\s*)$/.test(text);

/** Whether a record that commas have split may be one number, such as `1,5` or `1,234.5`. */
export const isOneNumber = ({ cells }: SampleRecord): boolean =>
  /^[-+]?(?:[\d.]+,\d+|\d{1,3}(?:,\d{3})+(?:\.\d+)?)$/.test(cells.map(({ text }) => text).join());

/** The most frequent of some numbers; of equals, the first seen. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return numbers.find((number) => counts.get(number) === most) ?? 0;
}
