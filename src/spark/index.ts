// `schemacast/spark`: what `schemacast apply --engine spark` does, for a program.

import { againstTarget } from '../pipeline/calls.js';
import type { Target } from '../reconcile/policy/target.js';
import type { Report } from '../reconcile/report.js';
import { applyOnSpark, type SparkOptions } from './apply.js';

export type { SparkOptions } from './apply.js';

/**
 * As `reconcileFile`, but that the plan runs through `spark-submit`, and that `out` and `rejects` are folders.
 *
 * @example
 * const report = await reconcileOnSpark('s3a://lake/in/', contract, { out: 's3a://lake/orders/', master: 'yarn' });
 */
export async function reconcileOnSpark(input: string, target: Target, options: SparkOptions): Promise<Report> {
  return applyOnSpark(input, ...againstTarget(target, options));
}
