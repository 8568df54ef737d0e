// The keys that a run has seen, held exactly, in hash tables of typed arrays.

import { type Bitmap, getBit, newBitmap, setBit } from '../../columns/bitmap.js';
import { SchemacastError } from '../../errors/error.js';

/** One key's values for the rows of a batch. Plain data, so that a worker can send it. */
export interface EncodedKeys {
  readonly length: number;
  /** The rows that take part. Null stands for all. */
  readonly compared: Bitmap | null;
  readonly data: Uint8Array;
  /** Without them, each row has eight bytes. */
  readonly offsets?: Int32Array;
}

/** The memory that all the keys of one run may take. */
export const MOST_KEY_BYTES = 2 ** 31;

/** Many small tables grow one at a time, so that growing never doubles the memory in use. */
const SHARD_BITS = 6;
const FIRST_SLOTS = 8;
/** How many keys are hashed before any is looked up. */
const LOOKAHEAD = 128;
const LENGTH_BYTES = 4;

function mixed(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

const hashOfPair = (low: number, high: number, seed: number): number => mixed(mixed(high ^ seed) ^ low);

function hashOfBytes(data: Uint8Array, start: number, end: number, seed: number): number {
  let hash = seed;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ data[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mixed(hash);
}

/**
 * An open-addressed table with two words a slot, both zero in an empty one. They are a short key itself, or a long key's
 * hash and its place in `bytes`.
 */
class Shard {
  slots = new Int32Array(2 * FIRST_SLOTS);
  count = 0;
  /** Long keys, each after its length. */
  bytes = new Uint8Array(0);
  used = 0;

  holdsAt(place: number, data: Uint8Array, start: number, end: number): boolean {
    const { bytes } = this;
    const length = bytes[place - 4] | (bytes[place - 3] << 8) | (bytes[place - 2] << 16) | (bytes[place - 1] << 24);
    if (length !== end - start) return false;
    for (let at = 0; at < length; at++) if (bytes[place + at] !== data[start + at]) return false;
    return true;
  }
}

class KeySet {
  readonly #shards = Array.from({ length: 1 << SHARD_BITS }, () => new Shard());
  /** Drawn for each run, so that no file can be made to collide. No result depends on it. */
  readonly #seed = (Math.random() * 2 ** 32) | 0;
  readonly #reserve: (bytes: number) => void;
  readonly #fetched = new Int32Array(1);
  /** The short key that looks like an empty slot. */
  #hasZero = false;

  constructor(reserve: (bytes: number) => void) {
    this.#reserve = reserve;
  }

  /** Adds a batch's keys in order, and gives the rows whose key was there already. */
  add({ length, compared, data, offsets }: EncodedKeys): Bitmap | null {
    const words = new Int32Array(data.buffer, offsets ? 0 : data.byteOffset, offsets ? 0 : 2 * length);
    const hashes = new Int32Array(LOOKAHEAD);
    let repeats: Bitmap | null = null;
    for (let first = 0; first < length; first += LOOKAHEAD) {
      const count = Math.min(LOOKAHEAD, length - first);
      for (let nth = 0, row = first; nth < count; nth++, row++)
        hashes[nth] = offsets
          ? hashOfBytes(data, offsets[row], offsets[row + 1], this.#seed)
          : hashOfPair(words[2 * row], words[2 * row + 1], this.#seed);
      this.#fetchSlots(hashes, count);
      for (let nth = 0, row = first; nth < count; nth++, row++) {
        if (compared !== null && !getBit(compared, row)) continue;
        const isNew = offsets
          ? this.#addLong(hashes[nth], data, offsets[row], offsets[row + 1])
          : this.#addShort(hashes[nth], words[2 * row], words[2 * row + 1]);
        if (isNew) continue;
        repeats ??= newBitmap(length);
        setBit(repeats, row);
      }
    }
    return repeats;
  }

  /** Reads the slots that the next keys will need. No read waits on another, so the processor fetches them all at once. */
  #fetchSlots(hashes: Int32Array, count: number): void {
    let sum = 0;
    for (let nth = 0; nth < count; nth++) {
      const { slots } = this.#shards[hashes[nth] >>> (32 - SHARD_BITS)];
      sum ^= slots[(hashes[nth] << 1) & (slots.length - 1)];
    }
    // The compiler would drop reads whose result goes nowhere.
    this.#fetched[0] = sum;
  }

  #addShort(hash: number, low: number, high: number): boolean {
    if ((low | high) === 0) {
      const isNew = !this.#hasZero;
      this.#hasZero = true;
      return isNew;
    }
    const shard = this.#shards[hash >>> (32 - SHARD_BITS)];
    const { slots } = shard;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    for (; (slots[at] | slots[at + 1]) !== 0; at = (at + 2) & mask)
      if (slots[at] === low && slots[at + 1] === high) return false;
    slots[at] = low;
    slots[at + 1] = high;
    if (8 * ++shard.count > 3 * slots.length) this.#grow(shard, true);
    return true;
  }

  #addLong(hash: number, data: Uint8Array, start: number, end: number): boolean {
    const shard = this.#shards[hash >>> (32 - SHARD_BITS)];
    const { slots } = shard;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask)
      if (slots[at] === hash && shard.holdsAt(slots[at + 1], data, start, end)) return false;
    slots[at] = hash;
    slots[at + 1] = this.#store(shard, data, start, end);
    if (8 * ++shard.count > 3 * slots.length) this.#grow(shard, false);
    return true;
  }

  /** Copies a long key into its shard, and gives its place. */
  #store(shard: Shard, data: Uint8Array, start: number, end: number): number {
    const place = shard.used + LENGTH_BYTES;
    shard.used = place + end - start;
    if (shard.used > shard.bytes.length) {
      const size = Math.ceil(1.5 * shard.used);
      this.#reserve(size - shard.bytes.length);
      const larger = new Uint8Array(size);
      larger.set(shard.bytes);
      shard.bytes = larger;
    }
    const { bytes } = shard;
    for (let byte = 0; byte < LENGTH_BYTES; byte++) bytes[place - LENGTH_BYTES + byte] = (end - start) >>> (8 * byte);
    for (let from = start; from < end; from++) bytes[place + from - start] = data[from];
    return place;
  }

  /** Doubles a table. It is three quarters full by then. */
  #grow(shard: Shard, holdsShortKeys: boolean): void {
    const old = shard.slots;
    this.#reserve(old.byteLength);
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      const first = old[from];
      const second = old[from + 1];
      if ((first | second) === 0) continue;
      let at = ((holdsShortKeys ? hashOfPair(first, second, this.#seed) : first) << 1) & mask;
      while ((slots[at] | slots[at + 1]) !== 0) at = (at + 2) & mask;
      slots[at] = first;
      slots[at + 1] = second;
    }
    shard.slots = slots;
  }
}

/** All the keys of one run. It must be given the batches in the order of the input. */
export class SeenKeys {
  readonly #sets: KeySet[] = [];
  readonly #mostBytes: number;
  #bytes = 0;

  constructor(mostBytes = MOST_KEY_BYTES) {
    this.#mostBytes = mostBytes;
  }

  readonly findRepeats = (keys: readonly EncodedKeys[]): (Bitmap | null)[] =>
    keys.map((key, nth) => {
      this.#sets[nth] ??= new KeySet((bytes) => this.#reserve(bytes));
      return this.#sets[nth].add(key);
    });

  #reserve(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes <= this.#mostBytes) return;
    throw new SchemacastError(
      'LIMIT_EXCEEDED',
      `The keys that \`unique\` compares may take ${this.#mostBytes / 2 ** 20} MiB, and these take more. Run the plan on Spark, or split the input by its key.`,
    );
  }
}
