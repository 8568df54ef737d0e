import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { StructType } from '../../types/model.js';
import { FORMATS, type Format, formatOfName } from '../format-names.js';
import type { WriteOptions } from '../options.js';
import type { Pool } from '../pipeline/pool.js';
import type { Resources } from '../resources.js';
import { createOutput } from './file.js';
import { type Sink, TableSink } from './table-sink.js';
import { writerSpec } from './writers.js';

export type OpenSink = (schema: StructType, pool: Pool, resources: Resources) => Promise<Sink>;

function refuse(code: string, message: string): never {
  throw new SchemacastError(code, printable(message));
}

/** Settles at once what kind of output a path stands for. It is opened later, when its schema is known. */
export function sinkFor(path: string, { outputFormat, excel, partitionBy = [] }: WriteOptions): OpenSink {
  const isFolder = partitionBy.length > 0 || /[\\/]$/.test(path);
  const usual: Format | undefined = isFolder ? 'parquet' : path === '-' ? (excel ? 'csv' : 'jsonl') : undefined;
  const format =
    outputFormat ??
    formatOfName(path.replace(/[\\/]+$/, '')) ??
    usual ??
    refuse(
      'UNSUPPORTED_FORMAT',
      `Cannot tell the format of ${path}. End its name in .${FORMATS.join(', .')} or /, or pass --output-format.`,
    );
  if (excel && format !== 'csv' && format !== 'tsv')
    refuse('INVALID_OPTIONS', `--excel is for CSV output, and this is ${format}. Leave it out, or write a .csv file.`);
  if (isFolder && path === '-')
    refuse('INVALID_OPTIONS', 'Partitions are folders, so they cannot go to standard output. Name a folder.');
  return async (schema, pool, resources) => {
    const spec = writerSpec(format, schema, excel);
    if (isFolder) return (await import('./folder-sink.js')).openFolderSink(path, spec, partitionBy, pool, resources);
    return TableSink.open(await createOutput(path, resources), spec, pool);
  };
}
