// Finds a missing column under a name that differs only in spaces, `_` and `-`, as `Seen At` does from `seen_at`.

import { namesOf } from '../../schemas/match.js';
import type { StructType } from '../../types/model.js';
import { loosened } from '../../types/name-match.js';
import { formatPath } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import { buildTree } from '../plan/planner.js';
import { nodesWithin } from '../plan/steps.js';
import { locateColumns } from '../policy/columns.js';
import type { ResolvedPolicy } from '../policy/policy.js';

function byLooseName(names: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const name of names) groups.set(loosened(name), [...(groups.get(loosened(name)) ?? []), name]);
  return groups;
}

/** By column: the one unused column of the source that it alone matches loosely. */
export function looseSources(source: StructType, target: StructType, policy: ResolvedPolicy): Map<string, string> {
  const tree = buildTree(source, target, policy, []);
  const stated = locateColumns(target, policy);
  const wanted = new Set(namesOf(target.fields));
  const children = tree.children.filter(({ field }) => wanted.has(field.name));
  const used = new Set(nodesWithin({ children }).flatMap((node) => ('source' in node ? node.source.path[0] : [])));
  const unused = byLooseName(namesOf(source.fields).filter((name) => !used.has(name)));
  // A reader shapes nested values by the name that it is told, so only plain columns can be found afterwards.
  const missing = children.filter(
    ({ kind, field, path }) =>
      kind === 'fill' && !isNested(field.dataType) && stated.get(formatPath(path))?.from === undefined,
  );
  const found = new Map<string, string>();
  for (const [key, [name, rival]] of byLooseName(missing.map(({ field }) => field.name))) {
    const [from, other] = unused.get(key) ?? [];
    if (key !== '' && from !== undefined && (rival ?? other) === undefined) found.set(formatPath([name]), from);
  }
  return found;
}
