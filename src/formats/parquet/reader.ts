import { RecordBatch } from 'apache-arrow/fb/record-batch';
import { Schema } from 'apache-arrow/fb/schema';
import { batchImporter } from '../../columns/arrow/importer.js';
import type { ArrowArray, ArrowField } from '../../columns/arrow/model.js';
import type { Batch } from '../../columns/column.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { framedAt, int32At } from '../arrow/messages.js';
import { readBody } from '../arrow/read-body.js';
import { readSchema } from '../arrow/read-schema.js';
import type { RandomAccess, TypedTable } from '../table.js';
import { type Excerpt, excerptFooter, excerptsOf, type Source } from './excerpts.js';
import { damagedParquet } from './faults.js';
import { restoreFields } from './fields.js';
import { keyValuesOf, MAGIC, readFooter, writeFooter } from './footer.js';
import { FileMeta, RowGroup } from './ids.js';
import { leavesOf } from './leaves.js';
import { asList, asSize, asStruct } from './thrift.js';
import { guarded, loadWasm, type Wasm } from './wasm.js';

const MOST_ROWS = 2 ** 17;

function storedFields(wasm: Wasm, { schema }: Source): readonly ArrowField[] {
  const sink = new ByteSink();
  sink.text(MAGIC);
  const stream = guarded(wasm, damagedParquet, () =>
    wasm.readSchema(writeFooter(sink, excerptFooter(schema))).intoIPCStream(),
  );
  return readSchema(framedAt(stream, 0).message.header(new Schema())).fields;
}

function decode(wasm: Wasm, { bytes, offset, rows }: Excerpt, fields: readonly ArrowField[]): ArrowArray[] {
  const options = offset > 0 ? { batchSize: MOST_ROWS, offset, limit: rows } : { batchSize: MOST_ROWS };
  const stream = guarded(wasm, damagedParquet, () => wasm.readParquet(bytes, options).intoIPCStream());
  const types = fields.map(({ type }) => type);
  const parts: ArrowArray[] = [];
  for (let at = framedAt(stream, 0).end; int32At(stream, at + 4) !== 0; ) {
    const { message, body, end } = framedAt(stream, at);
    parts.push(
      readBody(message.header(new RecordBatch()), body, types, { dictionaries: new Map(), version: message.version() }),
    );
    at = end;
  }
  if (parts.reduce((count, { length }) => count + length, 0) !== rows)
    throw damagedParquet('a row group does not have the rows that it states');
  return parts;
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
  const { schema, read } = batchImporter(restoreFields(fields, source.leaves, metadata));

  async function* batches(): AsyncGenerator<Batch> {
    for (const rowGroup of rowGroups)
      for await (const excerpt of excerptsOf(source, rowGroup))
        for (const part of decode(wasm, excerpt, fields)) yield read(part);
  }
  return { schema, rowCount, metadata, batches: batches() };
}
