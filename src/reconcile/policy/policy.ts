import type { TextParsing } from '../../casts/text-parsing.js';
import type { ReadOptions } from '../../formats/read-options.js';
import type { Json } from '../../types/model.js';
import type { Match } from '../../types/name-match.js';
import type { OnInvalid, OnLoss } from '../plan/steps.js';
import type { ColumnRules, TableRules } from './rules.js';

/** Settings for one column. Those that say how values are read and judged also reach the values nested in it. */
export interface ColumnPolicy<Default = unknown> extends ColumnRules, TextParsing {
  /** The column's name or path in the source. Of a list, the first that the source has. */
  readonly from?: string | readonly string[];
  /** Whether the source must have the column, though it may hold nulls. */
  readonly required?: boolean;
  /** The value for every row when the source lacks the column. */
  readonly default?: Default;
  /** The value that replaces a null in the source. An invalid value is not replaced. */
  readonly ifNull?: Default;
  /** The separator at which text is split into an array. */
  readonly split?: string;
  readonly onInvalid?: OnInvalid;
  readonly onLoss?: OnLoss;
  readonly timeZone?: string;
  /** Whether white space around text is dropped. What is then empty is null. */
  readonly trim?: boolean;
  readonly nullValues?: readonly string[];
}

/** A policy with every default stated, as a plan holds it. */
export interface ResolvedPolicy extends TableRules {
  /** The pairs allowed: those of ANSI CAST, of `DataFrame.to`, those graded exact, or of legacy CAST with its values. */
  readonly casts: 'ansi' | 'assign' | 'exact' | 'legacy';
  /** What a value that does not fit leads to. `null` in a NOT NULL field sets the row aside. */
  readonly onInvalid: OnInvalid;
  /** What a value that fits but changes leads to. */
  readonly onLoss: OnLoss;
  /** What a target column with no source and no default leads to. NOT NULL always fails. `row` judges each object alone. */
  readonly missing: 'null' | 'fail' | 'row';
  /** What a source column with no target leads to. `rescue` keeps it as JSON in `_rescued_data`. */
  readonly extra: 'drop' | 'fail' | 'keep' | 'rescue';
  /** `name` ignores case and padding; `loose` also ignores `_`, `-` and spaces. */
  readonly match: Match;
  readonly timeZone: string;
  /** Whether white space around text is dropped. What is then empty is null. */
  readonly trim?: boolean;
  /** Source texts that stand for null. */
  readonly nullValues: readonly string[];
  readonly nanAsNull: boolean;
  /** A count, or below 1 a share of the rows read. */
  readonly maxRejects?: number;
  /** How files are read. The options of a call come first. */
  readonly read?: ReadOptions;
  /** With false, no dialect, encoding or spelling is guessed. */
  readonly detect?: boolean;
  /** By path in the target, such as `address.zip`. */
  readonly columns: Readonly<Record<string, ColumnPolicy<Json>>>;
}

/** How data is made to conform. Every key is optional. */
export interface Policy extends Partial<Omit<ResolvedPolicy, 'columns' | 'maxRejects'>> {
  /** A count, or a share of the rows read: `0.01` or `'1%'`. */
  readonly maxRejects?: number | `${number}%`;
  /** By path in the target, such as `address.zip`. */
  readonly columns?: Readonly<Record<string, ColumnPolicy>>;
}

export const DEFAULT_POLICY: ResolvedPolicy = {
  casts: 'ansi',
  onInvalid: 'fail',
  onLoss: 'warn',
  missing: 'null',
  extra: 'drop',
  match: 'name',
  timeZone: 'UTC',
  nullValues: [],
  nanAsNull: false,
  columns: {},
};

/** The policy for a run that keeps its rejects: it sets rows aside where it would have failed. */
export function rejecting(policy: ResolvedPolicy): ResolvedPolicy {
  return policy.onInvalid === 'fail' ? { ...policy, onInvalid: 'reject' } : policy;
}

/** How a whole file spells its numbers and dates. A column's own settings come first. */
export interface Spellings extends Pick<TextParsing, 'decimalSeparator' | 'groupSeparator' | 'locale'> {
  /** A Spark pattern for every DATE column. */
  readonly dateFormat?: string;
  /** A Spark pattern for every TIMESTAMP and TIMESTAMP_NTZ column. */
  readonly timestampFormat?: string;
}
