import { ByteSink } from '../scalars/byte-sink.js';

/** A stream of bytes whose start can be looked at before it is read. The source must not reuse its chunks. */
export class Lookahead {
  /** Whether the source has run out, so that `peek` has seen all that is left. */
  private drained = false;
  private held: Uint8Array = new Uint8Array(0);
  private readonly source: AsyncIterator<Uint8Array>;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.source = chunks[Symbol.asyncIterator]();
  }

  /** The next `count` bytes, however they are chunked. Fewer come only at the end. */
  async peek(count: number): Promise<Uint8Array> {
    if (this.held.length < count && !this.drained) {
      const sink = new ByteSink();
      sink.copy(this.held);
      while (sink.length < count && !this.drained) {
        const { done, value } = await this.source.next();
        if (done) this.drained = true;
        else sink.copy(value);
      }
      this.held = sink.written();
    }
    return this.held.subarray(0, count);
  }

  /** Passes over bytes that `peek` has shown. */
  skip(count: number): void {
    this.held = this.held.subarray(count);
  }

  /** Puts back the end of what `next` gave. */
  unread(bytes: Uint8Array): void {
    this.held = bytes;
  }

  async next(): Promise<Uint8Array | undefined> {
    const { held } = this;
    this.held = new Uint8Array(0);
    if (held.length > 0) return held;
    if (this.drained) return undefined;
    const { done, value } = await this.source.next();
    this.drained = done === true;
    return done ? undefined : value;
  }

  /** All that is left. Leaving early closes the source. */
  async *rest(): AsyncGenerator<Uint8Array> {
    try {
      for (let chunk = await this.next(); chunk; chunk = await this.next()) yield chunk;
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}
