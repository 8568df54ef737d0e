import { arrowFieldOf, tidy } from '../../../columns/arrow/exporter.js';
import type { Batch } from '../../../columns/column.js';
import { writeBase64 } from '../../../scalars/base64.js';
import { ByteSink } from '../../../scalars/byte-sink.js';
import { decodeUtf8 } from '../../../scalars/utf8.js';
import type { StructType } from '../../../types/model.js';
import { joinAligned, schemaMessage } from '../../arrow/write-messages.js';
import type { TableWriter } from '../../table.js';
import { MAGIC, writeFooter } from '../footer.js';
import { SPARK_SCHEMA } from '../hints.js';
import { Element, FileMeta, KeyValue, RowGroup } from '../ids.js';
import { SPARK_VERSION } from '../legacy-calendar.js';
import { asStruct, i32, i64, struct, structs, text, type Value } from '../thrift.js';
import { writeChunk } from './chunk.js';
import { leafColumns } from './levels.js';
import { schemaElements } from './schema.js';
import { Stitcher } from './stitch.js';
import { requireStorable, sparkSchemaText, storedField } from './storable.js';

/** Bounds compare as the column's type does. Without this, readers may not use them. */
const BY_TYPE = struct({ 1: struct({}) });

function arrowSchemaText({ fields }: StructType): string {
  const [message, sink] = [joinAligned(schemaMessage(fields.map(arrowFieldOf).map(storedField))), new ByteSink()];
  writeBase64(sink, message, 0, message.length);
  return decodeUtf8(sink.written());
}

/** All of a footer but its rows. */
function footerFields(schema: StructType): Record<number, Value> {
  const elements = schemaElements(schema);
  const notes = {
    'ARROW:schema': arrowSchemaText(schema),
    [SPARK_SCHEMA]: sparkSchemaText(schema),
    // In a file with no version, Spark takes old dates to be in whichever calendar its rebase mode says.
    [SPARK_VERSION]: '4.0.0',
  };
  return {
    [FileMeta.version]: i32(1),
    [FileMeta.schema]: structs(elements),
    [FileMeta.keyValues]: structs(
      Object.entries(notes).map(([key, value]) => struct({ [KeyValue.key]: text(key), [KeyValue.value]: text(value) })),
    ),
    [FileMeta.createdBy]: text('schemacast version 0.1.0 (build 0)'),
    [FileMeta.columnOrders]: structs(
      elements.filter((element) => asStruct(element).has(Element.type)).map(() => BY_TYPE),
    ),
  };
}

/** A thread encodes one row group at a time. */
const scratch = new ByteSink();

/** A batch as one row group: pages, and a footer that lists only those, for the stitcher. */
function encodeRowGroup(batch: Batch): Uint8Array {
  scratch.length = 0;
  scratch.text(MAGIC);
  const written = batch.length === 0 ? [] : Array.from(leafColumns(batch), (leaf) => writeChunk(scratch, leaf));
  const group = struct({
    [RowGroup.chunks]: structs(written.map(({ chunk }) => chunk)),
    [RowGroup.size]: i64(written.reduce((sum, { size }) => sum + size, 0)),
    [RowGroup.rows]: i64(batch.length),
    [RowGroup.storedSize]: i64(scratch.length - MAGIC.length),
  });
  return writeFooter(scratch, struct({ [FileMeta.rowGroups]: structs(batch.length === 0 ? [] : [group]) })).slice();
}

/** Writes Parquet, a row group for each batch. */
export async function parquetWriter(schema: StructType): Promise<TableWriter> {
  requireStorable(schema);
  const stitcher = new Stitcher();
  return {
    encode: (batch) => encodeRowGroup(tidy(batch, schema)),
    begin: () => new TextEncoder().encode(MAGIC),
    place: (part) => stitcher.add(part),
    end: () => stitcher.finish(footerFields(schema)),
  };
}
