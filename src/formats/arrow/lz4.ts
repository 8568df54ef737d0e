// The LZ4 frame format, into a buffer of the size that Arrow states.

import { damagedArrow } from '../../columns/arrow/span.js';
import { viewOf } from '../../scalars/bytes.js';

const MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_CHECKSUM, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 4, 8, 16];
const IS_STORED = 2 ** 31;
const SHORTEST_MATCH = 4;

const damaged = (): Error => damagedArrow('an LZ4 buffer does not unpack');

/** Unpacks one block at `start` of `target`, where matches may reach back into earlier blocks. Returns its end. */
export function unpackLz4Block(block: Uint8Array, target: Uint8Array, start: number): number {
  let to = start;
  for (let at = 0; at < block.length; ) {
    const token = block[at++];
    let literals = token >> 4;
    if (literals === 15)
      do literals += block[at];
      while (block[at++] === 255);
    if (!(at + literals <= block.length && to + literals <= target.length)) throw damaged();
    // A view costs more than a short loop.
    if (literals > 48) target.set(block.subarray(at, at + literals), to);
    else for (let nth = 0; nth < literals; nth++) target[to + nth] = block[at + nth];
    at += literals;
    to += literals;
    if (at === block.length) break;

    const distance = block[at++] | (block[at++] << 8);
    let length = token & 15;
    if (length === 15)
      do length += block[at];
      while (block[at++] === 255);
    const end = to + length + SHORTEST_MATCH;
    if (!(distance > 0 && distance <= to && end <= target.length && at <= block.length)) throw damaged();
    for (; to < end; to++) target[to] = target[to - distance];
  }
  return to;
}

export function unpackLz4(source: Uint8Array, size: number): Uint8Array {
  // No block grows by more than this, so a damaged size is caught before it is allocated.
  if (size > source.length * 255) throw damaged();
  const [view, target] = [viewOf(source), new Uint8Array(size)];
  let [at, to] = [0, 0];
  function nextWord(): number {
    if (at + 4 > source.length) throw damaged();
    at += 4;
    return view.getUint32(at - 4, true);
  }
  while (to < size) {
    if (nextWord() !== MAGIC || source[at] & HAS_DICTIONARY) throw damaged();
    const flags = source[at];
    at += flags & HAS_SIZE ? 11 : 3;
    for (let header = nextWord(); header !== 0; header = nextWord()) {
      const block = source.subarray(at, at + (header % IS_STORED));
      if (header < IS_STORED) to = unpackLz4Block(block, target, to);
      else if (to + block.length > size) throw damaged();
      else {
        target.set(block, to);
        to += block.length;
      }
      at += block.length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
    }
    if (flags & HAS_CHECKSUM) at += 4;
  }
  return target;
}
