// The numbers that parquet.thrift gives to the fields and choices that we use.

export const FileMeta = { version: 1, schema: 2, rows: 3, rowGroups: 4, keyValues: 5, createdBy: 6 } as const;
export const KeyValue = { key: 1, value: 2 } as const;
export const Element = { type: 1, length: 2, repetition: 3, name: 4, children: 5, converted: 6, logical: 10 } as const;
export const RowGroup = { chunks: 1, size: 2, rows: 3, start: 5, ordinal: 7 } as const;
export const Chunk = {
  path: 1,
  start: 2,
  meta: 3,
  offsetIndexStart: 4,
  offsetIndexSize: 5,
  crypto: 8,
} as const;
export const ChunkMeta = {
  type: 1,
  encodings: 2,
  path: 3,
  codec: 4,
  values: 5,
  size: 6,
  storedSize: 7,
  dataStart: 9,
  dictionaryStart: 11,
} as const;
export const Page = { type: 1, size: 2, storedSize: 3, checksum: 4, v1: 5, v2: 8 } as const;
export const PageV1 = { values: 1 } as const;
export const PageV2 = { values: 1, nulls: 2, rows: 3, encoding: 4, definitionsSize: 5, repetitionsSize: 6 } as const;
export const OffsetIndex = { locations: 1 } as const;
export const PageLocation = { start: 1, firstRow: 3 } as const;

export const Physical = { Int96: 3, Bytes: 6, FixedBytes: 7 } as const;
export const Converted = { Utf8: 0, Enum: 4, Json: 19, Interval: 21 } as const;
export const Logical = { String: 1, Enum: 4, Json: 12, Uuid: 14 } as const;
export const PageType = { V1: 0, V2: 3 } as const;
export const REPEATED = 2;
export const LZO = 3;
