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
  /** Lines at the end that are no data, such as totals. */
  readonly skipFooter?: number;
  /** Lines that start with this text are no data. */
  readonly comment?: string;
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
  escape: textKey('character', 'what comes before a quote within a quoted field'),
  skipLines: {
    ...wholeNumber(0),
    meaning: 'The lines above the header',
    flag: {
      argument: 'count',
      help: 'the lines above the header',
      parse: (text) => (/^\d+$/.test(text) ? Number(text) : text),
    },
  },
  skipFooter: {
    ...wholeNumber(0),
    meaning: 'The lines at the end that are no data, such as totals',
    flag: {
      argument: 'count',
      help: 'the lines at the end that are no data',
      parse: (text) => (/^\d+$/.test(text) ? Number(text) : text),
    },
  },
  comment: textKey('prefix', 'what starts a line that is no data'),
  sheet: {
    ...either('a name, or a number from 1', STRING_VALUE, wholeNumber(1)),
    meaning: "A workbook's sheet: its name, or its number from 1. By default the first",
    flag: { argument: 'name', help: "a workbook's sheet, by name or by number from 1" },
  },
  header: {
    ...FLAG,
    meaning: 'False when the first record is data. Columns are then matched by position',
    flag: { help: 'the first record is data; columns are matched by position' },
  },
};
