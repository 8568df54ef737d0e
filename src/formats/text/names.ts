import type { StructField } from '../../types/model.js';

/** How a key answers to an expected name, as in a policy. Keys have no position, so that falls back on their names. */
export type NameMatch = 'name' | 'exact' | 'loose' | 'position';

export const foldName = (name: string): string => name.trim().normalize().toLowerCase();
const loosenName = (name: string): string => foldName(name).replace(/[\s_-]/g, '');
const asWritten = (name: string): string => name;

/** Finds the field that a key answers to. The strictest match wins. */
export function fieldFinder(
  fields: readonly StructField[],
  match: NameMatch,
): (key: string) => StructField | undefined {
  const spellings = [asWritten, foldName, loosenName].slice(0, match === 'exact' ? 1 : match === 'loose' ? 3 : 2);
  const lookups = spellings.map((spell) => ({
    spell,
    byName: new Map(fields.map((field) => [spell(field.name), field])),
  }));
  return (key) => lookups.map(({ spell, byName }) => byName.get(spell(key))).find((field) => field !== undefined);
}
