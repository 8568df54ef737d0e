import { textOf } from './strings.js';
import type { Tape } from './tape.js';

/** One way that a key is written. Escapes give a name several. */
interface Spelling<Slot> {
  readonly start: number;
  readonly length: number;
  readonly slot: Slot;
  /** The spelling that came after this one last time. */
  next: Spelling<Slot> | undefined;
  readonly sameHash: Spelling<Slot> | undefined;
}

/** Finds what belongs to each key of a tape's objects, calling `slotFor` once for each name. */
export class KeyIndex<Slot> {
  private readonly tape: Tape;
  private readonly slotFor: (name: string) => Slot;
  private readonly byHash = new Map<number, Spelling<Slot>>();
  private readonly byName = new Map<string, Slot>();
  private last: Spelling<Slot> | undefined = undefined;

  constructor(tape: Tape, slotFor: (name: string) => Slot) {
    this.tape = tape;
    this.slotFor = slotFor;
  }

  slotOf(key: number): Slot {
    // Most files give their keys in the same order in every record.
    const guess = this.last?.next;
    const found = guess !== undefined && this.spells(guess, key) ? guess : this.lookUp(key);
    this.last = found;
    return found.slot;
  }

  private spells({ start, length }: Spelling<Slot>, key: number): boolean {
    const { bytes, view, cells } = this.tape;
    const other = cells[key + 1];
    if (cells[key + 2] - other !== length) return false;
    let at = 0;
    for (; at + 4 <= length; at += 4)
      if (view.getInt32(start + at, true) !== view.getInt32(other + at, true)) return false;
    for (; at < length; at++) if (bytes[start + at] !== bytes[other + at]) return false;
    return true;
  }

  private lookUp(key: number): Spelling<Slot> {
    const { bytes, cells } = this.tape;
    const start = cells[key + 1];
    const end = cells[key + 2];
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    // Thirty bits stay a small integer on every platform.
    hash >>= 2;
    const sameHash = this.byHash.get(hash);
    let found = sameHash;
    while (found !== undefined && !this.spells(found, key)) found = found.sameHash;
    if (found === undefined) {
      const name = textOf(this.tape, key);
      const slot = this.byName.get(name) ?? this.slotFor(name);
      this.byName.set(name, slot);
      found = { start, length: end - start, slot, next: undefined, sameHash };
      this.byHash.set(hash, found);
    }
    if (this.last !== undefined) this.last.next = found;
    return found;
  }
}
