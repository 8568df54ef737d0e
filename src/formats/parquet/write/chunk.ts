// Writes one leaf of one row group: a dictionary page if it pays, then data pages of version 1, in Snappy if that pays.

import { countBits, sliceBits } from '../../../columns/bitmap.js';
import { ByteSink } from '../../../scalars/byte-sink.js';
import { viewOf } from '../../../scalars/bytes.js';
import { firstInvalidUtf8, skipAscii } from '../../../scalars/utf8.js';
import { shownPath } from '../../../types/path.js';
import { isText } from '../../../types/traits.js';
import { compressSnappy } from '../../codecs/snappy.js';
import { unwritable } from '../faults.js';
import { Chunk, ChunkMeta, Codec, DictionaryPage, Encoding, Page, PageType, PageV1 } from '../ids.js';
import { i32, i64, list, struct, text, type Value } from '../thrift.js';
import { byteCount, sliceValues, type Values } from '../values.js';
import { dictionaryOf } from './dictionary.js';
import { physicalValues, writeBitmap, writeHybrid, writePlain, writeRun } from './encodings.js';
import type { LeafColumn, Levels } from './levels.js';
import { repeatsOften } from './repeats.js';
import { storedAs } from './schema.js';
import { statisticsOf } from './statistics.js';

/** Pages are of about this size before compression, so that a reader can hold one of each column. */
const PAGE_BYTES = 2 ** 20;
/** With fewer values a dictionary saves little. */
const LEAST_DICTIONARY_VALUES = 1024;

const SAMPLE_BYTES = 2 ** 13;
/** Compression pays when it leaves less than this share. */
const WORTHWHILE_SIZE = 0.93;

const bitsFor = (greatest: number): number => 32 - Math.clz32(greatest);

/** A page before it is compressed. A thread writes one at a time. */
const body = new ByteSink();

function requireUtf8({ count, data, offsets }: Values, path: readonly string[]): void {
  if (skipAscii(data, viewOf(data), 0) === data.length) return;
  for (let at = 0; at < count; at++)
    if (firstInvalidUtf8(data, offsets[at], offsets[at + 1]) >= 0)
      throw unwritable(`${shownPath(path)} has text that is not UTF-8`);
}

/** Levels come behind their size. */
function withSize(write: () => void): void {
  body.reserve(4);
  body.length += 4;
  const first = body.length;
  write();
  body.reserveView(0).setInt32(first - 4, body.length - first, true);
}

function writeLevels(
  { maxRepetition, maxDefinition, repetitions, definitions, presence }: Levels,
  start: number,
  end: number,
): void {
  if (repetitions) withSize(() => writeHybrid(body, repetitions.subarray(start, end), bitsFor(maxRepetition)));
  if (presence) withSize(() => writeBitmap(body, sliceBits(presence, start, end - start), end - start));
  else if (definitions) withSize(() => writeHybrid(body, definitions.subarray(start, end), bitsFor(maxDefinition)));
  else if (maxDefinition > 0) withSize(() => writeRun(body, maxDefinition, end - start, bitsFor(maxDefinition)));
}

/** Where a page that would end at `wanted` does: at the start of a row. */
function pageEnd({ count, repetitions }: Levels, wanted: number): number {
  let end = Math.min(wanted, count);
  while (repetitions && end < count && repetitions[end] !== 0) end++;
  return end;
}

function countValues({ definitions, maxDefinition, presence }: Levels, start: number, end: number): number {
  if (presence) return countBits(sliceBits(presence, start, end - start), end - start);
  if (!definitions) return end - start;
  let count = 0;
  for (let at = start; at < end; at++) if (definitions[at] === maxDefinition) count++;
  return count;
}

/** Numbers with many digits hardly shrink, and trying takes longer than all else. Three samples tell. */
function resistsCompression({ data, width }: Values): boolean {
  if (width === 0 || data.length < 16 * SAMPLE_BYTES) return false;
  const starts = [0, data.length >> 1, data.length - SAMPLE_BYTES];
  return starts.every(
    (start) => compressSnappy(data.subarray(start, start + SAMPLE_BYTES)).length > WORTHWHILE_SIZE * SAMPLE_BYTES,
  );
}

