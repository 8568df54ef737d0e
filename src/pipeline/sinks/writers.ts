import { SchemacastError } from '../../errors/error.js';
import type { FormatName, FormatOutput } from '../../formats/registry.js';
import { FORMATS, isGzipName, OUTPUT_FORMATS } from '../../formats/registry.js';
import type { Encoded, TableWriter } from '../../formats/table.js';
import type { Resources } from '../../storage/resources.js';
import type { PendingFile } from '../../storage/storage.js';
import type { StructType } from '../../types/model.js';
import type { Host } from '../host.js';

/** All that any thread needs to encode batches for one output. Plain data. */
export interface WriterSpec {
  /** Tells outputs apart once their specs have been copied to a worker. */
  readonly id: number;
  readonly format: FormatName;
  readonly schema: StructType;
  readonly excel: boolean;
}

let nextId = 0;

export function writerSpec(format: FormatName, schema: StructType, excel = false): WriterSpec {
  return { id: nextId++, format, schema, excel };
}

export function outputOf(format: FormatName): FormatOutput {
  const { output } = FORMATS[format];
  if (output) return output;
  throw new SchemacastError(
    'UNSUPPORTED_FORMAT',
    `${format} can be read, but not written. Choose one of ${OUTPUT_FORMATS.join(', ')}.`,
  );
}

/** A format's writer, which is loaded only now. */
export function openWriter({ format, schema, excel }: WriterSpec): Promise<TableWriter<Encoded>> {
  return outputOf(format).open(schema, { excel });
}

/** A new file as an output: compressed if its name says so, and aborted with the resources unless it is committed. */
export function asOutput(file: PendingFile, name: string, host: Host, resources: Resources): PendingFile {
  resources.defer(() => file.abort());
  return isGzipName(name) ? host.gzip(file) : file;
}

export async function createOutput(path: string, host: Host, resources: Resources): Promise<PendingFile> {
  return asOutput(await host.storageFor(path).create(path), path, host, resources);
}
