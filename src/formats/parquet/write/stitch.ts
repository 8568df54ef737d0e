import { ByteSink } from '../../../scalars/byte-sink.js';
import { footerOf, MAGIC, rangeOf, writeFooter } from '../footer.js';
import { Chunk, ChunkMeta, FileMeta, RowGroup } from '../ids.js';
import { asList, asSize, asStruct, i64, type Struct, struct, structs, type Value } from '../thrift.js';

/** Chunk metadata with its positions moved.  */
function movedChunk(meta: Struct, shift: number): Value {
  const positions = [ChunkMeta.dataStart, ChunkMeta.dictionaryStart].filter((id) => meta.has(id));
  const moved = Object.fromEntries(positions.map((id) => [id, i64(asSize(meta.get(id)) + shift)]));
  return struct({ [Chunk.start]: i64(0), [Chunk.meta]: struct(moved, meta) });
}

/** Joins row groups that were encoded apart into one file, by passing their pages on and gathering their footers. */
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
      };
      this.rowGroups.push(struct(fields, group));
      this.rows += asSize(group.get(RowGroup.rows));
      end = rangeOf(metas[metas.length - 1]).end;
    }
    this.written = end + shift;
    return file.subarray(MAGIC.length, end);
  }

  /** The footer of the whole: the given fields, and the row groups. */
  finish(fields: Readonly<Record<number, Value>>): Uint8Array {
    return writeFooter(
      new ByteSink(),
      struct({ ...fields, [FileMeta.rows]: i64(this.rows), [FileMeta.rowGroups]: structs(this.rowGroups) }),
    );
  }
}
