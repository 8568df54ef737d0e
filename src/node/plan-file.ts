import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { type Plan, planOf, type SchemaOf } from '../reconcile/plan.js';
import { sameType } from '../types/children.js';
import type { StructType } from '../types/model.js';
import type { SchemaLike } from '../types/parse.js';
import { partsOf } from './input/parts.js';
import { checkOptions, type Input, PLAN_KEYS, type PlanOptions } from './options.js';
import { aimOf, type Job, type PlannedPart, planJob } from './pipeline/job.js';
import { withResources } from './resources.js';

/** The plans for all parts of an input, with every key of its JSON files. */
export async function surveyInput(input: Input, target: SchemaLike, options: PlanOptions): Promise<Job> {
  checkOptions(options, PLAN_KEYS);
  return withResources(async (resources) =>
    planJob(await partsOf(input, resources), aimOf(target, options), options, true),
  );
}

/** The first part for each plan that a job has. */
export function distinctParts({ parts }: Job): PlannedPart[] {
  const distinct: PlannedPart[] = [];
  const alike = (left: PlannedPart, right: PlannedPart): boolean =>
    sameType(left.source, right.source) && JSON.stringify(left.policy) === JSON.stringify(right.policy);
  for (const part of parts) if (!distinct.some((earlier) => alike(earlier, part))) distinct.push(part);
  return distinct;
}

export function onlyPlan<Target extends StructType>(job: Job): Plan<Target> {
  const [{ part, source, target, policy }, other] = distinctParts(job);
  if (!other) return planOf(source, target, policy);
  const message = `${part.name} and ${other.part.name} differ in their columns or spellings, so no one plan fits both. Plan each on its own.`;
  throw new SchemacastError('CANNOT_MERGE_SCHEMAS', printable(message));
}

/**
 * The plan by which `reconcileFile` would convert an input, with the spellings that a sample of it shows.
 *
 * @example
 * const { steps } = await planFile('orders.csv', Order);
 */
export async function planFile<Target extends SchemaLike>(
  input: Input,
  target: Target,
  options: PlanOptions = {},
): Promise<Plan<SchemaOf<Target>>> {
  return onlyPlan(await surveyInput(input, target, options));
}
