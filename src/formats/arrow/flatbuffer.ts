import { ByteBuffer } from 'flatbuffers';
import { damagedArrow } from '../../columns/arrow/span.js';

/** The library reads zeros past the end of its bytes. This refuses to, so damage is found where it lies. */
export class CheckedBuffer extends ByteBuffer {
  private within(offset: number, size: number): number {
    if (offset >= 0 && size >= 0 && offset + size <= this.capacity()) return offset;
    throw damagedArrow('its metadata points outside itself');
  }

  override readUint8(offset: number): number {
    return super.readUint8(this.within(offset, 1));
  }

  override readUint16(offset: number): number {
    return super.readUint16(this.within(offset, 2));
  }

  override readInt32(offset: number): number {
    return super.readInt32(this.within(offset, 4));
  }

  override __vector_len(offset: number): number {
    const length = super.__vector_len(offset);
    this.within(offset, length);
    return length;
  }
}

/** The items of a flatbuffer vector. */
export function listOf<Item>(length: number, at: (index: number) => Item | null): Item[] {
  return Array.from({ length }, (_, index) => at(index) as Item);
}

/** A count or a position that the metadata states. */
export function sizeOf(value: bigint | number): number {
  if (value < 0 || value > Number.MAX_SAFE_INTEGER) throw damagedArrow('its metadata states an impossible size');
  return Number(value);
}
