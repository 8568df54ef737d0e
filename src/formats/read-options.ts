// The options of reading. Each is a flag, an option of the functions, and a key under `read` in a contract.

import { capitalized } from '../errors/advice.js';
import type { KeySpec } from '../errors/options.js';
import { either, FLAG, oneOf, STRING_VALUE, wholeNumber } from '../errors/options.js';
import type { FormatName } from './registry.js';

/** How an input is read. Whatever is left out is found from the data. */
export interface ReadOptions {
  readonly inputFormat?: FormatName;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly quote?: string;
  readonly escape?: string;
  /** Lines above the header. */
  readonly skipLines?: number;
  /** False when the first record is data. Columns are then matched by position. */
  readonly header?: boolean;
  /** The path of the array that holds the rows in a JSON document, such as `data.items`. */
  readonly records?: string;
  /** Lines at the end that are no rows, such as totals. Blank lines after them do not count. */
  readonly skipFooter?: number;
  /** What starts a line that is no row, such as `#`. */
  readonly comment?: string;
  /** For rows of only delimiters. They are kept by default, as rows of nulls. */
  readonly blankRows?: 'keep' | 'skip';
  /** For a line that repeats the header. It is rejected by default. */
  readonly repeatedHeaders?: 'reject' | 'skip' | 'keep';
  /** The lines that the header has. */
  readonly headerLines?: number;
  /** What stands before the header's first name, such as `#`. */
  readonly headerPrefix?: string;
  /** Fields at the start of each row that the header has no name for, such as R's row names. */
  readonly unnamedFields?: number;
  /** The columns that the rows have, where the header has more or fewer names. */
  readonly columnCount?: number;
  /** Delimiters after each row's last column. */
  readonly trailingDelimiters?: number;
  /** For spaces before a field. With a space for the delimiter, `skip` reads columns that are lined up. */
  readonly leadingSpaces?: 'keep' | 'skip';
  /** Whether `""` is empty text or null. */
  readonly quotedEmpty?: 'text' | 'missing';
  /** With `unwrap`, `="007"` is the text `007`. */
  readonly formulas?: 'keep' | 'unwrap';
  /** A workbook's sheet: its name, or its number from 1. */
  readonly sheet?: string | number;
}

/** Every policy is checked against this table, and importing the registry would put all readers in every bundle. */
const FORMAT_NAMES: Readonly<Record<FormatName, true>> = {
  csv: true,
  tsv: true,
  json: true,
  jsonl: true,
  parquet: true,
  arrow: true,
  arrows: true,
  xlsx: true,
};

const character = (text: string): string => (/^(\\t|tab)$/i.test(text) ? '\t' : text);

function textKey(argument: string, help: string, parse?: (text: string) => string): KeySpec {
  return { ...STRING_VALUE, meaning: capitalized(help), flag: { argument, help, parse } };
}

function countKey(least: number, help: string): KeySpec {
  const parse = (text: string): unknown => (/^\d+$/.test(text) ? Number(text) : text);
  return { ...wholeNumber(least), meaning: capitalized(help), flag: { argument: 'count', help, parse } };
}

function choiceKey(choices: readonly string[], help: string): KeySpec {
  return { ...textKey('choice', help), ...oneOf(...choices) };
}

/** The reading options among others, as far as they are stated. */
export function readOptionsIn(options: ReadOptions): ReadOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => Object.hasOwn(READ_KEYS, key) && value !== undefined),
  );
}

export const READ_KEYS: Readonly<Record<keyof ReadOptions, KeySpec>> = {
  inputFormat: { ...textKey('format', 'the format of the input'), ...oneOf(...Object.keys(FORMAT_NAMES)) },
  encoding: textKey('name', 'the encoding of text, such as windows-1252'),
  delimiter: textKey('character', 'what separates CSV fields; "tab" for a tab', character),
  quote: textKey('character', 'what encloses CSV fields'),
  escape: textKey(
    'character',
    "what comes before a quote within a quoted field; with no quote, a database dump's escape",
  ),
  skipLines: countKey(0, 'the lines above the header'),
  sheet: {
    ...either('a name, or a number from 1', STRING_VALUE, wholeNumber(1)),
    meaning: "A workbook's sheet: its name, or its number from 1. By default the first",
    flag: { argument: 'name', help: "a workbook's sheet, by name or by number from 1" },
  },
  records: textKey('path', 'the array that holds the rows in a JSON document, such as data.items'),
  header: {
    ...FLAG,
    meaning: 'False when the first record is data. Columns are then matched by position',
    flag: { help: 'the first record is data; columns are matched by position' },
  },
  skipFooter: countKey(0, 'the lines at the end that are no rows'),
  comment: textKey('prefix', 'what starts a line that is no row'),
  blankRows: choiceKey(['keep', 'skip'], 'for rows of only delimiters'),
  repeatedHeaders: choiceKey(['reject', 'skip', 'keep'], 'for a line that repeats the header'),
  headerLines: countKey(1, 'the lines that the header has'),
  headerPrefix: textKey('prefix', "what stands before the header's first name"),
  unnamedFields: countKey(0, 'the fields at the start of a row that the header has no name for'),
  columnCount: countKey(1, 'the columns that the rows have, whatever the header names'),
  trailingDelimiters: countKey(0, "the delimiters after a row's last column"),
  leadingSpaces: choiceKey(['keep', 'skip'], 'for spaces before a field'),
  quotedEmpty: choiceKey(['text', 'missing'], 'whether "" is empty text or null'),
  formulas: choiceKey(['keep', 'unwrap'], 'whether ="007" is read as 007'),
};
