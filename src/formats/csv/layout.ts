import type { ReadOptions } from '../read-options.js';

/** How fields and records are written. */
export interface Dialect {
  /** The delimiter as UTF-8. */
  readonly delimiter: Uint8Array;
  /** A byte, or `NO_QUOTE`. */
  readonly quote: number;
  /** The byte before a quote inside quotes: the quote itself where quotes are doubled. See also `isDump`. */
  readonly escape: number;
  /** Whether a carriage return alone ends a line. Otherwise it is text, unless a line feed follows. */
  readonly returnEndsLine: boolean;
  /** Whether spaces before a field belong to the delimiter, as in `a, b, c`. */
  readonly skipsSpaces: boolean;
  /** What starts a line that is no record, as UTF-8. */
  readonly comment?: Uint8Array;
  /** Whether quotes are taken for strays when they join lines that are each a whole record. */
  readonly doubtsQuotes?: boolean;
}

/** The header, as it would stand again where two files were joined. */
export interface RepeatableHeader {
  readonly cells: readonly string[];
  /** One of its fields and that field's text, which rule out nearly every row at a glance. */
  readonly keyField: number;
  readonly keyBytes: Uint8Array;
  readonly action: 'reject' | 'skip';
}

/** All that `parseCsvBlock` needs besides a block, as plain data. */
export interface CsvLayout extends Dialect {
  readonly names: readonly string[];
  /** Blank fields that follow the last column on every line. */
  readonly spareFields: number;
  /** Whether `""` is null, as it is from a writer that quotes everything. */
  readonly quotedEmptyIsNull: boolean;
  /** Whether `="007"` is the text `007`. */
  readonly unwrapsFormulas?: boolean;
  /** What becomes of a row of only delimiters, where that is stated. Otherwise it is kept, and counted for a note. */
  readonly blankRows?: 'keep' | 'skip';
  readonly header?: RepeatableHeader;
  /** Lines at the end that the blocks leave out. */
  readonly footerLines?: number;
}

export interface CsvOptions extends ReadOptions {
  /** Column names that the caller looks for. They help to find the encoding, the header and the delimiter. */
  readonly expected?: readonly string[];
  /** Whether the file is read for its schema. With no names to go by, the look of its first lines must tell more. */
  readonly isInferring?: boolean;
  readonly detect?: boolean;
  readonly blockBytes?: number;
}

export const NO_QUOTE = -1;

/** The delimiters that are found without help, likeliest first. The last is Hive's. */
export const COMMON_DELIMITERS = [',', ';', '\t', '|', '\x01'] as const;

/** Whether text is written as MySQL and PostgreSQL dump it: with escapes such as `\n` and `\N`, and no quotes. */
export const isDump = ({ quote, escape: mark }: Dialect): boolean => quote === NO_QUOTE && mark !== NO_QUOTE;

/** Whether runs of spaces part the fields, as where columns are lined up. */
export const isAligned = ({ delimiter, skipsSpaces }: Dialect): boolean =>
  skipsSpaces && delimiter.length === 1 && delimiter[0] === 0x20;
