// A Parquet file is a magic word, the column chunks, the footer, the footer's size and the magic word again.

import { SchemacastError } from '../../errors/error.js';
import type { ByteSink } from '../../scalars/byte-sink.js';
import { viewOf } from '../../scalars/bytes.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { RandomAccess } from '../table.js';
import { damagedParquet, unsupportedParquet } from './faults.js';
import { ChunkMeta, FileMeta, KeyValue } from './ids.js';
import { asList, asNumber, asSize, asStruct, asText, type Struct, ThriftReader, type Value } from './thrift.js';

export const MAGIC = 'PAR1';
const ENCRYPTED_MAGIC = 'PARE';
const TAIL_BYTES = 8;

export interface Range {
  readonly start: number;
  readonly end: number;
}

export const encrypted = (): SchemacastError =>
  unsupportedParquet('is encrypted', 'Write it again without encryption.');

const footerSize = (bytes: Uint8Array): number => viewOf(bytes).getUint32(bytes.length - TAIL_BYTES, true);

export async function readFooter(file: RandomAccess): Promise<Struct> {
  const head = decodeUtf8(await file.read(0, Math.min(MAGIC.length, file.size)));
  if (head === ENCRYPTED_MAGIC) throw encrypted();
  if (!MAGIC.startsWith(head))
    throw new SchemacastError(
      'INVALID_PARQUET_DATA',
      'This is not a Parquet file. Check the file and the format that is named for it.',
    );
  const end = file.size - TAIL_BYTES;
  const tail = end >= MAGIC.length ? await file.read(end, TAIL_BYTES) : undefined;
  if (tail?.length !== TAIL_BYTES || decodeUtf8(tail, 4) !== MAGIC) {
    const message =
      'The Parquet file is truncated: it ends without its footer. Copy it again, or check that its writer was closed.';
    throw new SchemacastError('TRUNCATED_FILE', message);
  }
  const size = footerSize(tail);
  if (size > end - MAGIC.length) throw damagedParquet('its footer is larger than the file');
  return new ThriftReader(await file.read(end - size, size)).struct();
}

/** The footer of a whole file that is known to be sound. */
export function footerOf(file: Uint8Array): Struct {
  return new ThriftReader(file.subarray(file.length - TAIL_BYTES - footerSize(file))).struct();
}

export function writeFooter(sink: ByteSink, { bytes }: Value): Uint8Array {
  sink.copy(bytes);
  for (let shift = 0; shift < 32; shift += 8) sink.byte(bytes.length >> shift);
  sink.text(MAGIC);
  return sink.written();
}

export function keyValuesOf(footer: Struct): Map<string, string> {
  const entries = asList(footer.get(FileMeta.keyValues)).map(asStruct);
  return new Map(entries.map((entry) => [asText(entry.get(KeyValue.key)), asText(entry.get(KeyValue.value))]));
}

/** Where a column chunk's pages lie. Some writers put 0 for a page that is not there. */
export function rangeOf(meta: Struct): Range {
  const starts = [ChunkMeta.dictionaryStart, ChunkMeta.dataStart].map((id) => asNumber(meta.get(id)) ?? 0);
  const start = Math.min(...starts.filter((position) => position > 0));
  return { start, end: start + asSize(meta.get(ChunkMeta.storedSize)) };
}
