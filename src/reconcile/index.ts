export type { Grade } from '../casts/cast-rule.js';
export type { SkippedLines } from '../formats/table.js';
export { type Change, type DiffOptions, diff } from '../schemas/diff.js';
export type { Data } from './data.js';
export { execute } from './execute.js';
export type { Outcome } from './outcome.js';
export type { Step } from './plan/describe.js';
export { type Plan, plan, type SchemaOf } from './plan/plan.js';
export type { ColumnPolicy, Policy, ResolvedPolicy } from './policy/policy.js';
export type { UncheckedRule } from './policy/rules.js';
export type { Target } from './policy/target.js';
export { reconcile, reconcileStream } from './reconcile.js';
export type {
  ColumnReport,
  Detection,
  Example,
  Reject,
  RejectError,
  Report,
  RuleReport,
  SourceLocation,
} from './report.js';
