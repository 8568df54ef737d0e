import { SchemacastError } from '../../errors/error.js';
import type { Lookahead } from '../lookahead.js';

/** What is set aside for a read at first. More is only taken once this is filled, since a stated size may be damaged. */
const TRUSTED_BYTES = 2 ** 18;
const MOST_BYTES = 2 ** 32;

/** The next `count` bytes in a buffer of their own, or fewer at the end of the input. */
export async function take(input: Lookahead, count: number): Promise<Uint8Array> {
  let bytes = new Uint8Array(Math.min(count, TRUSTED_BYTES));
  let filled = 0;
  while (filled < count) {
    const chunk = await input.next();
    if (chunk === undefined) break;
    if (filled === bytes.length) bytes = grown(bytes, count);
    const part = chunk.subarray(0, bytes.length - filled);
    bytes.set(part, filled);
    filled += part.length;
    input.unread(chunk.subarray(part.length));
  }
  return bytes.subarray(0, filled);
}

/** A size that one buffer can have. */
export function holdable(size: number): number {
  if (size <= MOST_BYTES) return size;
  throw new SchemacastError('LIMIT_EXCEEDED', 'One batch of Arrow data may take 4 GiB. Write smaller batches.');
}

function grown(bytes: Uint8Array, wanted: number): Uint8Array<ArrayBuffer> {
  const larger = new Uint8Array(holdable(Math.min(wanted, bytes.length * 8)));
  larger.set(bytes);
  return larger;
}
