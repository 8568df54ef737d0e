// The rules that a policy can state about converted values and rows.

/** What a broken rule leads to. `invalid` hands the value or row to `onInvalid`; `warn` only counts it. */
export type OnViolation = 'invalid' | 'warn';

/** A bound or a listed value, read as a value of its column. A plan holds a `bigint` or a `Date` as text. */
export type RuleValue = string | number | boolean | bigint | Date;

/** The rules of one column. They see converted values, and null breaks none of them. */
export interface ColumnRules {
  /** The least value allowed, for numbers, dates and times. */
  readonly min?: RuleValue;
  /** The greatest value allowed. */
  readonly max?: RuleValue;
  /** The fewest code points of text, bytes of binary, or entries of an array or map. */
  readonly minLength?: number;
  /** The most code points, bytes or entries. */
  readonly maxLength?: number;
  /** The only values allowed. */
  readonly in?: readonly RuleValue[];
  /** A Java regular expression that must be found in the text, as with RLIKE. */
  readonly pattern?: string;
  /** Whether a value may be in only one row of the run. */
  readonly unique?: boolean;
  /** What a broken rule of this column, or of one within it, leads to. */
  readonly onViolation?: OnViolation;
}

/** How strictly a rule about whole rows is held. */
export interface Severity {
  readonly onViolation?: OnViolation;
  /**
   * Rows that break the rule are written and counted, and the run fails if there are more than this.
   * A count, or a share of the rows read: `0.01` or `'1%'`.
   */
  readonly maxViolations?: number | `${number}%`;
}

/** A Spark SQL condition on the target's columns, which must not be false. */
export interface Check extends Severity {
  readonly condition: string;
}

/** Columns whose values, taken together, may be in only one row. A row with a null among them repeats nothing. */
export interface UniqueKey extends Severity {
  readonly columns: readonly string[];
  /** A condition. Only the rows for which it is true are compared. */
  readonly where?: string;
}

/** How many rows a run must write. */
export interface RowCount {
  readonly min?: number;
  readonly max?: number;
  readonly onViolation?: OnViolation;
}

/** A rule that a contract states and that is not enforced. */
export interface UncheckedRule {
  /** Its name, or else its kind, in the contract that it came from. */
  readonly rule: string;
  readonly column?: string;
  readonly reason: string;
}

/** The rules of a policy that belong to no single column. */
export interface TableRules {
  /** What a broken rule leads to, unless it or its column says otherwise. The default is `invalid`. */
  readonly onViolation?: OnViolation;
  /** Conditions by name. */
  readonly checks?: Readonly<Record<string, string | Check>>;
  /** Keys, each a list of columns. */
  readonly unique?: readonly (readonly string[] | UniqueKey)[];
  readonly rowCount?: RowCount;
  /** Rules that are stated elsewhere and not enforced here. Every report and verdict names them. */
  readonly unchecked?: readonly UncheckedRule[];
  /** Whether a run also fails on an unchecked rule, a missing or extra column, or a value that is rounded, cut or nulled. */
  readonly strict?: boolean;
}
