// Compares the versions of one table, and finds the step in which each break came about.

import { additiveBreaksOf } from '../../contracts/compatibility/additive.js';
import {
  type BreakingChange,
  type Compatibility,
  type CompatibilityLevel,
  checkCompatibility,
} from '../../contracts/compatibility/check.js';
import type { Contract } from '../../contracts/contract.js';
import { renamedContract } from '../../dialects/renamed.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import type { UncheckedRule } from '../../reconcile/policy/rules.js';
import { type Change, diff } from '../../schemas/diff.js';
import type { Renames } from '../../sql/migration/renames.js';

/** One version of a table, with what the user called it. */
export interface Version {
  readonly label: string;
  readonly contract: Contract;
  /** The renames that lead from this version to the last. */
  readonly renames: Renames;
}

/** From one version to the next. */
export interface Step {
  readonly from: string;
  readonly to: string;
  readonly changes: readonly Change[];
  /** The breaks that first show in this step. */
  readonly breaking: readonly BreakingChange[];
}

export interface Comparison extends Compatibility {
  /** The last step, and any earlier one that breaks. */
  readonly steps: readonly Step[];
  /** Rules of the last version that are not enforced, and so not compared by their meaning. */
  readonly unchecked: readonly UncheckedRule[];
  /** Whether anything differs, the policy included. */
  readonly differs: boolean;
}

const isSameBreak = (left: BreakingChange, right: BreakingChange): boolean =>
  left.path === right.path && left.kind === right.kind && left.direction === right.direction;

/** `versions` has the oldest first, and at least two. */
export function compareVersions(versions: readonly Version[], level: CompatibilityLevel): Comparison {
  const last = versions.length - 1;
  const next = versions[last].contract;
  // Declaring a rename tells a loader where the values go. It does nothing for a query that names the column.
  const isAdditive = level.startsWith('additive');
  const contracts = versions.map(({ contract, renames }) => renamedContract(contract, next.schema, renames));
  const found = checkCompatibility(contracts.slice(0, -1), next, level);
  const changesInto = (to: number): Change[] =>
    diff(versions[to - 1].contract.schema, versions[to].contract.schema, {
      renames: to === last || Object.keys(versions[to].renames).length === 0 ? versions[to - 1].renames : {},
    });
  const renameBreaks = versions.slice(0, -1).flatMap(({ contract, renames }, version) => {
    const isCompared = isAdditive && (version === last - 1 || level.endsWith('transitive'));
    const changes = isCompared
      ? diff(contract.schema, next.schema, { renames }).filter(
          ({ kind, from }) => kind === 'name' && Object.hasOwn(renames, from),
        )
      : [];
    return additiveBreaksOf(contract.schema, changes, version);
  });
  const breaking = [...found.breaking, ...renameBreaks];

  const pairs = new Map<string, readonly BreakingChange[]>();
  function stepOf(each: BreakingChange): number {
    for (let to = each.version + 1; to < last; to++) {
      const key = `${each.version} ${to}`;
      if (!pairs.has(key)) pairs.set(key, checkCompatibility(contracts[each.version], contracts[to], level).breaking);
      if (pairs.get(key)?.some((other) => isSameBreak(each, other))) return to;
    }
    return last;
  }
  const cameIn = breaking.map(stepOf);
  const steps = [...new Set([...cameIn, last])]
    .sort((left, right) => left - right)
    .map((to) => ({
      from: versions[to - 1].label,
      to: versions[to].label,
      changes: changesInto(to),
      breaking: breaking.filter((_, index) => cameIn[index] === to),
    }));
  const { changes } = steps[steps.length - 1];
  const policies = [versions[last - 1].contract, next].map(({ policy }) => JSON.stringify(resolvePolicy(policy)));
  return {
    ...found,
    compatible: breaking.length === 0,
    breaking,
    changes,
    steps,
    unchecked: next.policy.unchecked ?? [],
    differs: changes.length + breaking.length > 0 || policies[0] !== policies[1],
  };
}
