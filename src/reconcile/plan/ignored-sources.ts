// `from` once named only a sibling, and was passed over where it named none. Plans stored then must give the same rows.

import type { StructType } from '../../types/model.js';
import { folded } from '../../types/name-match.js';
import { parsePath } from '../../types/path.js';
import { locateColumns } from '../policy/columns.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import type { Step } from './describe.js';

/** The policy without each nested or dotted `from` that the stored steps did not follow, or undefined if there is none. */
export function withoutIgnoredSources(
  target: StructType,
  policy: ResolvedPolicy,
  steps: readonly Step[],
): ResolvedPolicy | undefined {
  const sources = new Map(steps.map(({ path, from }) => [path, from]));
  let isChanged = false;
  const columns = Array.from(locateColumns(target, policy), ([path, own]) => {
    const { from, ...rest } = own;
    if (typeof from !== 'string' || (parsePath(path).length === 1 && !from.includes('.'))) return [path, own];
    if (folded(parsePath(sources.get(path) ?? '').at(-1) ?? '') === folded(from)) return [path, own];
    isChanged = true;
    return [path, rest];
  });
  return isChanged ? { ...policy, columns: Object.fromEntries(columns) } : undefined;
}
