import type { StructType } from '../../types/model.js';

/** How the fields of a struct appear in an object. */
interface RowKeys {
  readonly names: readonly string[];
  /** An object with every key and no values. Its copies share one shape, and own a key named `__proto__`. */
  readonly blank: Readonly<Record<string, unknown>>;
}

const known = new WeakMap<StructType, RowKeys>();

/** The names with a number after each repeat, for use as the keys of an object. */
export function distinctNames(names: readonly string[]): string[] {
  const written = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && written.has(`${name} (${count})`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  });
}

export function rowKeysOf(type: StructType): RowKeys {
  let keys = known.get(type);
  if (keys === undefined) {
    const distinct = distinctNames(type.fields.map(({ name }) => name));
    const blank = Object.fromEntries(distinct.map((name) => [name, null]));
    // An object's own keys are interned, so they compare and look up faster than names cut from a schema's text.
    const interned = new Map(Object.keys(blank).map((name) => [name, name]));
    keys = { names: distinct.map((name) => interned.get(name) ?? name), blank };
    known.set(type, keys);
  }
  return keys;
}
