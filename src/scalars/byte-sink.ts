import { columnTooLarge } from '../errors/limits.js';

const MOST_BYTES = 2 ** 31 - 1;
const encoder = new TextEncoder();

/** A buffer that grows. Hot loops call `reserve`, write into `bytes`, and move `length` themselves. */
export class ByteSink {
  bytes: Uint8Array;
  length = 0;
  private cachedView: DataView | null = null;

  constructor(capacity = 64) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes, and returns the buffer, which may be a new one. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) this.grow(this.length + count);
    return this.bytes;
  }

  /** As `reserve`, for writing several bytes at a time. */
  reserveView(count: number): DataView {
    const bytes = this.reserve(count);
    this.cachedView ??= new DataView(bytes.buffer);
    return this.cachedView;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  copy(source: Uint8Array, start = 0, end = source.length): void {
    const bytes = this.reserve(end - start);
    // A view costs more than a short loop.
    if (end - start > 48) bytes.set(source.subarray(start, end), this.length);
    else for (let from = start, to = this.length; from < end; ) bytes[to++] = source[from++];
    this.length += end - start;
  }

  /** Appends text as UTF-8. */
  text(value: string): void {
    const bytes = this.reserve(value.length * 3);
    const start = this.length;
    let ascii = 0;
    if (value.length <= 48)
      for (; ascii < value.length && value.charCodeAt(ascii) < 0x80; ascii++)
        bytes[start + ascii] = value.charCodeAt(ascii);
    this.length += ascii === value.length ? ascii : encoder.encodeInto(value, bytes.subarray(start)).written;
  }

  /** What was written, without a copy. */
  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private grow(needed: number): void {
    if (needed > MOST_BYTES) throw columnTooLarge();
    const larger = new Uint8Array(Math.min(MOST_BYTES, Math.max(needed, this.bytes.length * 2)));
    larger.set(this.written());
    this.bytes = larger;
    this.cachedView = null;
  }
}
