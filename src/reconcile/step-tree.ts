import { type Plan, programOf } from './plan.js';
import type { StepTree } from './steps.js';

/** A plan, validated, as the tree that the executor runs. */
export function stepTree(plan: Plan): StepTree {
  return programOf(plan).tree;
}
