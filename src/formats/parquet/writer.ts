import type { WriterProperties } from 'parquet-wasm';
import { arrowFieldOf, tidy } from '../../columns/arrow/exporter.js';
import { type Batch, blankColumn } from '../../columns/column.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import type { StructType } from '../../types/model.js';
import { isNested } from '../../types/traits.js';
import { batchMessage, endOfStream, joinAligned, schemaMessage } from '../arrow/write-messages.js';
import type { TableWriter } from '../table.js';
import { unwritable } from './faults.js';
import { MAGIC } from './footer.js';
import { SPARK_SCHEMA } from './hints.js';
import { repeatsOften } from './repeats.js';
import { Stitcher } from './stitch.js';
import { requireStorable, sparkSchemaText, storedField } from './storable.js';
import { guarded, loadWasm, type Wasm } from './wasm.js';

const CODECS = { snappy: 'SNAPPY', zstd: 'ZSTD', gzip: 'GZIP', none: 'UNCOMPRESSED' } as const;

/** With fewer rows a dictionary saves little, and in a wide table the room set aside for each adds up. */
const LEAST_DICTIONARY_ROWS = 1024;

interface ParquetOptions {
  /** Snappy by default, as in Spark. */
  readonly compression?: keyof typeof CODECS;
}

function propertiesFor(wasm: Wasm, batch: Batch, { compression = 'snappy' }: ParquetOptions): WriterProperties {
  let builder = new wasm.WriterPropertiesBuilder()
    .setCompression(wasm.Compression[CODECS[compression]])
    .setStatisticsEnabled(wasm.EnabledStatistics.Chunk)
    .setWriteBatchSize(8192);
  if (batch.length < LEAST_DICTIONARY_ROWS) return builder.setDictionaryEnabled(false).build();
  for (const [i, { name, dataType }] of batch.type.fields.entries())
    if (!isNested(dataType) && dataType.kind !== 'boolean' && !repeatsOften(batch.children[i]))
      builder = builder.setColumnDictionaryEnabled(name, false);
  return builder.build();
}

/** Writes Parquet, a row group for each batch. `encode` gives a whole small file, and `place` takes its pages. */
export async function parquetWriter(schema: StructType, options: ParquetOptions = {}): Promise<TableWriter> {
  requireStorable(schema);
  const wasm = await loadWasm();
  const head = schemaMessage(schema.fields.map(arrowFieldOf).map(storedField));
  const [stitcher, scratch] = [new Stitcher(), new ByteSink()];

  function encode(given: Batch): Uint8Array {
    const batch = tidy(given, schema);
    const stream = joinAligned([...head, ...batchMessage(batch), endOfStream()], scratch);
    return guarded(wasm, unwritable, () =>
      wasm.writeParquet(wasm.Table.fromIPCStream(stream), propertiesFor(wasm, batch, options)),
    );
  }

  const model = encode(blankColumn(schema, 0, null));
  return {
    encode,
    begin: () => new TextEncoder().encode(MAGIC),
    place: (part) => stitcher.add(part),
    end: () => stitcher.finish(model, SPARK_SCHEMA, sparkSchemaText(schema)),
  };
}