/** Compresses the body into `file` behind its header, and gives the size that the two have uncompressed. */
function flushPage(file: ByteSink, codec: number, type: number, fields: Readonly<Record<number, Value>>): number {
  const packed = codec === Codec.Snappy ? compressSnappy(body.written()) : body.written();
  const header = struct({
    [Page.type]: i32(type),
    [Page.size]: i32(body.length),
    [Page.storedSize]: i32(packed.length),
    ...fields,
  });
  file.copy(header.bytes);
  file.copy(packed);
  return header.bytes.length + body.length;
}

/** Appends a leaf's pages to `file`, and gives their entry in the footer with their size uncompressed. */
export function writeChunk(file: ByteSink, { path, levels, column }: LeafColumn): { chunk: Value; size: number } {
  const stored = storedAs(column.type);
  const { physical } = stored;
  const values = physicalValues(column, stored);
  const mayRepeat = values.count >= LEAST_DICTIONARY_VALUES && column.type.kind !== 'boolean' && repeatsOften(column);
  const dictionary = mayRepeat ? dictionaryOf(values) : undefined;
  const distinct = dictionary?.entries ?? values;
  if (isText(column.type)) requireUtf8(distinct, path);

  const codec = !dictionary && resistsCompression(values) ? Codec.None : Codec.Snappy;
  const start = file.length;
  let size = 0;
  if (dictionary) {
    body.length = 0;
    writePlain(body, distinct, physical);
    const header = struct({
      [DictionaryPage.values]: i32(distinct.count),
      [DictionaryPage.encoding]: i32(Encoding.Plain),
    });
    size += flushPage(file, codec, PageType.Dictionary, { [Page.dictionary]: header });
  }

  const dataStart = file.length;
  const encoding = dictionary ? Encoding.RleDictionary : Encoding.Plain;
  const pageCount = Math.ceil(((dictionary ? 0 : byteCount(values)) + 4 * levels.count) / PAGE_BYTES);
  for (let entry = 0, value = 0; entry < levels.count; ) {
    const end = pageEnd(levels, entry + Math.ceil(levels.count / pageCount));
    const valueEnd = value + countValues(levels, entry, end);
    body.length = 0;
    writeLevels(levels, entry, end);
    if (dictionary) {
      const width = Math.max(1, bitsFor(distinct.count - 1));
      body.byte(width);
      writeHybrid(body, dictionary.indices.subarray(value, valueEnd), width);
    } else writePlain(body, sliceValues(values, value, valueEnd), physical);
    const header = struct({
      [PageV1.values]: i32(end - entry),
      [PageV1.encoding]: i32(encoding),
      [PageV1.definitionEncoding]: i32(Encoding.Rle),
      [PageV1.repetitionEncoding]: i32(Encoding.Rle),
    });
    size += flushPage(file, codec, PageType.V1, { [Page.v1]: header });
    [entry, value] = [end, valueEnd];
  }

  const meta = struct({
    [ChunkMeta.type]: i32(physical),
    [ChunkMeta.encodings]: list([...new Set([Encoding.Plain, Encoding.Rle, encoding])].map(i32)),
    [ChunkMeta.path]: list(path.map(text)),
    [ChunkMeta.codec]: i32(codec),
    [ChunkMeta.values]: i64(levels.count),
    [ChunkMeta.size]: i64(size),
    [ChunkMeta.storedSize]: i64(file.length - start),
    [ChunkMeta.dataStart]: i64(dataStart),
    [ChunkMeta.dictionaryStart]: dictionary && i64(start),
    [ChunkMeta.statistics]: statisticsOf(distinct, physical, levels.count - values.count),
  });
  return { chunk: struct({ [Chunk.start]: i64(0), [Chunk.meta]: meta }), size };
}
