// Writes variants, one after another, in the bytes that Spark would write.

import { SchemacastError } from '../../errors/error.js';
import { ByteSink } from '../byte-sink.js';
import { BasicType, MOST_VARIANT_BYTES, Tag, VARIANT_VERSION, type VariantReader } from './reader.js';

/** An object's key. A builder makes one for each text, so that rows share the work of encoding it. */
export interface Key {
  readonly text: string;
  readonly bytes: Uint8Array;
  /** Its place in the dictionary of the variant numbered `variant`. */
  id: number;
  variant: number;
}

/** A member of an object, and where its value starts in the builder. */
export interface Member {
  readonly key: Key;
  readonly start: number;
}

const LONGEST_SHORT_STRING = 63;
const MOST_DIGITS = 38;
const PLAIN_NUMBER = /^(-?)(\d+)(?:\.(\d+))?$/;
const encoder = new TextEncoder();

const widthOf = (most: number): number => (most < 2 ** 8 ? 1 : most < 2 ** 16 ? 2 : most < 2 ** 24 ? 3 : 4);
const byKey = (left: Member, right: Member): number =>
  left.key.text < right.key.text ? -1 : left.key === right.key ? 0 : 1;

function putUnsigned(bytes: Uint8Array, at: number, value: number, width: number): number {
  for (let byte = 0; byte < width; byte++) bytes[at + byte] = value >>> (8 * byte);
  return at + width;
}

/**
 * A container's items are written first. `endArray` or `endObject` then puts its header before them, and `finish`
 * appends the whole variant to a column's bytes.
 */
export class VariantBuilder {
  private readonly value = new ByteSink();
  private readonly knownKeys = new Map<string, Key>();
  private dictionary: Key[] = [];
  private variant = 0;

  /** Where the next value will start. */
  get position(): number {
    return this.value.length;
  }

  key(text: string): Key {
    let key = this.knownKeys.get(text);
    if (key === undefined) {
      key = { text, bytes: encoder.encode(text), id: 0, variant: -1 };
      this.knownKeys.set(text, key);
    }
    return key;
  }

  /** Starts a member of an object, whose value must be written next. */
  member(key: Key): Member {
    if (key.variant !== this.variant) {
      key.variant = this.variant;
      key.id = this.dictionary.push(key) - 1;
    }
    return { key, start: this.position };
  }

  /** A primitive whose payload is a range of bytes. */
  primitive(tag: number, payload?: Uint8Array, start = 0, end = payload?.length ?? 0): void {
    this.value.byte(tag << 2);
    if (payload) this.value.copy(payload, start, end);
  }

  boolean(value: boolean): void {
    this.primitive(value ? Tag.True : Tag.False);
  }

  /** A long given as its two words, in the narrowest type that holds it. */
  long(low: number, high: number): void {
    const width = high !== low >> 31 ? 8 : low === (low << 24) >> 24 ? 1 : low === (low << 16) >> 16 ? 2 : 4;
    const view = this.value.reserveView(9);
    const at = this.position;
    view.setUint8(at, (Tag.Int8 + 31 - Math.clz32(width)) << 2);
    view.setInt32(at + 1, low, true);
    view.setInt32(at + 5, high, true);
    this.value.length += 1 + width;
  }

  /** A safe integer. */
  integer(value: number): void {
    this.long(value | 0, Math.floor(value / 2 ** 32) | 0);
  }

  double(value: number): void {
    this.primitive(Tag.Double);
    this.value.reserveView(8).setFloat64(this.position, value, true);
    this.value.length += 8;
  }

  /** A primitive of eight bytes: a timestamp or a time. */
  count(tag: number, count: bigint): void {
    this.primitive(tag);
    this.value.reserveView(8).setBigInt64(this.position, count, true);
    this.value.length += 8;
  }

  /** `units / 10 ** scale`, of at most 38 digits. */
  decimal(units: bigint, scale: number): void {
    const size = units < 0n ? -units : units;
    const width = scale <= 9 && size < 1_000_000_000n ? 4 : scale <= 18 && size < 1_000_000_000_000_000_000n ? 8 : 16;
    const view = this.value.reserveView(18);
    const at = this.position;
    view.setUint8(at, (width === 4 ? Tag.Decimal4 : width === 8 ? Tag.Decimal8 : Tag.Decimal16) << 2);
    view.setUint8(at + 1, scale);
    view.setBigInt64(at + 2, units, true);
    if (width === 16) view.setBigInt64(at + 10, units >> 64n, true);
    this.value.length += 2 + width;
  }

  /**
   * The text of a JSON number, as Spark's `parse_json` stores it: a long if it is one, a decimal if it has no exponent
   * and at most 38 digits, or else a double. Gives false for a double, which may not keep every digit.
   */
  number(text: string): boolean {
    const [, sign, whole, fraction = ''] = (text.length <= MOST_DIGITS + 3 && PLAIN_NUMBER.exec(text)) || [];
    const digits = whole === undefined ? undefined : (whole + fraction).replace(/^0+(?=\d)/, '');
    if (digits === undefined || digits.length > MOST_DIGITS || fraction.length > MOST_DIGITS) {
      this.double(Number(text));
      return false;
    }
    const units = BigInt(sign + digits);
    if (fraction !== '' || BigInt.asIntN(64, units) !== units) this.decimal(units, fraction.length);
    else this.long(Number(BigInt.asIntN(32, units)), Number(units >> 32n));
    return true;
  }

