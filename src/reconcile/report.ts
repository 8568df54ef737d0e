export const MOST_EXAMPLES = 3;

/** Where a row came from. */
export interface SourceLocation {
  readonly file?: string;
  /** Counted from 1 among the rows of its file, or of the data. */
  readonly row: number;
  /** The line that the row starts on, in a text file. */
  readonly line?: number;
}

export interface Example extends SourceLocation {
  readonly code: string;
  /** The source value as text, cut short if it is long. */
  readonly value: string | null;
  readonly message: string;
}

/** What happened to one column's values. All but `invalid` count in the rows that were written. */
export interface ColumnReport {
  /** Values that did not fit, whether their rows were rejected or they became null. */
  readonly invalid: number;
  /** Invalid values that became null. */
  readonly nulled: number;
  /** Values that were rounded or cut. */
  readonly lost: number;
  /** Values that `nullValues`, `nanAsNull` or `trim` made null. */
  readonly markedNull: number;
  /** Values from which `trim` dropped white space. It is left out where there are none. */
  readonly trimmed?: number;
  /** Nulls or defaults written because the source lacks the column. */
  readonly filled: number;
  /** Values of a source column that the target has no place for. */
  readonly dropped: number;
  /** Values moved to `_rescued_data`. */
  readonly rescued: number;
  /** The first few values that were invalid or lost. */
  readonly examples: readonly Example[];
}

export type Counter = Exclude<keyof ColumnReport, 'examples'>;

export interface Report {
  /** `read` is always `written` plus `rejected`. */
  readonly rows: { readonly read: number; readonly written: number; readonly rejected: number };
  /** By path: the target's columns, then those of the source that it has no place for. */
  readonly columns: Readonly<Record<string, ColumnReport>>;
  /** Rejected records of a text file that could not be split into columns. */
  readonly malformed: { readonly count: number; readonly examples: readonly Example[] };
  /** What was detected or assumed along the way, each a sentence. */
  readonly notes: readonly string[];
}

export interface RejectError {
  /** Null when the record as a whole is malformed. */
  readonly column: string | null;
  readonly code: string;
  /** The source value as text. */
  readonly value: string | null;
  readonly message: string;
}

/** A row that was set aside, with all that is wrong in it. */
export interface Reject extends SourceLocation {
  /** The row as it arrived, under the source's names. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly errors: readonly RejectError[];
}
