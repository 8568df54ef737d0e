import { MetadataVersion } from 'apache-arrow/fb/metadata-version';
import type { RecordBatch } from 'apache-arrow/fb/record-batch';
import { type ArrowArray, type ArrowType, TypeId } from '../../columns/arrow/model.js';
import { damagedArrow, requireAddressable } from '../../columns/arrow/span.js';
import { SchemacastError } from '../../errors/error.js';
import { unpack } from './compression.js';
import { listOf, sizeOf } from './flatbuffer.js';

/** The chunks of each dictionary so far, by id. */
type Dictionaries = ReadonlyMap<number, readonly ArrowArray[]>;

const DENSE = 1;

function taker<Item>(items: readonly Item[]): () => Item {
  let next = 0;
  return () => {
    if (next === items.length) throw damagedArrow('a batch has fewer buffers than its schema needs');
    return items[next++];
  };
}

/** The arrays of one batch as the children of a struct. They are views of `body`, unless it is compressed. */
export function readBody(
  header: RecordBatch | null,
  body: Uint8Array,
  types: readonly ArrowType[],
  context: { readonly dictionaries: Dictionaries; readonly version: number },
): ArrowArray {
  if (header === null) throw damagedArrow('a batch has no header');
  const nextNode = taker(listOf(header.nodesLength(), (index) => header.nodes(index)));
  const nextPlace = taker(listOf(header.buffersLength(), (index) => header.buffers(index)));
  const nextCount = taker(listOf(header.variadicBufferCountsLength(), (index) => header.variadicBufferCounts(index)));
  const codec = header.compression()?.codec();

  function next(): Uint8Array {
    const place = nextPlace();
    const [start, length] = [sizeOf(place.offset()), sizeOf(place.length())];
    if (length > 0 && start + length > body.length) throw damagedArrow('a buffer lies outside its batch');
    const buffer = body.subarray(start, start + length);
    return codec === undefined ? buffer : unpack(buffer, codec);
  }

  /** The buffers that follow the null bitmap. */
  function buffersOf({ typeId, id = 0 }: ArrowType): Partial<ArrowArray> {
    switch (typeId) {
      case TypeId.Struct:
      case TypeId.FixedSizeList:
        return {};
      case TypeId.List:
      case TypeId.LargeList:
      case TypeId.Map:
        return { valueOffsets: next() };
      case TypeId.ListView:
      case TypeId.LargeListView:
        return { valueOffsets: next(), valueSizes: next() };
      case TypeId.Binary:
      case TypeId.LargeBinary:
      case TypeId.Utf8:
      case TypeId.LargeUtf8:
        return { valueOffsets: next(), values: next() };
      case TypeId.BinaryView:
      case TypeId.Utf8View: {
        const [values, variadicBuffers] = [next(), [] as Uint8Array[]];
        for (let left = sizeOf(nextCount()); left > 0; left--) variadicBuffers.push(next());
        return { values, variadicBuffers };
      }
      case TypeId.Dictionary:
        return { values: next(), dictionary: { data: context.dictionaries.get(id) ?? [] } };
      default:
        if (typeId >= TypeId.Null && typeId <= TypeId.LargeListView) return { values: next() };
        throw new SchemacastError(
          'UNSUPPORTED_ARROWTYPE',
          `Arrow's type number ${typeId} is unknown. Write the column as another type.`,
        );
    }
  }

  function arrayOf(type: ArrowType): ArrowArray {
    const node = nextNode();
    const length = sizeOf(node.length());
    let buffers: Partial<ArrowArray> = {};
    if (type.typeId === TypeId.Union) {
      const count = 1 + Number(type.mode === DENSE) + Number(context.version < MetadataVersion.V5);
      for (let skipped = 0; skipped < count; skipped++) nextPlace();
    } else if (type.typeId !== TypeId.Null && type.typeId !== TypeId.RunEndEncoded) {
      const [bits, hasNulls] = [next(), node.nullCount() !== 0n];
      if (node.nullCount() > 0n && bits.length === 0) throw damagedArrow('an array with nulls has no null bitmap');
      buffers = { nullBitmap: hasNulls ? bits : null, ...buffersOf(type) };
    }
    return { length, offset: 0, ...buffers, children: (type.children ?? []).map((child) => arrayOf(child.type)) };
  }

  const length = sizeOf(header.length());
  requireAddressable(length);
  const children = types.map(arrayOf);
  if (children.some((child) => child.length !== length)) throw damagedArrow('the columns of a batch differ in length');
  return { length, offset: 0, children };
}