  /** A string or a binary value. */
  bytes(tag: typeof Tag.String | typeof Tag.Binary, bytes: Uint8Array, start = 0, end = bytes.length): void {
    const { value } = this;
    if (tag === Tag.String && end - start <= LONGEST_SHORT_STRING)
      value.byte(((end - start) << 2) | BasicType.ShortString);
    else {
      value.byte(tag << 2);
      value.length = putUnsigned(value.reserve(4), value.length, end - start, 4);
    }
    value.copy(bytes, start, end);
  }

  /** Closes the array that began at `start`, whose elements began at `elements`. */
  endArray(start: number, elements: readonly number[]): void {
    const size = this.position - start;
    const [countWidth, offsetWidth] = [elements.length > 0xff ? 4 : 1, widthOf(size)];
    const bytes = this.makeRoom(start, 1 + countWidth + (elements.length + 1) * offsetWidth);
    bytes[start] = (countWidth === 4 ? 0x10 : 0) | ((offsetWidth - 1) << 2) | BasicType.Array;
    let at = putUnsigned(bytes, start + 1, elements.length, countWidth);
    for (const element of elements) at = putUnsigned(bytes, at, element - start, offsetWidth);
    putUnsigned(bytes, at, size, offsetWidth);
  }

  /** Closes the object that began at `start`. Gives false if it repeats a key, and the variant must then be dropped. */
  endObject(start: number, members: Member[]): boolean {
    members.sort(byKey);
    let mostId = 0;
    for (let nth = 0; nth < members.length; nth++) {
      if (nth > 0 && members[nth].key === members[nth - 1].key) return false;
      mostId = Math.max(mostId, members[nth].key.id);
    }
    const size = this.position - start;
    const [countWidth, idWidth, offsetWidth] = [members.length > 0xff ? 4 : 1, widthOf(mostId), widthOf(size)];
    const bytes = this.makeRoom(start, 1 + countWidth + members.length * (idWidth + offsetWidth) + offsetWidth);
    bytes[start] = (countWidth === 4 ? 0x40 : 0) | ((idWidth - 1) << 4) | ((offsetWidth - 1) << 2) | BasicType.Object;
    let at = putUnsigned(bytes, start + 1, members.length, countWidth);
    for (const { key } of members) at = putUnsigned(bytes, at, key.id, idWidth);
    for (const member of members) at = putUnsigned(bytes, at, member.start - start, offsetWidth);
    putUnsigned(bytes, at, size, offsetWidth);
    return true;
  }

  /** Copies a value of the variant that `reader` has open. Only the keys that it uses come along. */
  copy(reader: VariantReader, value: number): void {
    const tag = reader.tag(value);
    const start = this.position;
    if (tag === Tag.Object) {
      const members: Member[] = [];
      for (let nth = 0, count = reader.count(value); nth < count; nth++) {
        members.push(this.member(this.key(reader.key(reader.keyId(value, nth)))));
        this.copy(reader, reader.item(value, nth));
      }
      this.endObject(start, members);
    } else if (tag === Tag.Array) {
      const elements: number[] = [];
      for (let nth = 0, count = reader.count(value); nth < count; nth++) {
        elements.push(this.position);
        this.copy(reader, reader.item(value, nth));
      }
      this.endArray(start, elements);
    } else this.value.copy(reader.bytes, value, reader.end(value));
  }

  /** Appends the variant that was written, metadata first, and starts the next. */
  finish(sink: ByteSink): void {
    const { dictionary } = this;
    let textBytes = 0;
    for (const key of dictionary) textBytes += key.bytes.length;
    if (Math.max(textBytes, this.position) > MOST_VARIANT_BYTES)
      throw new SchemacastError('VARIANT_SIZE_LIMIT', 'A variant may hold 128 MiB. Split the value, or use STRING.');
    const width = widthOf(Math.max(textBytes, dictionary.length));
    const bytes = sink.reserve(1 + (dictionary.length + 2) * width);
    bytes[sink.length] = ((width - 1) << 6) | VARIANT_VERSION;
    let at = putUnsigned(bytes, sink.length + 1, dictionary.length, width);
    let offset = 0;
    for (const key of dictionary) {
      at = putUnsigned(bytes, at, offset, width);
      offset += key.bytes.length;
    }
    sink.length = putUnsigned(bytes, at, offset, width);
    for (const key of dictionary) sink.copy(key.bytes);
    sink.copy(this.value.bytes, 0, this.position);
    this.discard();
  }

  /** Forgets what was written since the last variant. */
  discard(): void {
    this.value.length = 0;
    if (this.dictionary.length > 0) this.dictionary = [];
    this.variant++;
  }

  private makeRoom(start: number, count: number): Uint8Array {
    const bytes = this.value.reserve(count);
    bytes.copyWithin(start + count, start, this.position);
    this.value.length += count;
    return bytes;
  }
}
