import type { Problem } from '../../errors/error.js';
import { problemsError } from '../../errors/problems.js';
import { zoneOf } from '../../scalars/zones/zone-lookup.js';
import { sameType } from '../../types/children.js';
import type { StructType } from '../../types/model.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import { compileProgram, type Program } from '../run/program.js';
import { buildTree } from './planner.js';

/** Plans and compiles, or throws one error that lists every problem. */
export function prepare(source: StructType, target: StructType, policy: ResolvedPolicy): Program {
  zoneOf(policy.timeZone);
  const problems: Problem[] = [];
  const program = compileProgram(buildTree(source, target, policy, problems), problems);
  if (problems.length > 0) throw problemsError('The plan has', problems);
  return program;
}

/** As `prepare`, for batches whose schemas may differ. It plans anew only when the schema changes. */
export function preparer(target: StructType, policy: ResolvedPolicy, first?: Program): (source: StructType) => Program {
  let last = first;
  return (source) => {
    if (!last || !sameType(last.tree.source, source)) last = prepare(source, target, policy);
    return last;
  };
}
