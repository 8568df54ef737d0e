// A cell as text behind a letter that says what it is. A row of these travels to any thread as a line of JSON.

import type { CellFormat } from './cell-formats.js';
import { damagedWorkbook } from './xml.js';

export const Tag = {
  Text: 's',
  /** With all the digits that the sheet holds. */
  Number: 'n',
  Boolean: 'b',
  /** `2024-03-15`, or `2024-03-15 13:45:00.250`. */
  Date: 'd',
  /** A time of day or a duration, `13:45:00`. */
  Time: 't',
  /** Such as `#DIV/0!`. */
  Error: 'e',
  /** A formula with no stored result. */
  Uncalculated: 'f',
  /** A number that is formatted as a date, and is none. */
  NoDate: 'x',
} as const;

/** A row's cells by column, from 0. An empty cell is a hole, or null. */
export type SheetCells = (string | null | undefined)[];

const MILLIS_A_DAY = 86_400_000;
/** The serials of 1 January 1970 in the two date systems. */
const [EPOCH_1900, EPOCH_1904] = [25_569, 24_107];
const END_OF_9999 = 253_402_300_800_000;
/** Excel counts a 29 February 1900 that never was. */
const FALSE_LEAP_DAY = 60;

function clockText(millis: number): string {
  const size = Math.abs(millis);
  const hours = String(Math.floor(size / 3_600_000)).padStart(2, '0');
  return `${millis < 0 ? '-' : ''}${hours}${new Date(size % 3_600_000).toISOString().slice(13, size % 1000 === 0 ? 19 : 23)}`;
}

function dateCell(serial: number, showsTime: boolean, countsFrom1904: boolean): string {
  const isDay = countsFrom1904 ? serial >= 0 : serial >= 1 && Math.floor(serial) !== FALSE_LEAP_DAY;
  const epoch = countsFrom1904 ? EPOCH_1904 : serial < FALSE_LEAP_DAY ? EPOCH_1900 - 1 : EPOCH_1900;
  const millis = Math.round(serial * MILLIS_A_DAY) - epoch * MILLIS_A_DAY;
  if (!isDay || millis >= END_OF_9999) return Tag.NoDate + serial;
  const iso = new Date(millis).toISOString();
  if (!showsTime && millis % MILLIS_A_DAY === 0) return Tag.Date + iso.slice(0, 10);
  return `${Tag.Date}${iso.slice(0, 10)} ${iso.slice(11, millis % 1000 === 0 ? 19 : 23)}`;
}

const NUMERAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** A stored number as its format shows it. Times are rounded to the millisecond, as Excel keeps them. */
export function numberCell(stored: string, format: CellFormat | undefined, countsFrom1904: boolean): string {
  if (!NUMERAL.test(stored)) return Tag.Error + stored;
  if (!format || format.shows === 'number') return Tag.Number + stored;
  if (format.shows === 'padded')
    return /^\d+$/.test(stored) ? Tag.Text + stored.padStart(format.digits, '0') : Tag.Number + stored;
  const serial = Number(stored);
  if (Math.abs(serial) > 1e7) return Tag.NoDate + stored;
  if (format.shows === 'duration' || (format.shows === 'time' && serial >= 0 && serial <= 1))
    return Tag.Time + clockText(Math.round(serial * MILLIS_A_DAY));
  return dateCell(serial, format.shows !== 'date', countsFrom1904);
}

/** Excel keeps this many digits. Those after them are the noise of binary fractions. */
const EXCEL_DIGITS = 15;

/** A stored number as a sheet shows it, and with no exponent where an integer could hold it. Whole digits are all kept. */
export function withoutNoise(stored: string): string {
  if (/^-?\d+$/.test(stored) || (stored.length <= EXCEL_DIGITS && /^-?\d+\.\d*[1-9]$/.test(stored))) return stored;
  const number = Number(stored);
  return Number.isFinite(number) ? String(Number(number.toPrecision(EXCEL_DIGITS))) : stored;
}

const MOST_COLUMNS = 2 ** 14;

/** The column of a reference such as `AB12`, from 0. Without one, a cell follows the cell before it. */
export function columnOf(reference: string | undefined, previous: number): number {
  let number = reference === undefined ? previous + 2 : 0;
  for (let at = 0; reference !== undefined && reference.charCodeAt(at) >= 65; at++)
    number = number * 26 + (reference.charCodeAt(at) & 31);
  if (number < 1 || number > MOST_COLUMNS) throw damagedWorkbook('a cell lies outside its sheet');
  return number - 1;
}

export function columnLetters(column: number): string {
  return (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}
