import type { StructField } from '../types/model.js';
import { type Match, spellingsOf } from '../types/name-match.js';

function positionsBy(names: readonly string[], spell: (name: string) => string): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  for (const [index, name] of names.entries()) {
    const key = spell(name);
    const found = positions.get(key);
    if (found) found.push(index);
    else positions.set(key, [index]);
  }
  return positions;
}

/**
 * For each wanted name, the positions of the offered names that answer to it: none, one, or several when it is
 * ambiguous. A stricter match wins, and takes its name out of the looser rounds.
 */
export function matchNames(offered: readonly string[], wanted: readonly string[], match: Match): number[][] {
  const matches: number[][] = wanted.map(() => []);
  const taken = new Set<number>();
  for (const spell of spellingsOf(match)) {
    const positions = positionsBy(offered, spell);
    for (const [index, name] of wanted.entries())
      if (matches[index].length === 0)
        matches[index] = positions.get(spell(name))?.filter((at) => !taken.has(at)) ?? [];
    for (const position of matches.flat()) taken.add(position);
  }
  return matches;
}

export const namesOf = (fields: readonly StructField[]): string[] => fields.map(({ name }) => name);

/** As `matchNames`, for fields, which may also be matched by position. */
export function matchFields(source: readonly StructField[], target: readonly StructField[], match: Match): number[][] {
  if (match === 'position') return target.map((_, index) => (index < source.length ? [index] : []));
  return matchNames(namesOf(source), namesOf(target), match);
}
