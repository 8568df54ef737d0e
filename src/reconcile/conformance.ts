import type { StructType } from '../types/model.js';
import { locateColumns } from './column-policies.js';
import { exceeds } from './ledger.js';
import { rejecting, type SettledPolicy } from './policy.js';
import type { Report } from './report.js';

/** A check counts every bad row, so nothing may stop it early. */
export function persevering(policy: SettledPolicy): SettledPolicy {
  const columns = Object.entries(policy.columns).map(([path, own]) => [
    path,
    own.onInvalid === 'fail' ? { ...own, onInvalid: 'reject' } : own,
  ]);
  return { ...rejecting(policy), maxRejects: undefined, columns: Object.fromEntries(columns) };
}

/** Whether a check passes: no row is rejected but those that `maxRejects` tolerates, and none for a column set to fail. */
export function conformsTo(target: StructType, policy: SettledPolicy, { rows, columns }: Report): boolean {
  const strict = [...locateColumns(target, policy)]
    .filter(([, { onInvalid }]) => onInvalid === 'fail')
    .map(([path]) => path);
  const isStrict = (path: string): boolean => strict.some((parent) => `${path}.`.startsWith(`${parent}.`));
  const breaksStrict = Object.entries(columns).some(
    ([path, { invalid, nulled }]) => invalid > nulled && isStrict(path),
  );
  return !breaksStrict && !exceeds(policy.maxRejects ?? 0, rows.rejected, rows.read);
}
