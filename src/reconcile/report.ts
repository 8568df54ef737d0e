import type { SkippedLines } from '../formats/table.js';
import type { Json } from '../types/model.js';
import type { UncheckedRule } from './policy/rules.js';

export const MOST_EXAMPLES = 3;

/** Where a row came from. */
export interface SourceLocation {
  readonly file?: string;
  /** In a workbook. `line` is then the row's number in that sheet. */
  readonly sheet?: string;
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
  /** Nulls that `ifNull` replaced. It is left out where there are none. */
  readonly replaced?: number;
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

/** How often one rule was broken. */
export interface RuleReport {
  /** The key of a column's rule, such as `min`; a check's name; `unique(a, b)`; or `rowCount`. */
  readonly rule: string;
  readonly column?: string;
  /** Whether breaking it changes no row: it warns, or it is judged on the run as a whole. */
  readonly countedOnly: boolean;
  /** The values or rows that broke it, in written and rejected rows alike. */
  readonly broken: number;
  readonly examples: readonly Example[];
}

/** A setting that was found from the data, as a contract would state it. */
export interface Detection {
  /** The column whose key it is. Null for a key under `read`. */
  readonly column: string | null;
  readonly setting: string;
  readonly value: Json;
}

export interface Report {
  /** `read` is always `written` plus `rejected`. */
  readonly rows: { readonly read: number; readonly written: number; readonly rejected: number };
  /** By path: the target's columns, then those of the source that it has no place for. */
  readonly columns: Readonly<Record<string, ColumnReport>>;
  /** Rejected records of a text file that could not be split into columns. */
  readonly malformed: { readonly count: number; readonly examples: readonly Example[] };
  /** What was detected or assumed along the way, each a sentence. */
  readonly notes: readonly string[];
  /** The settings that were guessed. It is left out where there are none. */
  readonly detected?: readonly Detection[];
  /** Lines of text files that were no rows. It is left out where there are none. */
  readonly skipped?: Readonly<SkippedLines>;
  /** For a Delta table: its version after the load, and whether the load was skipped because it was there already. */
  readonly table?: { readonly version: number; readonly skipped: boolean };
  /** By name, such as `qty.min`. This and `unchecked` are left out where the policy states no rule. */
  readonly rules?: Readonly<Record<string, RuleReport>>;
  /** The rules of the contract that were not enforced. */
  readonly unchecked?: readonly UncheckedRule[];
}

export interface RejectError {
  /** Null when the record as a whole is malformed, or the rule is about the whole row. */
  readonly column: string | null;
  /** The rule that is broken, such as `min` or a check's name. */
  readonly rule?: string;
  readonly code: string;
  /** The source value as text. For a rule it is the converted value, or the values that a check or key reads. */
  readonly value: string | null;
  readonly message: string;
  /** The source's own heading or path. Null where `column` is, and where the source lacks the column. */
  readonly sourceColumn?: string | null;
  /** What would have been accepted, in plain words, such as `a date, written as dd.MM.yyyy`. */
  readonly expected?: string;
  /** What to do about it, in one or more sentences. */
  readonly hint?: string;
  /** Within an array: the position of the element, counted from 0. Of nested arrays, the innermost. */
  readonly index?: number;
}

/** A row that was set aside, with all that is wrong in it. */
export interface Reject extends SourceLocation {
  /** The row as it arrived, under the source's names. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly errors: readonly RejectError[];
}
