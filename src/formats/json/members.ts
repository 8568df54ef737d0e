// Single objects of a tape, for rare paths. Columns are built through a KeyIndex.

import { textOf } from './strings.js';
import { ABSENT, itemsOf, kindOf, OBJECT, type Tape, TOKEN_SIZE } from './tape.js';

/** An object's names, each with its value's token. Any other value has none. */
export function membersOf(tape: Tape, object: number): [name: string, value: number][] {
  if (kindOf(tape.cells, object) !== OBJECT) return [];
  const values = itemsOf(tape, object).filter((_, nth) => nth % 2 === 1);
  return values.map((value) => [textOf(tape, value - TOKEN_SIZE), value]);
}

export function memberOf(tape: Tape, object: number, wanted: string): number {
  return membersOf(tape, object).find(([name]) => name === wanted)?.[1] ?? ABSENT;
}
