// Values that Spark casts without complaint, but to something that their writer cannot have meant. The reconciler calls
// them invalid; `cast`, `to` and the functions keep Spark's answers. sql/casts/plausible.ts says the same in SQL.

import { type Column, int32s, isValid } from '../columns/column.js';
import { SECONDS_PER_DAY } from '../scalars/time/calendar.js';
import { secondsOf } from '../scalars/time/micros.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import { type Kernel, Mark, type Marks } from './kernel.js';

/** The first day of the year 1 and the last of 9999, counted from 1970. */
export const FIRST_DAY = -719_162;
export const LAST_DAY = 2_932_896;
export const FIRST_SECOND = -62_135_596_800;
export const LAST_SECOND = 253_402_300_799;

/** Digits alone, which Spark takes for a year, where that is not from 1 to 9999. Java reads this pattern alike. */
export const FAR_YEAR = '^[\\x00- \\x7f]*(?:-\\d+|\\+?(?:0+|0*[1-9]\\d{4,}))[\\x00- \\x7f]*$';
export const ONLY_DIGITS = '^\\d+$';
/** ISO 8601 marks a year of five or more digits with a plus sign, so such a year is meant. */
export const SIGNED_YEAR = '\\+\\d{5}';

/** Abbreviations for which Spark's cast takes another zone than the usual one: the usual one, then Spark's. */
export const MISREAD_ZONES: Readonly<Record<string, readonly [usual: string, spark: string]>> = {
  ACT: ['Acre', 'Darwin'],
  ART: ['Argentina', 'Egypt'],
  AST: ['Atlantic or Arabian time', 'Alaska'],
  BST: ['British Summer Time', 'Bangladesh'],
  ECT: ['Ecuador', 'Paris'],
  MIT: ['the Marquesas', 'Samoa'],
  NST: ['Newfoundland', 'New Zealand'],
  SST: ['Samoa or Singapore', 'the Solomon Islands'],
};
export const MISREAD_ZONE = `[\\d.][\\x00- \\x7f]*(${Object.keys(MISREAD_ZONES).join('|')})[\\x00- \\x7f]*$`;

const isMarkedInvalid = ({ flags }: Marks, row: number): boolean => flags !== null && flags[row] > Mark.Lost;

/** The rows of a column of dates or timestamps that lie outside the years 2 to 9998. No zone moves the others out of range. */
function rowsNearTheEnds(column: Column): number[] {
  const words = int32s(column);
  const rows: number[] = [];
  const isDate = column.type.kind === 'date';
  // The upper word of a timestamp counts 2^32 microseconds.
  const perDay = isDate ? 1 : (SECONDS_PER_DAY * 1e6) / 2 ** 32;
  const [least, most] = [((FIRST_DAY + 365) * perDay) | 0, ((LAST_DAY - 365) * perDay) | 0];
  const shift = isDate ? 0 : 1;
  for (let row = 0; row < column.length; row++) {
    const value = words[(row << shift) + shift];
    if ((value < least || value > most) && isValid(column, row)) rows.push(row);
  }
  return rows;
}

/** A cast of numbers to timestamps, for which seconds outside the years 1 to 9999 are most likely another unit. */
export function withPlausibleSeconds(kernel: Kernel): Kernel {
  return (source, target, marks, settings) => {
    const result = kernel(source, target, marks, settings);
    const words = int32s(result);
    for (const row of rowsNearTheEnds(result)) {
      const seconds = secondsOf(words[2 * row], words[2 * row + 1]);
      if ((seconds < FIRST_SECOND || seconds > LAST_SECOND) && !isMarkedInvalid(marks, row))
        marks.set(row, Mark.Corrupted);
    }
    return result;
  };
}

/** A cast of text to dates or timestamps, for which digits alone are a year only from 1 to 9999. */
export function withPlausibleYears(kernel: Kernel): Kernel {
  const farYear = new RegExp(FAR_YEAR);
  return (source, target, marks, settings) => {
    const result = kernel(source, target, marks, settings);
    const { data, offsets } = source;
    for (const row of rowsNearTheEnds(result))
      if (!isMarkedInvalid(marks, row) && farYear.test(decodeUtf8(data, offsets[row], offsets[row + 1])))
        marks.setWithCondition(row, Mark.Corrupted, 'CAST_INVALID_INPUT');
    return result;
  };
}

const LETTER_T = 0x54;
const [misreadZone, onlyDigits, signedYear] = [MISREAD_ZONE, ONLY_DIGITS, SIGNED_YEAR].map((text) => new RegExp(text));

/** The abbreviation at the end of a timestamp's text, if it is one that Spark misreads. */
export const misreadZoneIn = (text: string): string | undefined => misreadZone.exec(text)?.[1];

export function endsInMisreadZone(bytes: Uint8Array, start: number, end: number): boolean {
  const last = bytes[end - 1];
  const mayBe = last === LETTER_T || last <= 0x20 || last === 0x7f;
  return mayBe && misreadZoneIn(decodeUtf8(bytes, start, end)) !== undefined;
}

/** Whether a pattern has read as the year what is rather a slip, as `M/d/y` does in `1/2/20245`. */
export function isFarByPattern(days: number, bytes: Uint8Array, start: number, end: number): boolean {
  if (days > LAST_DAY) return !signedYear.test(decodeUtf8(bytes, start, end));
  return days < FIRST_DAY && onlyDigits.test(decodeUtf8(bytes, start, end));
}
