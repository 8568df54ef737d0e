export { type Change, type DiffOptions, diff } from '../schemas/diff.js';
export type { Data } from './data.js';
export { execute } from './execute.js';
export type { Outcome } from './outcome.js';
export type { Step } from './plan/describe.js';
export { type Plan, plan } from './plan/plan.js';
export type { ColumnPolicy, Policy } from './policy/policy.js';
export { reconcile, reconcileStream } from './reconcile.js';
export type { ColumnReport, Reject, Report } from './report.js';
