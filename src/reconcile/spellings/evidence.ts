// What the search for spellings shares. It has two steps: each column's sample is weighed on its own, and then each
// column is settled, with the evidence of all the others at hand.

import type { ValueSettings } from '../plan/steps.js';

export type Settings = Pick<
  ValueSettings,
  'decimalSeparator' | 'groupSeparator' | 'symbols' | 'accounting' | 'rejectAmbiguous' | 'trim'
> & { readonly format?: string };

export interface Spelling {
  /** Keys for the column's policy. */
  readonly parsing?: Settings;
  /** What was adopted. Keys without a note are no guess: they only guard the values after the sample. */
  readonly note?: string;
  /** Why some values are left in doubt, and the setting that settles them. */
  readonly hint?: string;
  /** Whether more of the input might lead to another spelling, though none is in doubt. */
  readonly isOpen?: boolean;
}

/** What is known of an input besides its values. */
export interface Clues {
  /** That of a CSV file. */
  readonly delimiter?: string;
  /** Whether the input goes on after the sample. */
  readonly hasMore?: boolean;
}

/** Whether so many values make the others strays: four against one, or nine to one against several. */
export function outweighs(count: number, others: number): boolean {
  return count > 0 && count >= (others === 1 ? 4 : 9 * others);
}

/** What some columns show together: nothing, one answer, or that they differ. */
export function agreement<Answer>(answers: readonly (Answer | undefined)[]): Answer | 'mixed' | undefined {
  const [first, second] = new Set(answers.filter((answer) => answer !== undefined));
  return second === undefined ? first : 'mixed';
}

/** The keys of a tally, the most frequent first. */
export function byCount<Key>(counts: ReadonlyMap<Key, number>): Key[] {
  return [...counts].sort(([, left], [, right]) => right - left).map(([key]) => key);
}

export function countIn<Key>(counts: Map<Key, number>, key: Key, count = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}
