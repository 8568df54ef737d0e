// Reads Parquet's binary encoding of variants. A variant is a dictionary of keys, its metadata, followed by one value.
// Values are addressed by their position in the bytes, so reading allocates nothing.

import { viewOf } from '../bytes.js';
import { decodeUtf8 } from '../utf8.js';

/** The low two bits of a value's first byte. */
export const BasicType = { Primitive: 0, ShortString: 1, Object: 2, Array: 3 } as const;

/** The format's numbers for its primitive types, and two of our own for its containers. */
export const Tag = {
  Null: 0,
  True: 1,
  False: 2,
  Int8: 3,
  Int16: 4,
  Int32: 5,
  Int64: 6,
  Double: 7,
  Decimal4: 8,
  Decimal8: 9,
  Decimal16: 10,
  Date: 11,
  Timestamp: 12,
  TimestampNtz: 13,
  Float: 14,
  Binary: 15,
  String: 16,
  Time: 17,
  TimestampNanos: 18,
  TimestampNtzNanos: 19,
  Uuid: 20,
  Object: 64,
  Array: 65,
} as const;

/** The bytes that follow each primitive's first. For binary and strings, those that hold the length. */
export const PAYLOAD_BYTES: readonly number[] = [0, 0, 0, 1, 2, 4, 8, 8, 5, 9, 17, 4, 8, 8, 4, 4, 4, 8, 8, 8, 16];

export const VARIANT_VERSION = 1;
/** Spark's limit on a variant's value, and on its metadata. */
export const MOST_VARIANT_BYTES = 128 * 2 ** 20;

export const isIntegerTag = (tag: number): boolean => tag >= Tag.Int8 && tag <= Tag.Int64;
export const isDecimalTag = (tag: number): boolean => tag >= Tag.Decimal4 && tag <= Tag.Decimal16;

/** Reads the variants in a buffer. It trusts them: bytes from outside pass validate.ts first. */
export class VariantReader {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Of the variant that was opened last. */
  keyCount = 0;
  private keyWidth = 1;
  private keyOffsets = 0;
  private keyTexts = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  /** Takes the metadata at `start` as the current one, and gives the position of the value that follows it. */
  open(start: number): number {
    this.keyWidth = (this.bytes[start] >> 6) + 1;
    this.keyCount = this.unsigned(start + 1, this.keyWidth);
    this.keyOffsets = start + 1 + this.keyWidth;
    this.keyTexts = this.keyOffsets + (this.keyCount + 1) * this.keyWidth;
    return this.keyStart(this.keyCount);
  }

  /** Where a key's text starts. It ends where that of the next id starts. */
  keyStart(id: number): number {
    return this.keyTexts + this.unsigned(this.keyOffsets + id * this.keyWidth, this.keyWidth);
  }

  key(id: number): string {
    return decodeUtf8(this.bytes, this.keyStart(id), this.keyStart(id + 1));
  }

  keyEquals(id: number, text: Uint8Array): boolean {
    const start = this.keyStart(id);
    if (this.keyStart(id + 1) - start !== text.length) return false;
    for (let at = 0; at < text.length; at++) if (this.bytes[start + at] !== text[at]) return false;
    return true;
  }

  /** A little-endian number of one to four bytes. */
  unsigned(at: number, width: number): number {
    const { bytes } = this;
    if (width === 1) return bytes[at];
    const low = bytes[at] | (bytes[at + 1] << 8);
    return width === 2 ? low : low + bytes[at + 2] * 2 ** 16 + (width === 3 ? 0 : bytes[at + 3] * 2 ** 24);
  }

  tag(value: number): number {
    const first = this.bytes[value];
    const basic = first & 3;
    if (basic === BasicType.Primitive) return first >> 2;
    return basic === BasicType.ShortString ? Tag.String : basic === BasicType.Object ? Tag.Object : Tag.Array;
  }

  /** The position after a value and all that it holds. */
  end(value: number): number {
    const first = this.bytes[value];
    if ((first & 3) === BasicType.ShortString) return value + 1 + (first >> 2);
    if ((first & 3) !== BasicType.Primitive) return this.item(value, this.count(value));
    const tag = first >> 2;
    const length = tag === Tag.String || tag === Tag.Binary ? this.unsigned(value + 1, 4) : 0;
    return value + 1 + PAYLOAD_BYTES[tag] + length;
  }

  /** Where the bytes of a string or a binary value start. They run to its `end`. */
  textStart(value: number): number {
    return value + ((this.bytes[value] & 3) === BasicType.ShortString ? 1 : 5);
  }

  /** The number of an object's members, or of an array's elements. */
  count(container: number): number {
    return this.unsigned(container + 1, this.countWidth(container));
  }

  /** The position of a container's `nth` value, or with its count the container's end. */
  item(container: number, nth: number): number {
    const first = this.bytes[container];
    const count = this.count(container);
    const offsetWidth = ((first >> 2) & 3) + 1;
    const idWidth = (first & 3) === BasicType.Object ? ((first >> 4) & 3) + 1 : 0;
    const offsets = container + 1 + this.countWidth(container) + count * idWidth;
    return offsets + (count + 1) * offsetWidth + this.unsigned(offsets + nth * offsetWidth, offsetWidth);
  }

  /** The id of the key of an object's `nth` member. */
  keyId(object: number, nth: number): number {
    const idWidth = ((this.bytes[object] >> 4) & 3) + 1;
    return this.unsigned(object + 1 + this.countWidth(object) + nth * idWidth, idWidth);
  }

  /** The position of the value under a key, or -1. Writers disagree on the order of keys, so each is tried. */
  member(object: number, key: Uint8Array): number {
    for (let nth = 0, count = this.count(object); nth < count; nth++)
      if (this.keyEquals(this.keyId(object, nth), key)) return this.item(object, nth);
    return -1;
  }

  /** Puts an integer, or a decimal's unscaled units, as `count` words from `at` on, lowest first. */
  putWords(value: number, words: Int32Array, at: number, count: number): void {
    const { view } = this;
    const tag = this.tag(value);
    const skipped = isDecimalTag(tag) ? 1 : 0;
    const [start, width] = [value + 1 + skipped, PAYLOAD_BYTES[tag] - skipped];
    let word = 0;
    if (width < 4) words[at + word++] = width === 1 ? view.getInt8(start) : view.getInt16(start, true);
    else for (; word < width / 4; word++) words[at + word] = view.getInt32(start + 4 * word, true);
    for (const sign = words[at + word - 1] >> 31; word < count; word++) words[at + word] = sign;
  }

  /** A float or a double. */
  floating(value: number): number {
    return this.tag(value) === Tag.Float
      ? this.view.getFloat32(value + 1, true)
      : this.view.getFloat64(value + 1, true);
  }

  /** A decimal without the zeros at the end of its fraction, as Spark reads it. */
  decimal(value: number): { units: bigint; scale: number } {
    const { view } = this;
    const tag = this.tag(value);
    let units = tag === Tag.Decimal4 ? BigInt(view.getInt32(value + 2, true)) : view.getBigInt64(value + 2, true);
    if (tag === Tag.Decimal16) units = (view.getBigInt64(value + 10, true) << 64n) | BigInt.asUintN(64, units);
    let scale = this.bytes[value + 1];
    for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
    return { units, scale };
  }

  private countWidth(container: number): number {
    const first = this.bytes[container];
    return first & ((first & 3) === BasicType.Object ? 0x40 : 0x10) ? 4 : 1;
  }
}
