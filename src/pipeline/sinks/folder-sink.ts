import { textOf } from '../../casts/text.js';
import { cellsOf } from '../../columns/cells.js';
import { type Batch, batchOf } from '../../columns/column.js';
import { takeRows } from '../../columns/gather.js';
import { advise } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { printable, quote } from '../../errors/quote.js';
import { isGzipName } from '../../formats/registry.js';
import { matchNames, namesOf } from '../../schemas/match.js';
import { folderOf, NULL_PARTITION } from '../../storage/partitions.js';
import { withResources } from '../../storage/resources.js';
import type { StructType } from '../../types/model.js';
import { structOf } from '../../types/nodes.js';
import { isNested } from '../../types/traits.js';
import { sizeOf, viewsOf } from '../workers/sizes.js';
import type { SinkContext } from './table-sink.js';
import { type Sink, TableSink } from './table-sink.js';
import type { WriterSpec } from './writers.js';
import { asOutput } from './writers.js';

/** Rows wait in memory up to this size. Then the fullest partitions each get a part file. */
const MOST_WAITING_BYTES = 64 * 2 ** 20;
/** What a view costs beyond its bytes, which counts when a batch falls into very many partitions. */
const VIEW_BYTES = 200;

function keysOf(schema: StructType, partitionBy: readonly string[]): number[] {
  const names = namesOf(schema.fields);
  const refuse = (cause: string): never => {
    throw new SchemacastError('INVALID_PARTITION_COLUMN', printable(cause));
  };
  const keys = matchNames(names, partitionBy, 'name').map(([index], at) => {
    if (index === undefined)
      refuse(`The output has no column ${partitionBy[at]} to partition by.${didYouMean(partitionBy[at], names)}`);
    const { dataType } = schema.fields[index];
    if (isNested(dataType) || dataType.kind === 'binary')
      refuse(`Column ${names[index]} is nested or binary, so it cannot name a folder. Choose another.`);
    return index;
  });
  if (new Set(keys).size === names.length)
    refuse('Every column is a partition, so the files would hold none. Leave one out.');
  return [...new Set(keys)];
}

/** The rows of a batch by the folder that they belong in. */
function rowsByFolder(batch: Batch, keys: readonly number[], namesZone = false): Map<string, number[]> {
  const texts = keys.map((key) => cellsOf(textOf(batch.children[key], 'UTC')) as (string | null)[]);
  const byValues = new Map<string, number[]>();
  for (let row = 0; row < batch.length; row++) {
    const values = JSON.stringify(texts.map((column) => column[row]));
    if (!byValues.get(values)?.push(row)) byValues.set(values, [row]);
  }
  const folder = (row: number): string[] =>
    keys.map((key, at) => {
      const [{ name, dataType }, value] = [batch.type.fields[key], texts[at][row]];
      if (namesZone && dataType.kind === 'timestamp' && value !== null) return folderOf([name, `${value}Z`]);
      if (value !== '' && value !== NULL_PARTITION) return folderOf([name, value]);
      const message = `column ${name}: the partition ${quote(value)} would be read back as null. If it stands for null, ${advise('nullValues', value)}.`;
      throw new SchemacastError('INVALID_PARTITION_VALUE', printable(message), { path: name, value });
    });
  return new Map(Array.from(byValues.values(), (rows) => [folder(rows[0]).join('/'), rows]));
}

/** Writes a folder of part files, with a subfolder for each partition.  It appears whole. */
export async function openFolderSink(
  path: string,
  whole: WriterSpec,
  partitionBy: readonly string[],
  { host, pool, resources, namesZone }: SinkContext,
): Promise<Sink> {
  const keys = keysOf(whole.schema, partitionBy);
  const stored = <Item>(items: readonly Item[]): Item[] => items.filter((_, index) => !keys.includes(index));
  const spec = { ...whole, schema: structOf(stored(whole.schema.fields)) };
  const output = await host.storageFor(path).createFolder(path);
  resources.defer(() => output.abort());
  const extension = `${spec.format}${isGzipName(path.replace(/[\\/]+$/, '')) ? '.gz' : ''}`;

  const waiting = new Map<string, { readonly batches: Batch[]; bytes: number }>();
  let [waitingBytes, parts] = [0, 0];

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

  async function drainTo(bytesLeft: number): Promise<void> {
    for (const [folder, { batches, bytes }] of [...waiting].sort(([, left], [, right]) => right.bytes - left.bytes)) {
      if (waitingBytes <= bytesLeft) return;
      waiting.delete(folder);
      waitingBytes -= bytes;
      await writePart(folder, batches);
    }
  }

  return {
    folder: output,
    async write(batch) {
      const rest = batchOf(spec.schema, batch.length, stored(batch.children));
      for (const [folder, rows] of rowsByFolder(batch, keys, namesZone)) {
        const share = takeRows(rest, rows);
        const views = viewsOf(share);
        const bytes = sizeOf(views) + views.length * VIEW_BYTES;
        const entry = waiting.get(folder) ?? { batches: [], bytes: 0 };
        entry.batches.push(share);
        entry.bytes += bytes;
        waiting.set(folder, entry);
        waitingBytes += bytes;
      }
      if (waitingBytes > MOST_WAITING_BYTES) await drainTo(MOST_WAITING_BYTES / 2);
    },
    async close() {
      await drainTo(0);
      // Without rows there is no partition, but a reader still needs a file to take the schema from.
      if (parts === 0) await writePart('', []);
      const marker = await output.create('_SUCCESS');
      await marker.close();
      await marker.commit();
    },
    commit: () => output.commit(),
  };
}
