import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { textOfValue } from './value-text.js';

type Fields = Record<string, unknown>;

/** Past this many cells, columns that are nearly all null would fill the heap before their number met its limit. */
const MOST_SPARSE_CELLS = 2 ** 25;
const SPARSE_RATIO = 100;

/** Turns objects into one array of values for each key, taking in new keys as they are met. */
export class RecordSplitter {
  readonly names: string[];
  readonly columns: unknown[][];
  private readonly positions: Map<string, number>;
  private readonly length: number;
  private mostKeys = 1;
  private readonly admits: (key: string, value: unknown, index: number) => boolean;

  /** `admits` decides whether a key that has no column yet gets one. */
  constructor(
    length: number,
    names: readonly string[],
    admits: (key: string, value: unknown, index: number) => boolean,
  ) {
    this.names = [...names];
    this.columns = names.map(() => new Array(length));
    this.positions = new Map(names.map((name, position) => [name, position]));
    this.length = length;
    this.admits = admits;
  }

  /** Takes an object's enumerable keys, and any of `wanted` that a getter of its class gives. */
  add(record: object, index: number, wanted: readonly string[]): void {
    const { names, columns } = this;
    let next = 0;
    let keys = 0;
    for (const key in record) {
      const value = (record as Fields)[key];
      if (++keys > this.mostKeys) this.mostKeys = keys;
      // Most objects have their keys in the same order, which needs no look-up.
      if (key === names[next]) columns[next++][index] = value;
      else {
        const position = this.set(key, value, index);
        if (position >= 0) next = position + 1;
      }
    }
    if (record.constructor !== Object) this.addGetters(record, index, wanted);
  }

  addEntries(entries: readonly (readonly [key: unknown, value: unknown])[], index: number): void {
    this.mostKeys = Math.max(this.mostKeys, entries.length);
    for (const [key, value] of entries) this.set(typeof key === 'string' ? key : textOfValue(key), value, index);
  }

  /** Takes an array's items under the keys that `keyAt` gives their positions. */
  addItems(items: readonly unknown[], index: number, keyAt: (position: number) => string): void {
    this.mostKeys = Math.max(this.mostKeys, items.length);
    for (let position = 0; position < items.length; position++) this.set(keyAt(position), items[position], index);
  }

  /** Returns the key's position, or -1 if it is not admitted. */
  private set(key: string, value: unknown, index: number): number {
    const position = this.positions.get(key) ?? (this.admits(key, value, index) ? this.open(key) : -1);
    if (position >= 0) this.columns[position][index] = value;
    return position;
  }

  private addGetters(record: object, index: number, wanted: readonly string[]): void {
    for (const name of wanted) {
      if (name in Object.prototype || Object.hasOwn(record, name)) continue;
      const value = (record as Fields)[name];
      if (value !== undefined && typeof value !== 'function') this.set(name, value, index);
    }
  }

  private open(key: string): number {
    const count = this.names.length;
    if (count === LIMITS.columns || (count * this.length > MOST_SPARSE_CELLS && count > SPARSE_RATIO * this.mostKeys)) {
      const message = `The objects have more than ${count} different keys. Use a map for open-ended keys.`;
      throw new SchemacastError('LIMIT_EXCEEDED', message);
    }
    this.positions.set(key, this.names.length);
    this.columns.push(new Array(this.length));
    return this.names.push(key) - 1;
  }
}
