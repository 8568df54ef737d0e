import type { Json } from '../types/model.js';
import type { Match } from './match.js';
import type { OnInvalid, OnLoss } from './steps.js';

/** Settings for one column. All but `from` and `default` also reach the values nested in it. */
export interface ColumnPolicy<Default = unknown> {
  /** The column's name in the source. */
  readonly from?: string;
  /** The value for every row when the source lacks the column. */
  readonly default?: Default;
  /** A Spark date pattern or number format by which text is read. */
  readonly format?: string;
  /** The language of month names, such as `de`. */
  readonly locale?: string;
  readonly decimalSeparator?: string;
  readonly groupSeparator?: string;
  readonly onInvalid?: OnInvalid;
  readonly onLoss?: OnLoss;
  readonly timeZone?: string;
  readonly nullValues?: readonly string[];
}

/** A policy with every default stated, as a plan holds it. */
export interface SettledPolicy {
  /** The pairs allowed: those of ANSI CAST, of `DataFrame.to`, those graded exact, or of legacy CAST with its values. */
  readonly casts: 'ansi' | 'assign' | 'exact' | 'legacy';
  /** What a value that does not fit leads to. `null` in a NOT NULL field sets the row aside. */
  readonly onInvalid: OnInvalid;
  /** What a value that fits but changes leads to. */
  readonly onLoss: OnLoss;
  /** What a target column with no source and no default leads to. NOT NULL always fails. */
  readonly missing: 'null' | 'fail';
  /** What a source column with no target leads to. `rescue` keeps it as JSON in `_rescued_data`. */
  readonly extra: 'drop' | 'fail' | 'keep' | 'rescue';
  /** `name` ignores case and padding; `loose` also ignores `_`, `-` and spaces. */
  readonly match: Match;
  readonly timeZone: string;
  /** Source texts that stand for null. */
  readonly nullValues: readonly string[];
  readonly nanAsNull: boolean;
  /** A count, or below 1 a share of the rows read. */
  readonly maxRejects?: number;
  /** By path in the target, such as `address.zip`. */
  readonly columns: Readonly<Record<string, ColumnPolicy<Json>>>;
}

/** How data is made to conform. Every key is optional. */
export interface Policy extends Partial<Omit<SettledPolicy, 'columns' | 'maxRejects'>> {
  /** A count, or a share of the rows read: `0.01` or `'1%'`. */
  readonly maxRejects?: number | `${number}%`;
  /** By path in the target, such as `address.zip`. */
  readonly columns?: Readonly<Record<string, ColumnPolicy>>;
}

export const DEFAULT_POLICY: SettledPolicy = {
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

/** The settings that are stated, so that spreading them overrides no others. */
export function withoutUndefined<Settings extends object>(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Settings;
}

/** The policy for a run that keeps its rejects: it sets rows aside where it would have failed. */
export function rejecting(policy: SettledPolicy): SettledPolicy {
  return policy.onInvalid === 'fail' ? { ...policy, onInvalid: 'reject' } : policy;
}
