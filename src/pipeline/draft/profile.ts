// What all the values of one column are like, in little memory: a few values stand for the many that look the same.

import { cellsOf } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import { countIn } from '../../reconcile/spellings/evidence.js';

const MOST_DISTINCT = 1000;
/** A column with more looks than this is free text. */
const MOST_LOOKS = 2000;
const LONGEST_LOOK = 96;
/** How often a value is repeated in a sample, at most. It is enough to outweigh a stray. */
const MOST_REPEATS = 10;

/** Values that differ only in their digits. */
export interface Look {
  readonly example: string;
  count: number;
}

/** The digits that still matter: zeros at either end, and whether the first two numbers of a date could be months. */
function lookOf(text: string): string {
  const [, first, second] = /^\D*(\d\d?)\D+(\d\d?)\D+\d/.exec(text) ?? [];
  const marks = [/^\D*0/.test(text), /[.,]0+\D*$/.test(text), Number(first) > 12, Number(second) > 12];
  return marks.map(Number).join('') + text.replace(/\d/g, '9');
}

export class Profile {
  nulls = 0;
  values = 0;
  /** The first distinct values, and how often each occurs. */
  readonly distinct = new Map<string, number>();
  /** Undefined once the column has proved to be free text. */
  #looks: Map<string, Look> | undefined = new Map();
  /** Undefined once a value has repeated, or there are too many to tell. */
  #seen: Set<string> | undefined = new Set();
  readonly #mostSeen: number;

  constructor(mostSeen: number) {
    this.#mostSeen = mostSeen;
  }

  get looks(): Look[] | undefined {
    return this.#looks && [...this.#looks.values()];
  }

  get isUnique(): boolean {
    return this.#seen !== undefined;
  }

  add(column: Column): void {
    for (const text of cellsOf(column) as (string | null)[]) {
      if (text === null) {
        this.nulls++;
        continue;
      }
      this.values++;
      if (this.#seen?.has(text) || (this.#seen?.add(text).size ?? 0) > this.#mostSeen) this.#seen = undefined;
      if (!this.#looks) continue;
      const short = text.slice(0, LONGEST_LOOK + 1);
      if (this.distinct.size < MOST_DISTINCT || this.distinct.has(short)) countIn(this.distinct, short);
      const key = lookOf(short);
      const look = this.#looks.get(key) ?? { example: short, count: 0 };
      look.count++;
      if (this.#looks.set(key, look).size > MOST_LOOKS) this.#looks = undefined;
    }
  }

  /** Values that show every spelling that the column has, and roughly how common each is. */
  sample(): string[] {
    const counts = new Map(this.distinct);
    for (const { example, count } of this.looks ?? []) if (!counts.has(example)) counts.set(example, count);
    return [...counts].flatMap(([text, count]) => Array<string>(Math.min(count, MOST_REPEATS)).fill(text));
  }
}
