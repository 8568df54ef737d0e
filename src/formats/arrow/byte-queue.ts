import { SchemacastError } from '../../errors/error.js';

/** What is set aside for a read at first. More is only taken once this is filled, since a stated size may be damaged. */
const TRUSTED_BYTES = 2 ** 18;
const MOST_BYTES = 2 ** 32;

/** Reads exact counts of bytes from chunks of any size. */
export class ByteQueue {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next `count` bytes in a buffer of their own, or fewer at the end of the input. */
  async take(count: number): Promise<Uint8Array> {
    let bytes = new Uint8Array(Math.min(count, TRUSTED_BYTES));
    let filled = 0;
    while (filled < count && (this.#rest.length > 0 || (await this.#refill()))) {
      if (filled === bytes.length) bytes = grown(bytes, count);
      const part = this.#rest.subarray(0, bytes.length - filled);
      bytes.set(part, filled);
      filled += part.length;
      this.#rest = this.#rest.subarray(part.length);
    }
    return bytes.subarray(0, filled);
  }

  /** Puts back bytes that were taken. */
  restore(bytes: Uint8Array): void {
    const joined = new Uint8Array(bytes.length + this.#rest.length);
    joined.set(bytes);
    joined.set(this.#rest, bytes.length);
    this.#rest = joined;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  async #refill(): Promise<boolean> {
    const { done, value } = await this.#chunks.next();
    if (!done) this.#rest = value;
    return !done;
  }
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
