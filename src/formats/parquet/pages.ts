import type { RandomAccess } from '../table.js';
import { damagedParquet, unsupportedParquet } from './faults.js';
import { encrypted, type Range, rangeOf } from './footer.js';
import { Chunk, ChunkMeta, LZO, OffsetIndex, Page, PageLocation, PageType, PageV1, PageV2 } from './ids.js';
import type { Leaf } from './leaves.js';
import { asList, asNumber, asSize, asStruct, type Struct, ThriftReader, type Value } from './thrift.js';

/** One leaf's values in one row group. */
export interface ColumnChunk extends Range {
  readonly leaf: Leaf;
  readonly fields: Struct;
  readonly meta: Struct;
}

/** A place in a column chunk at which a page and a row both begin. What lies before the first is the dictionary. */
export interface Cut {
  readonly start: number;
  readonly firstRow: number;
}

const USUAL_HEADER_BYTES = 1024;

export function chunkOf(value: Value, leaf: Leaf, fileSize: number): ColumnChunk {
  const fields = asStruct(value);
  if (fields.has(Chunk.crypto)) throw encrypted();
  const meta = asStruct(fields.get(Chunk.meta));
  if (asNumber(meta.get(ChunkMeta.codec)) === LZO)
    throw unsupportedParquet('is compressed with LZO', 'Write it again with Snappy or Zstandard.');
  const range = rangeOf(meta);
  if (range.end <= fileSize) return { ...range, leaf, fields, meta };
  if (fields.has(Chunk.path))
    throw unsupportedParquet('only lists the data of other files', 'Give those files instead.');
  throw damagedParquet('a column lies outside the file');
}

async function headerAt(file: RandomAccess, start: number, end: number): Promise<{ header: Struct; size: number }> {
  for (let guess = USUAL_HEADER_BYTES; ; guess *= 16) {
    const reader = new ThriftReader(await file.read(start, Math.min(guess, end - start)));
    try {
      return { header: reader.struct(), size: reader.position };
    } catch (error) {
      // Nothing states a header's size, and statistics can make it long.
      if (guess >= end - start) throw error;
    }
  }
}

async function cutsByHeaders(file: RandomAccess, { start, end, leaf }: ColumnChunk): Promise<Cut[]> {
  const cuts: Cut[] = [];
  for (let at = start, firstRow = 0; at < end; ) {
    const { header, size } = await headerAt(file, at, end);
    const type = asNumber(header.get(Page.type));
    if (type === PageType.V1 || type === PageType.V2) cuts.push({ start: at, firstRow });
    if (type === PageType.V2) firstRow += asSize(asStruct(header.get(Page.v2)).get(PageV2.rows));
    if (type === PageType.V1) {
      // Such a page counts only its values, and may end in the middle of a row.
      if (leaf.repeats) break;
      firstRow += asSize(asStruct(header.get(Page.v1)).get(PageV1.values));
    }
    at += size + asSize(header.get(Page.storedSize));
  }
  return cuts;
}

async function cutsByIndex(file: RandomAccess, { fields }: ColumnChunk): Promise<Cut[]> {
  const [start, size] = [Chunk.offsetIndexStart, Chunk.offsetIndexSize].map((id) => asSize(fields.get(id)));
  if (start + size > file.size) throw damagedParquet('a page index lies outside the file');
  const locations = asList(new ThriftReader(await file.read(start, size)).struct().get(OffsetIndex.locations));
  return locations.map(asStruct).map((location) => ({
    start: asSize(location.get(PageLocation.start)),
    firstRow: asSize(location.get(PageLocation.firstRow)),
  }));
}

/** The places at which reading a column chunk can begin, in order. */
export async function cutsOf(file: RandomAccess, chunk: ColumnChunk): Promise<Cut[]> {
  const cuts = await (chunk.fields.has(Chunk.offsetIndexStart) ? cutsByIndex : cutsByHeaders)(file, chunk);
  const follows = ({ start, firstRow }: Cut, nth: number): boolean =>
    nth === 0
      ? start >= chunk.start && firstRow === 0
      : start > cuts[nth - 1].start && firstRow >= cuts[nth - 1].firstRow;
  if (cuts.length === 0 || !cuts.every(follows) || cuts[cuts.length - 1].start >= chunk.end)
    throw damagedParquet('the pages of a column are out of order');
  return cuts;
}
