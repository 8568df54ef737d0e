import { ByteSink } from '../../scalars/byte-sink.js';
import { footerOf, MAGIC, rangeOf, writeFooter } from './footer.js';
import { Chunk, ChunkMeta, FileMeta, KeyValue, RowGroup } from './ids.js';
import { asList, asSize, asStruct, i64, type Struct, struct, structs, text, type Value } from './thrift.js';

/** Chunk metadata with its positions moved. The page indexes that lie beyond the chunks are left behind. */
function movedChunk(meta: Struct, shift: number): Value {
  const positions = [ChunkMeta.dataStart, ChunkMeta.dictionaryStart].filter((id) => meta.has(id));
  const moved = Object.fromEntries(positions.map((id) => [id, i64(asSize(meta.get(id)) + shift)]));
  return struct({ [Chunk.start]: i64(0), [Chunk.meta]: struct(moved, meta) });
}

/** Joins Parquet files of one schema into one, by passing their pages on and gathering their footers. */
export class Stitcher {
  private readonly rowGroups: Value[] = [];
  private rows = 0;
  private written = MAGIC.length;

  /** The bytes that `file` adds to the whole. */
  add(file: Uint8Array): Uint8Array {
    const shift = this.written - MAGIC.length;
    let end = MAGIC.length;
    for (const group of asList(footerOf(file).get(FileMeta.rowGroups)).map(asStruct)) {
      const metas = asList(group.get(RowGroup.chunks)).map((chunk) => asStruct(asStruct(chunk).get(Chunk.meta)));
      const fields = {
        [RowGroup.chunks]: structs(metas.map((meta) => movedChunk(meta, shift))),
        [RowGroup.start]: i64(end + shift),
        [RowGroup.ordinal]: undefined,
      };
      this.rowGroups.push(struct(fields, group));
      this.rows += asSize(group.get(RowGroup.rows));
      end = rangeOf(metas[metas.length - 1]).end;
    }
    this.written = end + shift;
    return file.subarray(MAGIC.length, end);
  }

  /** The footer of the whole: that of `model`, a file of the same schema, with our row groups and one more note. */
  finish(model: Uint8Array, key: string, value: string): Uint8Array {
    const footer = footerOf(model);
    const note = struct({ [KeyValue.key]: text(key), [KeyValue.value]: text(value) });
    const fields = {
      [FileMeta.rows]: i64(this.rows),
      [FileMeta.rowGroups]: structs(this.rowGroups),
      [FileMeta.keyValues]: structs([...asList(footer.get(FileMeta.keyValues)), note]),
    };
    return writeFooter(new ByteSink(), struct(fields, footer));
  }
}
