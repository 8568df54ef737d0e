import type { Encoded, TableWriter } from '../../formats/table.js';
import type { StructType } from '../../types/model.js';
import type { Format } from '../format-names.js';

/** All that any thread needs to encode batches for one output. Plain data. */
export interface WriterSpec {
  /** Tells outputs apart once their specs have been copied to a worker. */
  readonly id: number;
  readonly format: Format;
  readonly schema: StructType;
  readonly excel: boolean;
}

let nextId = 0;

export function writerSpec(format: Format, schema: StructType, excel = false): WriterSpec {
  return { id: nextId++, format, schema, excel };
}

/** A format's writer, which is loaded only now. */
export async function openWriter({ format, schema, excel }: WriterSpec): Promise<TableWriter<Encoded>> {
  switch (format) {
    case 'csv':
    case 'tsv':
      return (await import('../../formats/csv/writer.js')).csvWriter(schema, {
        delimiter: format === 'tsv' ? '\t' : ',',
        excel,
      });
    case 'json':
    case 'jsonl':
      return (await import('../../formats/json/writer.js')).jsonWriter(schema, { array: format === 'json' });
    case 'parquet':
      return (await import('../../formats/parquet/writer.js')).parquetWriter(schema);
    default:
      return (await import('../../formats/arrow/writer.js')).arrowWriter(schema, { stream: format === 'arrows' });
  }
}
