// Thrift's compact protocol, in which Parquet writes its metadata. A field stays as the bytes it came in until it is
// asked for, so a large footer is cheap to hold, and fields that we do not know are written back unchanged.

import { ByteSink } from '../../scalars/byte-sink.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { damagedParquet } from './faults.js';

const Wire = {
  Stop: 0,
  True: 1,
  False: 2,
  I8: 3,
  I16: 4,
  I32: 5,
  I64: 6,
  Double: 7,
  Binary: 8,
  List: 9,
  Set: 10,
  Struct: 12,
};
const DEEPEST = 32;

export interface Value {
  readonly wire: number;
  readonly bytes: Uint8Array;
}

/** Fields by their id. */
export type Struct = ReadonlyMap<number, Value>;

const unreadable = (): Error => damagedParquet('its metadata cannot be read');

export class ThriftReader {
  private readonly bytes: Uint8Array;
  position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  unsigned(): number {
    for (let value = 0, scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw unreadable();
  }

  signed(): number {
    const zigzag = this.unsigned();
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  struct(): Struct {
    const fields = new Map<number, Value>();
    for (let id = 0, head = this.byte(); head !== Wire.Stop; head = this.byte()) {
      id = head >> 4 === 0 ? this.signed() : id + (head >> 4);
      fields.set(id, this.value(head & 15));
    }
    return fields;
  }

  list(): Value[] {
    const { wire, count } = this.listHead();
    return Array.from({ length: count }, () => this.value(wire));
  }

  private value(wire: number): Value {
    const start = this.position;
    this.skip(wire, 0);
    return { wire, bytes: this.bytes.subarray(start, this.position) };
  }

  private byte(): number {
    if (this.position >= this.bytes.length) throw unreadable();
    return this.bytes[this.position++];
  }

  private advance(count: number): void {
    this.position += count;
    if (this.position > this.bytes.length) throw unreadable();
  }

  private listHead(): { wire: number; count: number } {
    const head = this.byte();
    const count = head >> 4 === 15 ? this.unsigned() : head >> 4;
    if (count > this.bytes.length - this.position) throw unreadable();
    // A boolean lies in the head of its field, but takes a byte in a list.
    return { wire: (head & 15) <= Wire.False ? Wire.I8 : head & 15, count };
  }

  private skip(wire: number, depth: number): void {
    if (depth > DEEPEST) throw unreadable();
    if (wire === Wire.I8 || wire === Wire.Double) this.advance(wire === Wire.I8 ? 1 : 8);
    else if (wire >= Wire.I16 && wire <= Wire.I64) this.unsigned();
    else if (wire === Wire.Binary) this.advance(this.unsigned());
    else if (wire === Wire.List || wire === Wire.Set) {
      const items = this.listHead();
      for (let nth = 0; nth < items.count; nth++) this.skip(items.wire, depth + 1);
    } else if (wire === Wire.Struct) {
      for (let head = this.byte(); head !== Wire.Stop; head = this.byte()) {
        if (head >> 4 === 0) this.unsigned();
        this.skip(head & 15, depth + 1);
      }
    } else if (wire !== Wire.True && wire !== Wire.False) throw unreadable();
  }
}

export const asNumber = (value: Value | undefined): number | undefined =>
  value && new ThriftReader(value.bytes).signed();

export const asStruct = (value: Value | undefined): Struct =>
  value ? new ThriftReader(value.bytes).struct() : new Map();

export const asList = (value: Value | undefined): Value[] => (value ? new ThriftReader(value.bytes).list() : []);

export const asBool = (value: Value | undefined): boolean => value?.wire === Wire.True;

export function asText(value: Value | undefined): string {
  if (value === undefined) return '';
  const reader = new ThriftReader(value.bytes);
  reader.unsigned();
  return decodeUtf8(value.bytes, reader.position);
}

/** A count or a position, which must be there. */
export function asSize(value: Value | undefined): number {
  const size = asNumber(value) ?? -1;
  if (size < 0 || size > Number.MAX_SAFE_INTEGER) throw damagedParquet('its metadata states an impossible size');
  return size;
}

export function writeUnsigned(sink: ByteSink, value: number): void {
  let rest = value;
  for (; rest >= 0x80; rest = Math.floor(rest / 128)) sink.byte((rest % 128) | 0x80);
  sink.byte(rest);
}

function written(wire: number, write: (sink: ByteSink) => void): Value {
  const sink = new ByteSink(16);
  write(sink);
  return { wire, bytes: sink.written() };
}

const zigzag = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);

export const i32 = (value: number): Value => written(Wire.I32, (sink) => writeUnsigned(sink, zigzag(value)));

export const i64 = (value: number): Value => written(Wire.I64, (sink) => writeUnsigned(sink, zigzag(value)));

export const i8 = (value: number): Value => ({ wire: Wire.I8, bytes: Uint8Array.of(value) });
/** Only as a field, whose head holds it. */
export const bool = (value: boolean): Value => ({ wire: value ? Wire.True : Wire.False, bytes: new Uint8Array(0) });

export function binary(bytes: Uint8Array): Value {
  return written(Wire.Binary, (sink) => {
    writeUnsigned(sink, bytes.length);
    sink.copy(bytes);
  });
}

export const text = (value: string): Value => binary(new TextEncoder().encode(value));

/** Items of one sort. An empty list is taken to be of structs. */
export function list(items: readonly Value[]): Value {
  return written(Wire.List, (sink) => {
    sink.byte((Math.min(items.length, 15) << 4) | (items[0]?.wire ?? Wire.Struct));
    if (items.length >= 15) writeUnsigned(sink, items.length);
    for (const { bytes } of items) sink.copy(bytes);
  });
}

export const structs = list;

/** A struct of `fields`, and of those of `base` that they do not name. Undefined leaves a field out. */
export function struct(fields: Readonly<Record<number, Value | undefined>>, base: Struct = new Map()): Value {
  const merged = new Map([...base, ...Object.entries(fields).map(([id, value]) => [Number(id), value] as const)]);
  return written(Wire.Struct, (sink) => {
    let last = 0;
    for (const [id, value] of [...merged].sort(([left], [right]) => left - right)) {
      if (value === undefined) continue;
      const isNear = id > last && id - last <= 15;
      sink.byte(isNear ? ((id - last) << 4) | value.wire : value.wire);
      if (!isNear) writeUnsigned(sink, zigzag(id));
      sink.copy(value.bytes);
      last = id;
    }
    sink.byte(Wire.Stop);
  });
}
