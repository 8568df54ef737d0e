import type { StructType } from '../../types/model.js';
import type { Report } from '../report.js';
import { exceeds, limitProblems, limitsOf } from '../rules/limits.js';
import { locateColumns } from './columns.js';
import { type ResolvedPolicy, rejecting } from './policy.js';
import type { Severity } from './rules.js';

/** A rule with a threshold only counts, and its threshold is judged afterwards. */
function withoutThreshold<Stated extends Severity>(rule: Stated): Stated {
  if (rule.maxViolations === undefined) return rule;
  return { ...rule, maxViolations: undefined, onViolation: 'warn' };
}

/** A check counts every bad row, so nothing may stop it early. `conformsTo` then judges the report. */
export function neverFailing(policy: ResolvedPolicy): ResolvedPolicy {
  const columns = Object.entries(policy.columns).map(([path, own]) => [
    path,
    own.onInvalid === 'fail' ? { ...own, onInvalid: 'reject' } : own,
  ]);
  const { checks, unique, rowCount } = policy;
  return {
    ...rejecting(policy),
    maxRejects: undefined,
    columns: Object.fromEntries(columns),
    checks:
      checks &&
      Object.fromEntries(
        Object.entries(checks).map(([name, check]) => [
          name,
          typeof check === 'string' ? check : withoutThreshold(check),
        ]),
      ),
    unique: unique?.map((key) => ('columns' in key ? withoutThreshold(key) : key)),
    rowCount: rowCount && { ...rowCount, onViolation: 'warn' },
    strict: undefined,
  };
}

/**
 * Whether a check passes: no row is rejected but those that `maxRejects` tolerates, none for a column set to fail,
 * and no limit on the whole run is broken.
 */
export function conformsTo(target: StructType, policy: ResolvedPolicy, report: Report): boolean {
  const { rows, columns } = report;
  if (limitProblems(limitsOf(policy), report).length > 0) return false;
  const strict = [...locateColumns(target, policy)]
    .filter(([, { onInvalid }]) => onInvalid === 'fail')
    .map(([path]) => path);
  const isStrict = (path: string): boolean => strict.some((parent) => `${path}.`.startsWith(`${parent}.`));
  const breaksStrict = Object.entries(columns).some(
    ([path, { invalid, nulled }]) => invalid > nulled && isStrict(path),
  );
  return !breaksStrict && !exceeds(policy.maxRejects ?? 0, rows.rejected, rows.read);
}
