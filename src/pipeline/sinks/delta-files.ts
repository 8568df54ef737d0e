// Writes the data files of one load into a Delta table's folder. No reader sees them until a commit names them.

import type { Batch } from '../../columns/column.js';
import { folderOf } from '../../storage/partitions.js';
import type { PendingFile } from '../../storage/storage.js';
import { pathIn, type TableLocation, uriOf } from '../../tables/delta/location.js';
import type { DataFile } from '../../tables/delta/write/commit.js';
import type { TableRows } from '../../tables/delta/write/rows.js';
import { type IndexedColumn, statisticsOf } from '../../tables/delta/write/statistics.js';
import { PartitionBuffer, type PartitionTexts, withoutKeys } from './partition-buffer.js';
import { type SinkContext, TableSink } from './table-sink.js';
import { type WriterSpec, writerSpec } from './writers.js';

/** A table without partitions gets a new file at about this size. */
const FILE_BYTES = 256 * 2 ** 20;
/** Most file systems take names of 255 bytes. A folder is only for the eye, since the log has the values. */
const LONGEST_FOLDER = 80;

/** The names that we give to data files. */
export const DATA_FILE = /^part-\d{5,}-[\da-f-]{36}\.snappy\.parquet$/;

interface Partition {
  readonly folders: readonly string[];
  readonly values: Readonly<Record<string, string | null>>;
}

interface OpenFile {
  write(batch: Batch): Promise<void>;
  isFull(): boolean;
  finish(): Promise<void>;
}

export class DeltaFiles {
  /** Those that are whole. */
  readonly files: DataFile[] = [];
  readonly #table: TableLocation;
  readonly #rows: TableRows;
  readonly #indexed: readonly IndexedColumn[];
  readonly #context: SinkContext;
  readonly #spec: WriterSpec;
  readonly #buffer: PartitionBuffer<Partition>;
  readonly #paths: string[] = [];
  #pending?: PendingFile;
  #current?: OpenFile;
  #isDiscarded = false;

  constructor(table: TableLocation, rows: TableRows, indexed: readonly IndexedColumn[], context: SinkContext) {
    this.#table = table;
    this.#rows = rows;
    this.#indexed = indexed;
    this.#context = context;
    this.#spec = writerSpec('parquet', withoutKeys(rows.schema, rows.partitions));
    this.#buffer = new PartitionBuffer({
      keys: rows.partitions,
      placeOf: (texts) => this.#partitionOf(texts),
      writePart: async (partition, batches) => {
        const file = await this.#open(partition);
        for (const batch of batches) await file.write(batch);
        await file.finish();
      },
    });
  }

  async write(converted: Batch): Promise<void> {
    if (converted.length === 0) return;
    const batch = this.#rows.complete(converted);
    if (this.#rows.partitions.length > 0) return this.#buffer.add(batch);
    this.#current ??= await this.#open({ folders: [], values: {} });
    await this.#current.write(batch);
    if (this.#current.isFull()) await this.close();
  }

  async close(): Promise<void> {
    await this.#buffer.drain();
    await this.#current?.finish();
    this.#current = undefined;
  }

  /** Removes every file of the load. */
  async discard(): Promise<void> {
    this.#isDiscarded = true;
    await this.#pending?.abort();
    for (const path of this.#paths.splice(0)) await this.#context.host.storageFor(path).remove(path);
  }

  #partitionOf(texts: PartitionTexts): Partition {
    const { schema, partitions } = this.#rows;
    const fields = partitions.map((index) => schema.fields[index]);
    const folders = fields.map(({ name }, at) => folderOf([name, texts[at]]));
    const values = fields.map(({ name, dataType }, at) => {
      const text = texts[at];
      if (text === null || dataType.kind !== 'timestamp') return [name, text];
      const [seconds, fraction = ''] = text.replace(' ', 'T').split('.');
      return [name, `${seconds}.${fraction.padEnd(6, '0')}Z`];
    });
    return { folders: folders.filter(({ length }) => length <= LONGEST_FOLDER), values: Object.fromEntries(values) };
  }

  async #open({ folders, values }: Partition): Promise<OpenFile> {
    const { host, pool } = this.#context;
    const name = `part-${String(this.files.length).padStart(5, '0')}-${crypto.randomUUID()}.snappy.parquet`;
    const path = pathIn(this.#table, ...folders, name);
    const file = await host.storageFor(path).create(path, { makesFolders: true });
    this.#pending = file;
    this.#paths.push(path);
    // An aborted run does not wait for a write that is under way.
    if (this.#isDiscarded) await this.discard();
    let [rows, size] = [0, 0];
    let last: Uint8Array = new Uint8Array(0);
    const write: PendingFile['write'] = (bytes) => {
      for (last of bytes instanceof Uint8Array ? [bytes] : bytes) size += last.length;
      return file.write(bytes);
    };
    const measured = { write, close: () => file.close(), commit: () => file.commit(), abort: () => file.abort() };
    const sink = await TableSink.open(measured, this.#spec, pool);
    return {
      write(batch) {
        rows += batch.length;
        return sink.write(batch);
      },
      isFull: () => size >= FILE_BYTES,
      finish: async () => {
        await sink.close();
        const stats = statisticsOf(last, rows, this.#indexed);
        await sink.commit();
        this.files.push({ path: uriOf([...folders, name].join('/')), partitionValues: values, size, rows, stats });
      },
    };
  }
}
