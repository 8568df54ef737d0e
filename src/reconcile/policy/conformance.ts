import type { StructType } from '../../types/model.js';
import type { Report } from '../report.js';
import { exceeds } from '../run/report-builder.js';
import { locateColumns } from './columns.js';
import { type ResolvedPolicy, rejecting } from './policy.js';

/** A check counts every bad row, so nothing may stop it early. */
export function neverFailing(policy: ResolvedPolicy): ResolvedPolicy {
  const columns = Object.entries(policy.columns).map(([path, own]) => [
    path,
    own.onInvalid === 'fail' ? { ...own, onInvalid: 'reject' } : own,
  ]);
  return { ...rejecting(policy), maxRejects: undefined, columns: Object.fromEntries(columns) };
}

/** Whether a check passes: no row is rejected but those that `maxRejects` tolerates, and none for a column set to fail. */
export function conformsTo(target: StructType, policy: ResolvedPolicy, { rows, columns }: Report): boolean {
  const strict = [...locateColumns(target, policy)]
    .filter(([, { onInvalid }]) => onInvalid === 'fail')
    .map(([path]) => path);
  const isStrict = (path: string): boolean => strict.some((parent) => `${path}.`.startsWith(`${parent}.`));
  const breaksStrict = Object.entries(columns).some(
    ([path, { invalid, nulled }]) => invalid > nulled && isStrict(path),
  );
  return !breaksStrict && !exceeds(policy.maxRejects ?? 0, rows.rejected, rows.read);
}
