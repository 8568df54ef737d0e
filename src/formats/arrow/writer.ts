import { Block } from 'apache-arrow/fb/block';
import { Footer } from 'apache-arrow/fb/footer';
import { MetadataVersion } from 'apache-arrow/fb/metadata-version';
import { Builder } from 'flatbuffers';
import { arrowFieldOf, tidy } from '../../columns/arrow/exporter.js';
import type { ArrowField } from '../../columns/arrow/model.js';
import { type Batch, blankColumn } from '../../columns/column.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import type { StructType } from '../../types/model.js';
import type { TableWriter } from '../table.js';
import { FILE_MAGIC, int32At } from './messages.js';
import { alignedPieces, batchMessage, endOfStream, int32Bytes, joinAligned, schemaMessage } from './write-messages.js';
import { writeSchema } from './write-schema.js';

/** Where a batch lies in the file. */
interface BatchExtent {
  readonly start: number;
  readonly headLength: number;
  readonly bodyLength: number;
}

function footerOf(fields: readonly ArrowField[], places: readonly BatchExtent[]): Uint8Array {
  const builder = new Builder();
  const schema = writeSchema(builder, fields);
  Footer.startDictionariesVector(builder, 0);
  const dictionaries = builder.endVector();
  Footer.startRecordBatchesVector(builder, places.length);
  for (const { start, headLength, bodyLength } of places.toReversed())
    Block.createBlock(builder, BigInt(start), headLength, BigInt(bodyLength));
  const batches = builder.endVector();
  Footer.startFooter(builder);
  Footer.addVersion(builder, MetadataVersion.V5);
  Footer.addSchema(builder, schema);
  Footer.addDictionaries(builder, dictionaries);
  Footer.addRecordBatches(builder, batches);
  builder.finish(Footer.endFooter(builder));
  return builder.asUint8Array();
}

/** Writes uncompressed Arrow IPC: a stream, or a file, which is a stream between a magic word and a footer. */
export function arrowWriter(schema: StructType, { stream }: { readonly stream: boolean }): TableWriter<Uint8Array[]> {
  const fields = schema.fields.map(arrowFieldOf);
  const head = joinAligned([new TextEncoder().encode(stream ? '' : FILE_MAGIC), ...schemaMessage(fields)]);
  const places: BatchExtent[] = [];
  let written = head.length;
  const messageOf = (batch: Batch): Uint8Array[] => alignedPieces(batchMessage(tidy(batch, schema)));

  function place(pieces: Uint8Array[]): Uint8Array[] {
    if (pieces.length === 0) return pieces;
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    const headLength = 8 + int32At(pieces[0], 4);
    if (!stream) places.push({ start: written, headLength, bodyLength: length - headLength });
    written += length;
    return pieces;
  }

  function end(): Uint8Array {
    const tail = new ByteSink();
    // PySpark cannot take a table that has no batch at all.
    if (written === head.length) for (const piece of place(messageOf(blankColumn(schema, 0, null)))) tail.copy(piece);
    tail.copy(endOfStream());
    if (stream) return tail.written();
    const footer = footerOf(fields, places);
    tail.copy(footer);
    tail.copy(int32Bytes(footer.length));
    tail.text(FILE_MAGIC);
    return tail.written();
  }

  return {
    encode: (batch) => (batch.length === 0 ? [] : messageOf(batch)),
    begin: () => head,
    place,
    end,
  };
}
