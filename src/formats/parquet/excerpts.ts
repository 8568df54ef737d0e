// parquet-wasm holds all that it reads in a memory that never shrinks. So it is never given the file, only excerpts:
// small Parquet files of one row group or, where that is large, of just the pages that hold some of its rows.

import type { ByteSink } from '../../scalars/byte-sink.js';
import type { RandomAccess } from '../table.js';
import { verifyPages } from './checksums.js';
import { damagedParquet } from './faults.js';
import { MAGIC, type Range, writeFooter } from './footer.js';
import { Chunk, ChunkMeta, FileMeta, Page, PageType, PageV2, Physical, RowGroup } from './ids.js';
import type { Leaf } from './leaves.js';
import { type ColumnChunk, type Cut, chunkOf, cutsOf } from './pages.js';
import { asList, asSize, asStruct, i32, i64, struct, structs, type Value } from './thrift.js';

/** A Parquet file, of which `rows` rows from `offset` are wanted. */
export interface Excerpt {
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly rows: number;
}

/** What all the excerpts of one file share. */
export interface Source {
  readonly file: RandomAccess;
  readonly schema: Value;
  readonly leaves: readonly Leaf[];
  /** Each excerpt is written over the last, since large buffers are slow to be collected. */
  readonly sink: ByteSink;
}

const MOST_VALUES = 2 ** 20;
const MOST_BYTES = 8 * 2 ** 20;
const READ_BYTES = 2 ** 20;
/** A page is unpacked again for each excerpt that it reaches into. Excerpts grow rather than do so more often. */
const MOST_REREADS = 6;
/** Rows that every excerpt skips. For a short skip, the library would rather decode the page than pass over it. */
const LEAST_SKIP = 1024;

/** Bytes of a column in an excerpt: a range of the file, or a page of our making. */
type Piece = Range | Uint8Array;

const sizeOf = (piece: Piece): number => (piece instanceof Uint8Array ? piece.length : piece.end - piece.start);
const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The footer of a file of one row group, or of none. */
export function excerptFooter(schema: Value, rows = 0, chunks?: readonly Value[]): Value {
  const group =
    chunks && struct({ [RowGroup.chunks]: structs(chunks), [RowGroup.size]: i64(0), [RowGroup.rows]: i64(rows) });
  return struct({
    [FileMeta.version]: i32(1),
    [FileMeta.schema]: schema,
    [FileMeta.rows]: i64(rows),
    [FileMeta.rowGroups]: structs(group ? [group] : []),
  });
}

function movedChunk({ leaf, meta }: ColumnChunk, start: number, size: number): Value {
  const kept = [ChunkMeta.encodings, ChunkMeta.path, ChunkMeta.codec, ChunkMeta.values, ChunkMeta.size];
  const moved = struct({
    ...Object.fromEntries(kept.map((id) => [id, meta.get(id)])),
    [ChunkMeta.type]: leaf.disguise === 'int96' ? i32(Physical.FixedBytes) : meta.get(ChunkMeta.type),
    [ChunkMeta.storedSize]: i64(size),
    [ChunkMeta.dataStart]: i64(start),
  });
  return struct({ [Chunk.start]: i64(start), [Chunk.meta]: moved });
}

async function copyPages(file: RandomAccess, { start, end }: Range, sink: ByteSink): Promise<void> {
  const first = sink.length;
  for (let at = start; at < end; at += READ_BYTES) sink.copy(await file.read(at, Math.min(READ_BYTES, end - at)));
  if (sink.length - first < end - start) throw damagedParquet('it shrank while it was read');
  verifyPages(sink.written().subarray(first));
}

async function assemble(
  { file, schema, sink }: Source,
  chunks: readonly ColumnChunk[],
  pieces: readonly Piece[][],
  rows: number,
): Promise<Uint8Array> {
  const sizes = pieces.map((parts) => sum(parts.map(sizeOf)));
  let end = MAGIC.length;
  const moved = chunks.map((chunk, i) => {
    end += sizes[i];
    return movedChunk(chunk, end - sizes[i], sizes[i]);
  });
  const footer = excerptFooter(schema, rows, moved);
  sink.length = 0;
  sink.reserve(end + footer.bytes.length + 8);
  sink.text(MAGIC);
  for (const piece of pieces.flat()) {
    if (piece instanceof Uint8Array) sink.copy(piece);
    else await copyPages(file, piece, sink);
  }
  return writeFooter(sink, footer);
}

/** A page with no bytes that stands for rows which are skipped. It lines up columns whose pages begin at other rows. */
function standIn(rows: number): Uint8Array {
  const [none, count] = [i32(0), i32(rows)];
  const counts = struct({
    [PageV2.values]: count,
    [PageV2.nulls]: none,
    [PageV2.rows]: count,
    [PageV2.encoding]: none,
    [PageV2.definitionsSize]: none,
    [PageV2.repetitionsSize]: none,
  });
  return struct({ [Page.type]: i32(PageType.V2), [Page.size]: none, [Page.storedSize]: none, [Page.v2]: counts }).bytes;
}

function piecesFor(chunk: ColumnChunk, cuts: readonly Cut[], from: number, to: number): Piece[] {
  const first = cuts.findLast(({ firstRow }) => firstRow <= from) ?? cuts[0];
  const end = cuts.find(({ firstRow }) => firstRow >= to)?.start ?? chunk.end;
  return [
    { start: chunk.start, end: cuts[0].start },
    standIn(LEAST_SKIP + first.firstRow),
    { start: first.start, end },
  ];
}

/** Excerpts that hold a row group's rows in order. */
export async function* excerptsOf(source: Source, rowGroup: Value): AsyncGenerator<Excerpt> {
  const group = asStruct(rowGroup);
  const [rows, stored] = [asSize(group.get(RowGroup.rows)), asList(group.get(RowGroup.chunks))];
  if (stored.length !== source.leaves.length) throw damagedParquet('a row group does not match the schema');
  if (rows === 0 || stored.length === 0) return;
  const chunks = stored.map((value, i) => chunkOf(value, source.leaves[i], source.file.size));
  const sizes = chunks.map(({ meta }) => asSize(meta.get(ChunkMeta.size)));
  const values = sum(chunks.map(({ meta }) => Math.max(rows, asSize(meta.get(ChunkMeta.values)))));
  const wantedCount = Math.round(Math.max(values / MOST_VALUES, sum(sizes) / MOST_BYTES));
  if (wantedCount <= 1) {
    const whole = chunks.map((chunk) => [chunk]);
    yield { bytes: await assemble(source, chunks, whole, rows), offset: 0, rows };
    return;
  }
  const cuts: Cut[][] = [];
  for (const chunk of chunks) cuts.push(await cutsOf(source.file, chunk));
  const pageBytes = sum(sizes.map((size, i) => size / cuts[i].length));
  const affordableCount = Math.ceil((MOST_REREADS * Math.max(sum(sizes), values)) / pageBytes);
  const step = Math.ceil(rows / Math.min(wantedCount, affordableCount));
  for (let from = 0; from < rows; from += step) {
    const to = Math.min(from + step, rows);
    const pieces = chunks.map((chunk, i) => piecesFor(chunk, cuts[i], from, to));
    yield {
      bytes: await assemble(source, chunks, pieces, LEAST_SKIP + to),
      offset: LEAST_SKIP + from,
      rows: to - from,
    };
  }
}
