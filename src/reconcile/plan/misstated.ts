// What runs must be what was reviewed, so the steps of a stored plan are held against those that follow from the rest of it.

import type { Step } from './describe.js';

/** Notes are left out: they are prose, which a later release may word differently. */
const CHECKED_KEYS = ['path', 'action', 'from', 'source', 'target', 'grade'] as const;
const OPTIONAL_KEYS: readonly string[] = ['source', 'target', 'grade'];

/**
 * Plans were once stored with the grade `exact` for a decimal of 11 or 12 whole digits that becomes a timestamp, and for
 * what holds it. It is now graded worse, since such a count of seconds can leave the years 1 to 9999.
 */
function wasGradedBetter({ path }: Step, steps: readonly Step[]): boolean {
  const isRegraded = ({ source = '', target = '' }: Step): boolean => {
    const [, precision, scale] = /^decimal\((\d+),(\d+)\)/.exec(source) ?? [];
    return [11, 12].includes(Number(precision) - Number(scale)) && /^timestamp( |$)/.test(target);
  };
  return steps.some((step) => isRegraded(step) && `${step.path}.`.startsWith(`${path}.`));
}

const shown = (value: unknown): string => JSON.stringify(value) ?? 'none';

/** The first step that the stored plan gets wrong, and how. */
export function misstatedStep(
  stored: readonly Step[],
  derived: readonly Step[],
): { readonly path: string; readonly fault: string } | undefined {
  for (const [at, step] of derived.entries()) {
    const stated = stored[at];
    if (!stated) return { path: step.path, fault: 'is missing' };
    for (const key of CHECKED_KEYS) {
      if (stated[key] === step[key] || (stated[key] === undefined && OPTIONAL_KEYS.includes(key))) continue;
      if (key === 'grade' && ['exact', 'checked'].includes(stated.grade) && wasGradedBetter(step, derived)) continue;
      const fault = `has the ${key} ${shown(stated[key])}, where its schemas and policy give ${shown(step[key])}`;
      return { path: stored.length > derived.length ? stated.path : step.path, fault };
    }
  }
  const extra = stored[derived.length];
  return extra && { path: extra.path, fault: 'does not follow from its schemas and policy' };
}
