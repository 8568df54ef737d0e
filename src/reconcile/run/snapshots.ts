/** Up to this many entries, copying them all costs less than putting it off. */
const MOST_COPIED = 200;

/**
 * Gives a map's entries as they are at each moment, for a cost that follows what has changed since the last. A stream gives
 * a report with every batch, and rows whose keys are data have a column for each key that was ever seen.
 */
export class Snapshots<Entry> {
  readonly #entries: ReadonlyMap<string, Entry>;
  readonly #copy: (entry: Entry) => Entry;
  readonly #touched = new Set<string>();
  /** Only ever added to, so that a snapshot is a length of it. A later copy of a key overrides an earlier one. */
  #log: (readonly [string, Entry])[] = [];

  constructor(entries: ReadonlyMap<string, Entry>, copy: (entry: Entry) => Entry) {
    this.#entries = entries;
    this.#copy = copy;
  }

  /** To be called for each entry that is added or changed. */
  touch(key: string): void {
    this.#touched.add(key);
  }

  /** Sets a property of `owner` to the entries as they are now. A large object is built only when it is first read. */
  assign<Owner extends object>(owner: Owner, property: keyof Owner): Owner {
    const copyOf = (key: string): readonly [string, Entry] => [key, this.#copy(this.#entries.get(key) as Entry)];
    const { size } = this.#entries;
    const isSmall = size <= MOST_COPIED;
    if (isSmall || this.#log.length > 2 * size) this.#log = Array.from(this.#entries.keys(), copyOf);
    else for (const key of this.#touched) this.#log.push(copyOf(key));
    this.#touched.clear();

    const [log, length] = [this.#log, this.#log.length];
    const build = (): Record<string, Entry> => Object.fromEntries(log.slice(0, length));
    if (isSmall) return Object.assign(owner, { [property]: build() });
    let built: Record<string, Entry> | undefined;
    return Object.defineProperty(owner, property, { get: () => (built ??= build()) });
  }
}
