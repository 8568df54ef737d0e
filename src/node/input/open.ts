import { open } from 'node:fs/promises';
import type { CsvLayout } from '../../formats/csv/layout.js';
import type { JsonLayout } from '../../formats/json/layout.js';
import type { RandomAccess, TextTable, TypedTable } from '../../formats/table.js';
import { withPandasOrigins } from '../../mappings/dtypes/pandas-metadata.js';
import { type Match, namesOf } from '../../reconcile/match.js';
import type { StructType } from '../../types/model.js';
import type { ReadOptions } from '../options.js';
import type { Resources } from '../resources.js';
import { type Detected, gunzipped } from './detect.js';
import { type Part, spool } from './part.js';

export type OpenedText =
  | { readonly kind: 'csv'; readonly table: TextTable<CsvLayout> }
  | { readonly kind: 'json'; readonly table: TextTable<JsonLayout> };
export type Opened = OpenedText | { readonly kind: 'typed'; readonly table: TypedTable };

export interface Opening extends Detected {
  readonly options: ReadOptions;
  /** What the caller hopes to find. */
  readonly expected?: StructType;
  readonly match?: Match;
  /** Whether the part will be read no more after this. */
  readonly isLast: boolean;
  readonly onBytes?: (count: number) => void;
}

async function randomAccess(
  path: string,
  resources: Resources,
  onBytes?: (count: number) => void,
): Promise<RandomAccess> {
  const handle = await open(path);
  resources.defer(() => handle.close());
  return {
    size: (await handle.stat()).size,
    async read(offset, length) {
      const bytes = new Uint8Array(length);
      let filled = 0;
      for (let last = -1; filled < length && last !== 0; filled += last)
        last = (await handle.read(bytes, filled, length - filled, offset + filled)).bytesRead;
      onBytes?.(filled);
      return bytes.subarray(0, filled);
    },
  };
}

function contentOf(part: Part, { gzip, isLast, onBytes }: Opening, resources: Resources): AsyncIterable<Uint8Array> {
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of part.bytes(isLast)) {
      onBytes?.(chunk.length);
      yield chunk;
    }
  }
  const bytes = counted();
  // Not awaited: a read from a quiet pipe may never end.
  resources.defer(() => void bytes.return(undefined).catch(() => {}));
  return gzip ? gunzipped(bytes) : bytes;
}

function typed(table: TypedTable): Opened {
  return { kind: 'typed', table: { ...table, schema: withPandasOrigins(table.schema, table.metadata) } };
}

/** Opens a part with its format's reader, which is loaded only now. */
export async function openPart(part: Part, opening: Opening, resources: Resources): Promise<Opened> {
  const { format, gzip, options, expected, match, onBytes } = opening;
  const { encoding, delimiter, quote, escape: escapeMark, skipLines, header } = options;
  const content = (): AsyncIterable<Uint8Array> => contentOf(part, opening, resources);
  const seekable = async (): Promise<RandomAccess> => {
    const path = await part.file();
    return gzip ? randomAccess(await spool(content(), resources), resources) : randomAccess(path, resources, onBytes);
  };
  switch (format) {
    case 'csv':
    case 'tsv': {
      const { openCsv } = await import('../../formats/csv/open.js');
      const names = expected && match !== 'position' ? namesOf(expected.fields) : undefined;
      return {
        kind: 'csv',
        table: await openCsv(content(), {
          encoding,
          delimiter,
          quote,
          escape: escapeMark,
          skipLines,
          header,
          expected: names,
        }),
      };
    }
    case 'json':
    case 'jsonl': {
      const { openJson } = await import('../../formats/json/open.js');
      return { kind: 'json', table: await openJson(content(), { encoding, expected, match }) };
    }
    case 'parquet': {
      const { openParquet } = await import('../../formats/parquet/reader.js');
      const { soundWasm } = await import('./parquet-library.js');
      return typed(await openParquet(await seekable(), soundWasm));
    }
    default: {
      const { openArrow } = await import('../../formats/arrow/reader.js');
      return typed(await openArrow(format === 'arrow' ? await seekable() : content()));
    }
  }
}
