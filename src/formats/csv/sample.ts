import { LIMITS } from '../../errors/limits.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { TextBlock } from '../table.js';
import type { Dialect } from './layout.js';
import { copyUnescaped, countLineEnds, EMPTY, isBlank, type QuoteError, splitRecord } from './split.js';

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

function cellOf(bytes: Uint8Array, start: number, end: number, dialect: Dialect): SampleCell {
  if (start === EMPTY) return { text: '', isQuoted: false };
  if (end >= 0) return { text: decodeUtf8(bytes, start, end), isQuoted: bytes[start - 1] === dialect.quote };
  const out = new Uint8Array(~end - start);
  return { text: decodeUtf8(out, 0, copyUnescaped(bytes, start, ~end, dialect, out, 0)), isQuoted: true };
}

/** Up to `most` whole records that are not blank. */
export function sampleRecords({ bytes, isLast }: TextBlock, dialect: Dialect, most: number): SampleRecord[] {
  const records: SampleRecord[] = [];
  for (let start = 0, line = 0, followsBlank = false; start < bytes.length && records.length < most; ) {
    const record = splitRecord(bytes, start, isLast, dialect, LIMITS.columns);
    if (!record) break;
    const { bounds, fault, next } = record;
    const blank = isBlank(bytes, start, record);
    if (!blank) {
      // One cell past the limit is enough to refuse the file.
      const cells = Array.from({ length: Math.min(bounds.length / 2, LIMITS.columns + 1) }, (_, nth) =>
        cellOf(bytes, bounds[2 * nth], bounds[2 * nth + 1], dialect),
      );
      records.push({ cells, fault, start, next, line, followsBlank });
    }
    followsBlank = blank;
    line += countLineEnds(bytes, start, next, dialect);
    start = next;
  }
  return records;
}

export const isFilled = ({ text }: SampleCell): boolean => /\S/.test(text);

/** A record's fields, less the empty ones at its end. */
export const usedWidth = ({ cells }: SampleRecord): number => cells.findLastIndex(isFilled) + 1;

/** Whether a cell is a number, a date or a time, which a column's name seldom is. */
export const isFigure = ({ text }: SampleCell): boolean => /^\s*[-+]?[.,]?\d[-+\d.,:/TZ ]*$/.test(text);

/** The most frequent of some numbers; of equals, the first seen. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return numbers.find((number) => counts.get(number) === most) ?? 0;
}
