// What a file's footer says of its columns beyond their types: their ids, and the statistics of their chunks.

import { Chunk, ChunkMeta, Element, FileMeta, Physical, RowGroup, Statistics } from './ids.js';
import { asList, asNumber, asStruct, asText, type Struct, type Value } from './thrift.js';

const INTEGER_TYPES: readonly number[] = [Physical.Int32, Physical.Int64];

/** The name of each field that has an id, at any depth. */
export function namesById(footer: Struct): Map<number, string> {
  const names = new Map<number, string>();
  for (const element of asList(footer.get(FileMeta.schema)).slice(1).map(asStruct)) {
    const id = asNumber(element.get(Element.id));
    if (id !== undefined) names.set(id, asText(element.get(Element.name)));
  }
  return names;
}

export interface ChunkStatistics {
  /** The rows of its row group. */
  readonly rows: number;
  /** Whether values are stored as INT32 or INT64. */
  readonly isInteger: boolean;
  readonly nulls?: number;
  /** In Parquet's plain encoding. */
  readonly min?: Uint8Array;
  readonly max?: Uint8Array;
}

/** Thrift puts a length of seven bits a byte before a string's bytes. */
const bytesOf = (value: Value | undefined): Uint8Array | undefined =>
  value?.bytes.subarray(value.bytes.findIndex((byte) => byte < 0x80) + 1);

/** The statistics of each leaf's chunks, by the JSON of the leaf's path. */
export function chunkStatistics(footer: Struct): Map<string, ChunkStatistics[]> {
  const leaves = new Map<string, ChunkStatistics[]>();
  for (const group of asList(footer.get(FileMeta.rowGroups)).map(asStruct))
    for (const chunk of asList(group.get(RowGroup.chunks))) {
      const meta = asStruct(asStruct(chunk).get(Chunk.meta));
      const key = JSON.stringify(asList(meta.get(ChunkMeta.path)).map(asText));
      const statistics = asStruct(meta.get(ChunkMeta.statistics));
      const found = {
        rows: asNumber(group.get(RowGroup.rows)) ?? 0,
        isInteger: INTEGER_TYPES.includes(asNumber(meta.get(ChunkMeta.type)) ?? 0),
        nulls: asNumber(statistics.get(Statistics.nulls)),
        min: bytesOf(statistics.get(Statistics.least)),
        max: bytesOf(statistics.get(Statistics.greatest)),
      };
      if (!leaves.get(key)?.push(found)) leaves.set(key, [found]);
    }
  return leaves;
}
