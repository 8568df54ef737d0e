// The source's fields that no step reads.

import type { Grade } from '../../casts/cast-rule.js';
import { formatPath, type Path } from '../../types/path.js';
import { childrenOf } from './find-sources.js';
import type { Extra, Source } from './steps.js';

export const EXTRA_GRADES: Readonly<Record<Extra['action'], Grade>> = {
  drop: 'lossy',
  refuse: 'checked',
  rescue: 'exact',
};

/** Which fields of the target read each field of the source. */
export class SourceUses {
  readonly #readers = new Map<string, Set<string>>();
  /** The fields that are read from another level. */
  readonly #reached = new Set<string>();
  /** The structs that a path passes through. */
  readonly #entered = new Set<string>();
  /** Whether a source was read from another level than its own, or only as an alternative. */
  isEntangled = false;

  add({ route, reach }: Source, reader: Path): void {
    const key = route.join();
    this.#readers.set(key, (this.#readers.get(key) ?? new Set<string>()).add(formatPath(reader)));
    if (!reach) return;
    this.isEntangled = true;
    this.#reached.add(key);
    for (let depth = 1; depth < route.length; depth++) this.#entered.add(route.slice(0, depth).join());
  }

  isReached({ route }: Source): boolean {
    return this.#reached.has(route.join());
  }

  readersOf({ route }: Source): number {
    return this.#readers.get(route.join())?.size ?? 0;
  }

  /** What is left of a source that no step reads whole: all of it, or the rest of a struct from which paths take some. */
  leftOf(source: Source): Source[] {
    const { field, path, route, index, reach } = source;
    if (field.dataType.kind !== 'struct' || !this.#entered.has(route.join())) return [source];
    const through = [...(reach?.through ?? []), index];
    return childrenOf({ type: field.dataType, path, route }, { up: 0, through })
      .filter((child) => this.readersOf(child) === 0)
      .flatMap((child) => this.leftOf(child));
  }
}
