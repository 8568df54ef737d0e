// Finds each table in every version of a file or a folder.

import type { FileModel } from '../schema-files.js';
import { nameOfFile } from '../schema-files.js';

/** A table through the versions, oldest first. It is undefined in those that lack it. */
export interface TableHistory {
  readonly name: string;
  readonly versions: readonly (FileModel | undefined)[];
  /** The name that it had, if it was renamed. */
  readonly formerName?: string;
}

/** A part of another table is compared within that, and a table with no columns says nothing to compare. */
export const tablesAmong = (models: readonly FileModel[]): FileModel[] =>
  models.filter(({ role }) => role !== 'part' && role !== 'empty');

/**
 * A table is known by its name, so that it may move between files. Where a version has two of one name, their files tell
 * them apart. `renamed` gives the new name of a table that has one, and `unnamed` is the name of one that has none.
 */
export function pairTables(
  versions: readonly (readonly FileModel[])[],
  renamed: (name: string) => string | undefined,
  unnamed: string,
): TableHistory[] {
  const nameOf = ({ names }: FileModel): string => names[0] ?? unnamed;
  const repeated = new Set<string>();
  for (const models of versions) {
    const seen = new Set<string>();
    for (const name of tablesAmong(models).map(nameOf)) (seen.has(name) ? repeated : seen).add(name);
  }
  const keyOf = (model: FileModel): string => {
    const name = nameOf(model);
    if (!repeated.has(name) || model.file === '') return name;
    return name === nameOfFile(model.file) ? model.file : `${model.file}: ${name}`;
  };
  const indexes = versions.map((models) => {
    const index = new Map<string, FileModel>();
    for (const model of [...tablesAmong(models), ...models.filter(({ role }) => role === 'part')]) {
      let key = keyOf(model);
      for (let count = 2; index.has(key); count++) key = `${keyOf(model)} (${count})`;
      index.set(key, model);
    }
    return index;
  });
  const latest = indexes[indexes.length - 1];
  const formerNames = new Map<string, string>();
  for (const index of indexes.slice(0, -1))
    for (const [key, model] of [...index]) {
      const name = latest.has(key) ? undefined : renamed(key);
      if (name === undefined || !latest.has(name) || index.has(name)) continue;
      index.delete(key);
      index.set(name, model);
      formerNames.set(name, key);
    }
  const names = new Set(
    indexes.flatMap((index) => [...index].filter(([, { role }]) => role !== 'part').map(([key]) => key)),
  );
  return Array.from(names, (name) => ({
    name,
    versions: indexes.map((index) => index.get(name)),
    formerName: formerNames.get(name),
  }));
}
