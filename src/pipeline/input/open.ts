// Finds a part's format, and opens it with that format's reader.

import type { ReadOptions } from '../../formats/read-options.js';
import type { BlockReader, ByteSource, ReaderHints } from '../../formats/reader.js';
import type { FormatName } from '../../formats/registry.js';
import { detectFormat, FORMATS } from '../../formats/registry.js';
import type { RandomAccess, TextTable, TypedTable } from '../../formats/table.js';
import { withPandasOrigins } from '../../mappings/dtypes/pandas-metadata.js';
import type { Resources } from '../../storage/resources.js';
import type { Host } from '../host.js';
import type { Part } from './part.js';
import { spool } from './part.js';

const HEAD_BYTES = 256;

export interface Detected {
  readonly format: FormatName;
  readonly gzip: boolean;
  /** Options that replace the run's for this part. */
  readonly ownOptions?: ReadOptions;
}

export interface OpenedBlocks {
  readonly kind: 'blocks';
  readonly format: FormatName;
  readonly reader: BlockReader;
  readonly table: TextTable<unknown>;
}

export interface OpenedBatches {
  readonly kind: 'batches';
  readonly format: FormatName;
  readonly table: TypedTable;
}

export type Opened = OpenedBlocks | OpenedBatches;

export interface Opening extends Detected, ReaderHints {
  readonly host: Host;
  readonly options: ReadOptions;
  /** Whether the part will be read no more after this. */
  readonly isLast: boolean;
  readonly onBytes?: (count: number) => void;
}

/** The first bytes, one character each. */
async function headOf(bytes: AsyncIterable<Uint8Array>): Promise<string> {
  let head = '';
  for await (const chunk of bytes) {
    head += String.fromCharCode(...chunk.subarray(0, HEAD_BYTES));
    if (head.length >= HEAD_BYTES) break;
  }
  return head;
}

export async function detect(part: Part, host: Host, stated?: FormatName): Promise<Detected> {
  if (part.table) return { gzip: false, format: 'parquet' };
  const raw = await headOf(part.bytes(false));
  const gzip = raw.startsWith('\x1f\x8b');
  const head = gzip ? await headOf(host.gunzip(part.bytes(false))) : raw;
  return { gzip, format: detectFormat(head, part.name ?? '', stated) };
}

function sourceOf(part: Part, { host, gzip, isLast, onBytes }: Opening, resources: Resources): ByteSource {
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of part.bytes(isLast)) {
      onBytes?.(chunk.length);
      yield chunk;
    }
  }

  function stream(): AsyncIterable<Uint8Array> {
    const bytes = counted();
    // Not awaited: a read from a quiet pipe may never end.
    resources.defer(() => void bytes.return(undefined).catch(() => {}));
    return gzip ? host.gunzip(bytes) : bytes;
  }

  async function ranges(): Promise<RandomAccess> {
    const stored = await part.file();
    const { storage, path } = gzip ? await spool(stream(), host, resources) : stored;
    const file = await storage.ranges(path);
    resources.defer(() => file.close());
    return {
      size: file.size,
      async read(offset, length) {
        const bytes = await file.read(offset, length);
        if (!gzip) onBytes?.(bytes.length);
        return bytes;
      },
    };
  }

  return { stream, ranges };
}

export async function openPart(part: Part, opening: Opening, resources: Resources): Promise<Opened> {
  const { format, ownOptions, expected, match, byRow } = opening;
  const [options, detect] = ownOptions ? [ownOptions, true] : [opening.options, opening.detect];
  if (part.table) return { kind: 'batches', format, table: part.table(opening) };
  const reader = await FORMATS[format].reader();
  const source = sourceOf(part, opening, resources);
  const readerOptions = { ...options, inputFormat: format, expected, match, detect, byRow };
  if (reader.kind === 'blocks')
    return { kind: 'blocks', format, reader, table: await reader.open(source, readerOptions) };
  const table = await reader.open(source, readerOptions);
  return { kind: 'batches', format, table: { ...table, schema: withPandasOrigins(table.schema, table.metadata) } };
}
