// Writes a folder of part files, with a subfolder for each partition.

import type { Batch } from '../../columns/column.js';
import { advise } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { printable, quote } from '../../errors/quote.js';
import { isGzipName } from '../../formats/registry.js';
import { folderOf, NULL_PARTITION } from '../../storage/partitions.js';
import { withResources } from '../../storage/resources.js';
import type { PendingFolder } from '../../storage/storage.js';
import type { StructField } from '../../types/model.js';
import { PartitionBuffer, partitionKeys, withoutKeys } from './partition-buffer.js';
import { type Sink, type SinkContext, TableSink } from './table-sink.js';
import { asOutput, type WriterSpec } from './writers.js';

function folderFor({ name, dataType }: StructField, value: string | null, namesZone = false): string {
  if (namesZone && dataType.kind === 'timestamp' && value !== null) return folderOf([name, `${value}Z`]);
  if (value !== '' && value !== NULL_PARTITION) return folderOf([name, value]);
  const message = `column ${name}: the partition ${quote(value)} would be read back as null. If it stands for null, ${advise('nullValues', value)}.`;
  throw new SchemacastError('INVALID_PARTITION_VALUE', printable(message), { path: name, value });
}

/** The folder is new and appears whole, unless the parts are to go `into` another. */
export async function openFolderSink(
  path: string,
  whole: WriterSpec,
  partitionBy: readonly string[],
  { host, pool, resources, namesZone }: SinkContext,
  into?: PendingFolder,
): Promise<Sink> {
  const keys = partitionKeys(whole.schema, partitionBy);
  const spec = { ...whole, schema: withoutKeys(whole.schema, keys) };
  const output = into ?? (await host.storageFor(path).createFolder(path));
  resources.defer(() => output.abort());
  const extension = `${spec.format}${isGzipName(path.replace(/[\\/]+$/, '')) ? '.gz' : ''}`;
  let parts = 0;

  async function writePart(folder: string, batches: readonly Batch[]): Promise<void> {
    await withResources(async (own) => {
      const name = `part-${String(parts++).padStart(5, '0')}.${extension}`;
      const file = asOutput(await output.create(folder ? `${folder}/${name}` : name), name, host, own);
      const sink = await TableSink.open(file, spec, pool);
      for (const batch of batches) await sink.write(batch);
      await sink.close();
      await sink.commit();
    });
  }

  const buffer = new PartitionBuffer({
    keys,
    placeOf: (texts) => keys.map((key, at) => folderFor(whole.schema.fields[key], texts[at], namesZone)).join('/'),
    writePart,
  });
  return {
    folder: output,
    write: (batch) => buffer.add(batch),
    async close() {
      await buffer.drain();
      // Without rows there is no partition, but a new folder's reader still needs a file to take the schema from.
      if (parts === 0 && !into) await writePart('', []);
      const marker = await output.create('_SUCCESS');
      await marker.close();
      await marker.commit();
    },
    commit: () => output.commit(),
  };
}
