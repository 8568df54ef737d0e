/** How fields and records are written. */
export interface Dialect {
  /** The delimiter as UTF-8. */
  readonly delimiter: Uint8Array;
  /** A byte, or `NO_QUOTE`. */
  readonly quote: number;
  /** The byte before a quote inside quotes: the quote itself where quotes are doubled. */
  readonly escape: number;
  /** Whether a carriage return alone ends a line. Otherwise it is text, unless a line feed follows. */
  readonly returnEndsLine: boolean;
  /** Whether spaces before a field belong to the delimiter, as in `a, b, c`. */
  readonly skipsSpaces: boolean;
}

/** All that `parseCsvBlock` needs besides a block, as plain data. */
export interface CsvLayout extends Dialect {
  readonly names: readonly string[];
  /** Empty fields that follow the last column on every line. */
  readonly spareFields: number;
  /** Whether `""` is null, as it is from a writer that quotes everything. */
  readonly quotedEmptyIsNull: boolean;
}

export interface CsvOptions {
  readonly encoding?: string;
  /** One character or several. `\t` and `tab` also name the tab. */
  readonly delimiter?: string;
  /** One ASCII character, or the empty string when quotes are ordinary text. */
  readonly quote?: string;
  /** The character before a quote inside quotes: the quote itself, or a backslash as Spark writes it. */
  readonly escape?: string;
  /** Lines above the header. */
  readonly skipLines?: number;
  /** With false, the first line is data and the columns are `_c0`, `_c1` and so on. */
  readonly header?: boolean;
  /** Column names that the caller looks for. They help to find the header and the delimiter. */
  readonly expected?: readonly string[];
  readonly blockBytes?: number;
}

export const NO_QUOTE = -1;

/** The delimiters that are found without help, likeliest first. The last is Hive's. */
export const COMMON_DELIMITERS = [',', ';', '\t', '|', '\x01'] as const;
