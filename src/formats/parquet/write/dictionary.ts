// Replaces values that repeat with their positions in a list of the distinct ones.

import { viewOf } from '../../../scalars/bytes.js';
import { pickValues, type Values, wordsIn } from '../values.js';

export interface Dictionary {
  readonly entries: Values;
  readonly indices: Int32Array;
}

/** With more entries, looking them up costs readers more than it saves. */
const MOST_ENTRIES = 2 ** 15;
const SLOT_BITS = 17;
const SLOT_MASK = 2 ** SLOT_BITS - 1;
const GOLDEN = 0x9e3779b1;
/** Values chosen to collide would make the search quadratic. Past this many steps a value, they are written plain. */
const MOST_PROBES = 8;

/** Each slot holds an entry's number plus one. One table serves every column, since a thread encodes one at a time. */
let slots: Int32Array | undefined;

/** Fills `indices`, and `firsts` with the first position of each entry. Gives their count, or -1 if they are too many. */
function indexWords(
  words: Int32Array,
  size: number,
  table: Int32Array,
  indices: Int32Array,
  firsts: Int32Array,
): number {
  const high = size - 1;
  let [count, probes] = [0, MOST_PROBES * indices.length];
  for (let row = 0, at = 0; row < indices.length; row++, at += size) {
    let slot = Math.imul(words[at] ^ Math.imul(words[at + high], 0x85ebca6a), GOLDEN) >>> (32 - SLOT_BITS);
    for (; table[slot] !== 0; slot = (slot + 1) & SLOT_MASK) {
      const other = firsts[table[slot] - 1] * size;
      if (words[other] === words[at] && words[other + high] === words[at + high]) break;
      if (--probes < 0) return -1;
    }
    if (table[slot] === 0) {
      if (count === firsts.length) return -1;
      firsts[count++] = row;
      table[slot] = count;
    }
    indices[row] = table[slot] - 1;
  }
  return count;
}

function hashOf(view: DataView, start: number, end: number): number {
  let [hash, at] = [end - start, start];
  for (; at + 4 <= end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), GOLDEN);
  for (; at < end; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getUint8(at), GOLDEN);
  return hash;
}

function sameBytes(view: DataView, left: number, right: number, length: number): boolean {
  let at = 0;
  for (; at + 4 <= length; at += 4)
    if (view.getInt32(left + at, true) !== view.getInt32(right + at, true)) return false;
  for (; at < length; at++) if (view.getUint8(left + at) !== view.getUint8(right + at)) return false;
  return true;
}

/** As `indexWords`, for values that vary in length. */
function indexBytes({ data, offsets }: Values, table: Int32Array, indices: Int32Array, firsts: Int32Array): number {
  const view = viewOf(data);
  let [count, probes] = [0, MOST_PROBES * indices.length];
  for (let row = 0; row < indices.length; row++) {
    const start = offsets[row];
    const length = offsets[row + 1] - start;
    let slot = hashOf(view, start, start + length) >>> (32 - SLOT_BITS);
    for (; table[slot] !== 0; slot = (slot + 1) & SLOT_MASK) {
      const other = firsts[table[slot] - 1];
      if (offsets[other + 1] - offsets[other] === length && sameBytes(view, offsets[other], start, length)) break;
      if (--probes < 0) return -1;
    }
    if (table[slot] === 0) {
      if (count === firsts.length) return -1;
      firsts[count++] = row;
      table[slot] = count;
    }
    indices[row] = table[slot] - 1;
  }
  return count;
}

/** The dictionary of some values, unless too many of them differ, or they are fixed bytes or booleans. */
export function dictionaryOf(values: Values): Dictionary | undefined {
  const { count, width } = values;
  if (width !== 0 && width !== 4 && width !== 8) return undefined;
  slots = slots?.fill(0) ?? new Int32Array(SLOT_MASK + 1);
  const [indices, firsts] = [new Int32Array(count), new Int32Array(Math.min(MOST_ENTRIES, count >> 1))];
  const found =
    width === 0
      ? indexBytes(values, slots, indices, firsts)
      : indexWords(wordsIn(values), width >> 2, slots, indices, firsts);
  return found <= 0 ? undefined : { entries: pickValues(values, firsts.subarray(0, found)), indices };
}
