import { RecordBatch } from 'apache-arrow/fb/record-batch';
import { Schema } from 'apache-arrow/fb/schema';
import { batchImporter } from '../../columns/arrow/importer.js';
import type { ArrowArray, ArrowField } from '../../columns/arrow/model.js';
import type { Batch } from '../../columns/column.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { framedAt, int32At } from '../arrow/messages.js';
import { piecesOf } from '../arrow/pieces.js';
import { readBody } from '../arrow/read-body.js';
import { readSchema } from '../arrow/read-schema.js';
import type { BatchReader } from '../reader.js';
import type { RandomAccess, TypedTable } from '../table.js';
import { type Excerpt, excerptFooter, excerptsOf, type Source } from './excerpts.js';
import { damagedParquet } from './faults.js';
import { restoreFields } from './fields.js';
import { keyValuesOf, MAGIC, readFooter, writeFooter } from './footer.js';
import { FileMeta, RowGroup } from './ids.js';
import { leavesOf } from './leaves.js';
import { asList, asSize, asStruct } from './thrift.js';
import { guarded, loadWasm, type Wasm } from './wasm.js';

const wrongCount = (): Error => damagedParquet('a row group does not have the rows that it states');

const isEndOfStream = (stream: Uint8Array, at: number): boolean => int32At(stream, at + 4) === 0;

function storedFields(wasm: Wasm, { schema }: Source): readonly ArrowField[] {
  const sink = new ByteSink();
  sink.text(MAGIC);
  const stream = guarded(wasm, damagedParquet, () =>
    wasm.readSchema(writeFooter(sink, excerptFooter(schema))).intoIPCStream(),
  );
  return readSchema(framedAt(stream, 0).message.header(new Schema())).fields;
}

function decode(wasm: Wasm, { bytes, offset, rows }: Excerpt, fields: readonly ArrowField[]): ArrowArray {
  const options = offset > 0 ? { batchSize: rows, offset, limit: rows } : { batchSize: rows };
  const stream = guarded(wasm, damagedParquet, () => wasm.readParquet(bytes, options).intoIPCStream());
  const start = framedAt(stream, 0).end;
  if (isEndOfStream(stream, start)) throw wrongCount();
  const { message, body, end } = framedAt(stream, start);
  const types = fields.map(({ type }) => type);
  const array = readBody(message.header(new RecordBatch()), body, types, {
    dictionaries: new Map(),
    version: message.version(),
  });
  if (array.length !== rows || !isEndOfStream(stream, end)) throw wrongCount();
  return array;
}

/** Opens a Parquet file. Only its footer is read until batches are asked for. */
export async function openParquet(file: RandomAccess, load: () => Promise<Wasm> = loadWasm): Promise<TypedTable> {
  const footer = await readFooter(file);
  const source: Source = { file, sink: new ByteSink(), ...leavesOf(footer.get(FileMeta.schema)) };
  const [metadata, rowGroups] = [keyValuesOf(footer), asList(footer.get(FileMeta.rowGroups))];
  const rowCount = rowGroups.reduce((count, group) => count + asSize(asStruct(group).get(RowGroup.rows)), 0);
  if (rowCount < asSize(footer.get(FileMeta.rows))) throw damagedParquet('its row groups lack some of its rows');
  const wasm = await load();
  const fields = storedFields(wasm, source);
  const importer = batchImporter(restoreFields(fields, source.leaves, metadata));

  async function* batches(): AsyncGenerator<Batch> {
    for (const rowGroup of rowGroups)
      for await (const excerpt of excerptsOf(source, rowGroup))
        yield* piecesOf(decode(wasm, excerpt, fields), importer);
  }
  return { schema: importer.schema, rowCount, metadata, batches: batches() };
}

export const parquetReader: BatchReader = {
  kind: 'batches',
  open: async (source, { loadParquet }) => openParquet(await source.ranges(), loadParquet),
};
