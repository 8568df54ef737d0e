import { nearest } from '../../errors/nearest.js';
import type { Change } from '../../schemas/diff.js';
import { sameType } from '../../types/children.js';
import { loosened } from '../../types/name-match.js';
import { formatPath, parsePath } from '../../types/path.js';

export interface PossibleRename {
  readonly from: string;
  readonly to: string;
}

type Added = Change & { readonly kind: 'added' };
type Removed = Change & { readonly kind: 'removed' };

/** Past this, the schemas have too little in common for guesses to help, and comparing every pair is slow. */
const MOST_PAIRS = 40_000;

const parentOf = ({ path }: Change): string => formatPath(parsePath(path).slice(0, -1));

function soundAlike({ source }: Removed, { target }: Added): boolean {
  const [shorter, longer] = [source.name, target.name].map(loosened).sort((left, right) => left.length - right.length);
  const isPart = shorter.length > 1 && (longer.startsWith(shorter) || longer.endsWith(shorter));
  return (shorter.length > 2 && nearest(source.name, [target.name]) !== undefined) || isPart;
}

/** Pairs a removed field with an added one beside it, if their names are alike or they alone share a type. */
export function possibleRenames(changes: readonly Change[]): PossibleRename[] {
  const removed = new Set(changes.filter((change): change is Removed => change.kind === 'removed'));
  const added = new Set(changes.filter((change): change is Added => change.kind === 'added'));
  if (removed.size * added.size > MOST_PAIRS) return [];
  const parents = new Map(changes.map((change) => [change, parentOf(change)]));
  const typedAlike = ({ source }: Removed, { target }: Added): boolean => sameType(source.dataType, target.dataType);
  const renames: PossibleRename[] = [];
  for (const alike of [
    (old: Removed, next: Added): boolean => soundAlike(old, next) && typedAlike(old, next),
    soundAlike,
    typedAlike,
  ]) {
    const pairs = (old: Removed, next: Added): boolean => parents.get(old) === parents.get(next) && alike(old, next);
    for (const old of removed) {
      const [next, rival] = [...added].filter((candidate) => pairs(old, candidate));
      if (!next || rival || [...removed].some((other) => other !== old && pairs(other, next))) continue;
      renames.push({ from: old.from, to: next.path });
      removed.delete(old);
      added.delete(next);
    }
  }
  return renames;
}
