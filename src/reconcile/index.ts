export type { Data } from './data.js';
export type { Step } from './describe.js';
export { type Change, type DiffOptions, diff } from './diff.js';
export { execute } from './execute.js';
export type { Outcome } from './outcome.js';
export { type Plan, plan } from './plan.js';
export type { ColumnPolicy, Policy } from './policy.js';
export { reconcile, reconcileStream } from './reconcile.js';
export type { ColumnReport, Reject, Report } from './report.js';
