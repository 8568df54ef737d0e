// What a file's footer says of its columns beyond their types: their ids, and the statistics of their chunks.

import { Chunk, Element, FileMeta, RowGroup } from './ids.js';
import { asList, asNumber, asStruct, asText, type Struct, type Value } from './thrift.js';

const FIELD_ID = 9;
const META = { path: 3, statistics: 12 } as const;
const STATISTICS = { nulls: 3, max: 5, min: 6 } as const;

/** The name of each field that has an id, at any depth. */
export function namesById(footer: Struct): Map<number, string> {
  const names = new Map<number, string>();
  for (const element of asList(footer.get(FileMeta.schema)).slice(1).map(asStruct)) {
    const id = asNumber(element.get(FIELD_ID));
    if (id !== undefined) names.set(id, asText(element.get(Element.name)));
  }
  return names;
}

export interface ChunkStatistics {
  /** The rows of its row group. */
  readonly rows: number;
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
      const key = JSON.stringify(asList(meta.get(META.path)).map(asText));
      const statistics = asStruct(meta.get(META.statistics));
      const found = {
        rows: asNumber(group.get(RowGroup.rows)) ?? 0,
        nulls: asNumber(statistics.get(STATISTICS.nulls)),
        min: bytesOf(statistics.get(STATISTICS.min)),
        max: bytesOf(statistics.get(STATISTICS.max)),
      };
      if (!leaves.get(key)?.push(found)) leaves.set(key, [found]);
    }
  return leaves;
}
