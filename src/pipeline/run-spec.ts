import { readOptionsIn } from '../formats/read-options.js';
import type { ReaderHints } from '../formats/reader.js';
import { sourceHints } from '../reconcile/policy/expected-source.js';
import type { ResolvedPolicy } from '../reconcile/policy/policy.js';
import { resolvePolicy } from '../reconcile/policy/resolve.js';
import { withSpellings } from '../reconcile/spellings/sampling.js';
import { namesOf } from '../schemas/match.js';
import type { StructType } from '../types/model.js';
import type { SchemaLike } from '../types/parse.js';
import { parseSchema } from '../types/parse.js';
import type { PlanOptions } from './options.js';

/** What a run is asked to do. */
export interface RunSpec {
  readonly target: StructType;
  readonly policy: ResolvedPolicy;
  /** The source of a stored plan. No other is accepted, and no spelling is looked for. */
  readonly source?: StructType;
  /** Whether a missing column may be found under a name that is much the same, since no `match` is stated. */
  readonly matchesLoosely?: boolean;
}

/** The target, and the policy with what the reading options imply. */
export function runSpecOf(schema: SchemaLike, options: PlanOptions): RunSpec {
  const target = parseSchema(schema);
  const spelled = withSpellings(target, resolvePolicy(options.policy), options);
  const read = { ...spelled.read, ...readOptionsIn(options) };
  const policy = Object.keys(read).length > 0 ? { ...spelled, read } : spelled;
  const isUnnamed = read.header === false && !namesOf(target.fields).some((name) => /^_c\d+$/.test(name));
  if (isUnnamed) return { target, policy: { ...policy, match: 'position' } };
  return { target, policy, matchesLoosely: { ...options.policy }.match === undefined };
}

/** What a reader is told to look for. */
export function readerHints({ target, policy }: RunSpec): ReaderHints {
  return {
    expected: sourceHints(target, policy),
    match: policy.match,
    timeZone: policy.timeZone,
    detect: policy.detect,
    byRow: policy.missing === 'row',
  };
}
