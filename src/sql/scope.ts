import type { Path } from '../types/path.js';
import { call } from './text.js';

const IS_PLAIN_NAME = /^(?:\w+|`[^`]*`)$/;
const LONGEST_STEM = 40;

export interface Binding {
  readonly name: string;
  readonly sql: string;
  /** What the bindings of one column are there for. */
  readonly purpose: string;
}

/** Gives an expression a name, by its role for one column, and returns that name. */
export type Bind = (role: string, sql: string) => string;

/** Makes up names that are all different, and that hide no column of the source. */
export class Names {
  readonly #taken: Set<string>;

  constructor(taken: readonly string[]) {
    this.#taken = new Set(taken.map((name) => name.toLowerCase()));
  }

  fresh(path: Path, role: string): string {
    const stem = path.join('_').toLowerCase().replace(/\W+/g, '_').slice(-LONGEST_STEM);
    const wanted = `_${stem}_${role}`.replace(/_+/g, '_');
    let name = wanted;
    for (let nth = 2; this.#taken.has(name); nth++) name = `${wanted}${nth}`;
    this.#taken.add(name);
    return name;
  }
}

/** The named expressions of a row, or of one item of an array or map. Each may use those before it. */
export class Scope {
  readonly names: Names;
  readonly #bindings: Binding[] = [];

  constructor(names: Names) {
    this.names = names;
  }

  binder(path: Path, purpose: string): Bind {
    return (role, sql) => {
      if (IS_PLAIN_NAME.test(sql)) return sql;
      const name = this.names.fresh(path, role);
      this.#bindings.push({ name, sql, purpose });
      return name;
    };
  }

  /** The bindings that some SQL depends on, in order. */
  neededBy(sql: string): Binding[] {
    const words = new Set(sql.match(/\w+/g));
    const needed: Binding[] = [];
    for (const binding of this.#bindings.toReversed()) {
      if (!words.has(binding.name)) continue;
      needed.push(binding);
      for (const word of binding.sql.match(/\w+/g) ?? []) words.add(word);
    }
    return needed.reverse();
  }

  /** An expression with its bindings inside it. SQL has no `let`, but a lambda over one item does the same. */
  close(body: string): string {
    return this.neededBy(body).reduceRight(
      (inner, { name, sql }) =>
        inner === name ? sql : `${call('transform', call('array', sql), `${name} -> ${inner}`)}[0]`,
      body,
    );
  }
}
