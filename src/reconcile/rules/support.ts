import { type Problem, SchemacastError } from '../../errors/error.js';
import { problemsError } from '../../errors/problems.js';
import type { StructType } from '../../types/model.js';
import { locateColumns } from '../policy/columns.js';
import type { Policy } from '../policy/policy.js';
import { resolvePolicy } from '../policy/resolve.js';
import { planRules } from './plan-rules.js';
import type { Rules } from './rule.js';

/** A policy's rules for a schema, apart from any source. Those that cannot apply go to `problems`. */
function rulesOf(schema: StructType, policy: Policy, problems: Problem[]): Rules {
  const resolved = resolvePolicy({ ...policy, strict: undefined });
  return planRules(schema, schema, resolved, locateColumns(schema, resolved, problems), problems);
}

/** As `rulesOf`, but it throws. */
export function requireRules(schema: StructType, policy: Policy): Rules {
  const problems: Problem[] = [];
  const rules = rulesOf(schema, policy, problems);
  if (problems.length > 0) throw problemsError('The contract has', problems);
  return rules;
}

/** Why a policy's rules cannot be enforced on a schema, if they cannot. An importer lists such a rule as unchecked. */
export function whyUnsupported(schema: StructType, policy: Policy): string | undefined {
  const problems: Problem[] = [];
  try {
    rulesOf(schema, policy, problems);
  } catch (error) {
    if (error instanceof SchemacastError) return error.message;
    throw error;
  }
  if (problems.length === 0) return undefined;
  const [{ path, message }] = problems;
  // The rule's name is the importer's to give, and the lines after the first only point at the place.
  const [line] = message.split('\n');
  const start = path === undefined ? -1 : line.indexOf(` ${path}: `);
  const reason = start < 0 ? line : line.slice(start + ` ${path}: `.length).replace(/^line \d+, character \d+: /, '');
  return reason[0].toUpperCase() + reason.slice(1);
}
