import { DictionaryBatch } from 'apache-arrow/fb/dictionary-batch';
import { MessageHeader } from 'apache-arrow/fb/message-header';
import { RecordBatch } from 'apache-arrow/fb/record-batch';
import { type BatchImporter, batchImporter } from '../../columns/arrow/importer.js';
import type { ArrowArray, ArrowField, ArrowType } from '../../columns/arrow/model.js';
import { damagedArrow } from '../../columns/arrow/span.js';
import type { Batch } from '../../columns/column.js';
import { Lookahead } from '../lookahead.js';
import type { BatchReader } from '../reader.js';
import type { RandomAccess, TypedTable } from '../table.js';
import { FILE_MAGIC, hasMagicAt } from './messages.js';
import { piecesOf } from './pieces.js';
import { readBody } from './read-body.js';
import { readFile } from './read-file.js';
import { type Contents, readStream } from './read-stream.js';
import { take } from './take.js';

const CHUNK_BYTES = 2 ** 20;

function dictionaryTypes(fields: readonly ArrowField[]): [number, ArrowType][] {
  return fields.flatMap(({ type: { id = 0, dictionary, children } }): [number, ArrowType][] =>
    dictionary ? [[id, dictionary], ...dictionaryTypes(dictionary.children ?? [])] : dictionaryTypes(children ?? []),
  );
}

async function* batchesOf({ schema: { fields }, messages }: Contents, importer: BatchImporter): AsyncGenerator<Batch> {
  const [types, valueTypes] = [fields.map(({ type }) => type), new Map(dictionaryTypes(fields))];
  const dictionaries = new Map<number, readonly ArrowArray[]>();
  for await (const { message, body } of messages) {
    const context = { dictionaries, version: message.version() };
    if (message.headerType() === MessageHeader.RecordBatch) {
      const rows = readBody(message.header(new RecordBatch()), body, types, context);
      yield* piecesOf(rows, fields, importer);
      continue;
    }
    const update: DictionaryBatch | null =
      message.headerType() === MessageHeader.DictionaryBatch ? message.header(new DictionaryBatch()) : null;
    const id = Number(update?.id());
    const type = valueTypes.get(id);
    if (!update || !type) throw damagedArrow('a message is neither a batch nor a dictionary of its schema');
    const earlier = update.isDelta() ? (dictionaries.get(id) ?? []) : [];
    dictionaries.set(id, [...earlier, ...readBody(update.data(), body, [type], context).children]);
  }
}

async function* chunksOf(file: RandomAccess): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += CHUNK_BYTES) yield await file.read(at, Math.min(CHUNK_BYTES, file.size - at));
}

async function contentsOf(source: AsyncIterable<Uint8Array> | RandomAccess): Promise<Contents> {
  const isSeekable = 'size' in source;
  const input = new Lookahead(isSeekable ? chunksOf(source) : source);
  if (!hasMagicAt(await input.peek(FILE_MAGIC.length), 0)) return readStream(input);
  if (isSeekable) return readFile(source);
  const whole = await take(input, Infinity);
  return readFile({ size: whole.length, read: async (offset, length) => whole.slice(offset, offset + length) });
}

/** Opens an Arrow IPC stream or file. A file is read by its footer, so one that comes as chunks is held whole. */
export async function openArrow(source: AsyncIterable<Uint8Array> | RandomAccess): Promise<TypedTable> {
  const contents = await contentsOf(source);
  const importer = batchImporter(contents.schema.fields);
  return {
    schema: importer.schema,
    metadata: contents.schema.metadata,
    notes: contents.notes,
    batches: batchesOf(contents, importer),
  };
}

export function arrowReader(isStream: boolean): BatchReader {
  return { kind: 'batches', open: async (source) => openArrow(isStream ? source.stream() : await source.ranges()) };
}
