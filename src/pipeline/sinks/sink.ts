import { advise, optionName } from '../../errors/advice.js';
import type { ErrorCode } from '../../errors/codes.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { type FormatName, formatOfName, OUTPUT_FORMATS } from '../../formats/registry.js';
import type { StructType } from '../../types/model.js';
import type { WriteOptions } from '../options.js';
import type { SinkContext } from './table-sink.js';
import { type Sink, TableSink } from './table-sink.js';
import { createOutput, outputOf, writerSpec } from './writers.js';

export type OpenSink = (schema: StructType, context: SinkContext) => Promise<Sink>;

function refuse(code: ErrorCode, message: string): never {
  throw new SchemacastError(code, printable(message));
}

/** Settles at once what kind of plain output a path stands for. It is opened later, when its schema is known. */
export function sinkFor(path: string, { outputFormat, excel, partitionBy = [] }: WriteOptions): OpenSink {
  const isFolder = partitionBy.length > 0 || /[\\/]$/.test(path);
  const usual: FormatName | undefined = isFolder ? 'parquet' : path === '-' ? (excel ? 'csv' : 'jsonl') : undefined;
  const format =
    (outputFormat as FormatName | undefined) ??
    formatOfName(path.replace(/[\\/]+$/, '')) ??
    usual ??
    refuse(
      'UNSUPPORTED_FORMAT',
      `Cannot tell the format of ${path}. End its name in .${OUTPUT_FORMATS.join(', .')} or /, or ${advise('outputFormat')}.`,
    );
  if (!outputOf(format).forSpreadsheets && excel)
    refuse(
      'INVALID_OPTIONS',
      `${optionName('excel')} is for CSV output, and this is ${format}. Leave it out, or write a .csv file.`,
    );
  if (isFolder && path === '-')
    refuse('INVALID_OPTIONS', 'Partitions are folders, so they cannot go to standard output. Name a folder.');
  return async (schema, context) => {
    const spec = writerSpec(format, schema, excel);
    if (isFolder) return (await import('./folder-sink.js')).openFolderSink(path, spec, partitionBy, context);
    return TableSink.open(await createOutput(path, context.host, context.resources), spec, context.pool);
  };
}
