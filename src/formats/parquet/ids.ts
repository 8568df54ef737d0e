// The numbers that parquet.thrift gives to the fields and choices that we use.

export const FileMeta = {
  version: 1,
  schema: 2,
  rows: 3,
  rowGroups: 4,
  keyValues: 5,
  createdBy: 6,
  columnOrders: 7,
} as const;
export const KeyValue = { key: 1, value: 2 } as const;
export const Element = {
  type: 1,
  length: 2,
  repetition: 3,
  name: 4,
  children: 5,
  converted: 6,
  scale: 7,
  precision: 8,
  id: 9,
  logical: 10,
} as const;
export const RowGroup = { chunks: 1, size: 2, rows: 3, start: 5, storedSize: 6 } as const;
export const Chunk = { path: 1, start: 2, meta: 3, crypto: 8 } as const;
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
  statistics: 12,
} as const;
export const Statistics = { nulls: 3, greatest: 5, least: 6 } as const;
export const Page = { type: 1, size: 2, storedSize: 3, checksum: 4, v1: 5, dictionary: 7, v2: 8 } as const;
export const PageV1 = { values: 1, encoding: 2, definitionEncoding: 3, repetitionEncoding: 4 } as const;
export const PageV2 = { values: 1, encoding: 4, definitionsSize: 5, repetitionsSize: 6, isCompressed: 7 } as const;
export const DictionaryPage = { values: 1, encoding: 2 } as const;

export const Physical = {
  Boolean: 0,
  Int32: 1,
  Int64: 2,
  Int96: 3,
  Float: 4,
  Double: 5,
  Bytes: 6,
  FixedBytes: 7,
} as const;
export const Repetition = { Required: 0, Optional: 1, Repeated: 2 } as const;
export const Converted = {
  Utf8: 0,
  Map: 1,
  MapKeyValue: 2,
  List: 3,
  Enum: 4,
  Decimal: 5,
  Date: 6,
  TimeMillis: 7,
  TimeMicros: 8,
  TimestampMillis: 9,
  TimestampMicros: 10,
  Uint8: 11,
  Uint16: 12,
  Uint32: 13,
  Uint64: 14,
  Int8: 15,
  Int16: 16,
  Int32: 17,
  Int64: 18,
  Json: 19,
  Interval: 21,
} as const;
export const Logical = {
  String: 1,
  Map: 2,
  List: 3,
  Enum: 4,
  Decimal: 5,
  Date: 6,
  Time: 7,
  Timestamp: 8,
  Integer: 10,
  Unknown: 11,
  Json: 12,
  Uuid: 14,
  Float16: 15,
  Variant: 16,
  Geometry: 17,
  Geography: 18,
} as const;
export const TimeUnitId = { Millis: 1, Micros: 2, Nanos: 3 } as const;
export const PageType = { V1: 0, Dictionary: 2, V2: 3 } as const;
export const Encoding = {
  Plain: 0,
  PlainDictionary: 2,
  Rle: 3,
  BitPacked: 4,
  DeltaBinaryPacked: 5,
  DeltaLengths: 6,
  DeltaStrings: 7,
  RleDictionary: 8,
  StreamSplit: 9,
} as const;
export const Codec = { None: 0, Snappy: 1, Gzip: 2, Lzo: 3, Brotli: 4, Lz4Hadoop: 5, Zstandard: 6, Lz4Raw: 7 } as const;
export const REPEATED = Repetition.Repeated;
