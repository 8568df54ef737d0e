import type { StructField } from './model.js';

/** How a source's name answers to a target's. */
export type Match = 'name' | 'exact' | 'loose' | 'position';

const asWritten = (name: string): string => name;
export const folded = (name: string): string => name.trim().normalize().toLowerCase();
export const loosened = (name: string): string => folded(name).replace(/[\s_-]/g, '');

/** The spellings under which names are compared, strictest first. */
export function spellingsOf(match: Match): readonly ((name: string) => string)[] {
  if (match === 'exact') return [asWritten];
  return match === 'loose' ? [asWritten, folded, loosened] : [asWritten, folded];
}

/** Finds the field that a name answers to. The strictest match wins. */
export function fieldFinder(fields: readonly StructField[], match: Match): (name: string) => StructField | undefined {
  const lookups = spellingsOf(match).map((spell) => ({
    spell,
    byName: new Map(fields.map((field) => [spell(field.name), field])),
  }));
  return (name) => lookups.map(({ spell, byName }) => byName.get(spell(name))).find((field) => field !== undefined);
}

/** The items whose key an earlier item has too. */
export function repeatsIn<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => {
    const key = keyOf(item);
    if (seen.has(key)) return true;
    seen.add(key);
    return false;
  });
}
