import type { Batch } from '../../columns/column.js';
import { concatColumns } from '../../columns/gather.js';
import type { Encoded, TableWriter } from '../../formats/table.js';
import type { Resources } from '../../storage/resources.js';
import type { PendingFile, PendingFolder } from '../../storage/storage.js';
import type { Host } from '../host.js';
import { InOrder } from '../workers/in-order.js';
import type { Pool } from '../workers/pool.js';
import { sizeOf, viewsOf } from '../workers/sizes.js';
import { openWriter, outputOf, type WriterSpec } from './writers.js';

/** Batches are gathered up to this size before they are encoded. In Parquet, each such group is a row group. */
const ROW_GROUP = { rows: 100_000, bytes: 16 * 2 ** 20 };
const SMALL_GROUP = { rows: 4096, bytes: 2 ** 18 };
/** How many groups may wait for a worker that is still encoding an earlier one. */
const GROUPS_AHEAD = 4;

/** Where the rows of a run go. */
export interface Sink {
  /** The folder that is being filled, for a file that is to appear with it. */
  readonly folder?: PendingFolder;
  write(batch: Batch): Promise<void>;
  /** Writes all that is left. Nothing shows under the output's name until `commit`. */
  close(): Promise<void>;
  commit(): Promise<void>;
}

/** What an output has at hand for the length of a run. */
export interface SinkContext {
  readonly host: Host;
  readonly pool: Pool;
  readonly resources: Resources;
  /** Whether a timestamp in a folder's name says that it is in UTC, since its reader would assume another zone. */
  readonly namesZone?: boolean;
}

/** Encodes batches on any thread, and writes them in order to one file. */
export class TableSink implements Sink {
  readonly #file: PendingFile;
  readonly #spec: WriterSpec;
  readonly #writer: TableWriter<Encoded>;
  readonly #pool: Pool;
  readonly #encoding = new InOrder<Encoded>();
  #group = { batches: [] as Batch[], rows: 0, bytes: 0 };

  private constructor(file: PendingFile, spec: WriterSpec, writer: TableWriter<Encoded>, pool: Pool) {
    this.#file = file;
    this.#spec = spec;
    this.#writer = writer;
    this.#pool = pool;
  }

  static async open(file: PendingFile, spec: WriterSpec, pool: Pool): Promise<TableSink> {
    const writer = await openWriter(spec);
    await file.write(writer.begin());
    return new TableSink(file, spec, writer, pool);
  }

  async write(batch: Batch): Promise<void> {
    if (batch.length === 0) return;
    const group = this.#group;
    group.batches.push(batch);
    group.rows += batch.length;
    group.bytes += sizeOf(viewsOf(batch));
    const full = outputOf(this.#spec.format).hasRowGroups ? ROW_GROUP : SMALL_GROUP;
    if (group.rows >= full.rows || group.bytes >= full.bytes) await this.#flush(GROUPS_AHEAD);
  }

  async close(): Promise<void> {
    await this.#flush(0);
    await this.#file.write(this.#writer.end());
    await this.#file.close();
  }

  commit(): Promise<void> {
    return this.#file.commit();
  }

  /** Starts to encode the group, and writes earlier ones until only `left` are still under way. */
  async #flush(left: number): Promise<void> {
    const { batches, bytes } = this.#group;
    this.#group = { batches: [], rows: 0, bytes: 0 };
    if (batches.length > 0) this.#encoding.add(this.#encode(concatColumns(batches[0].type, batches), bytes));
    for await (const part of this.#encoding.take(left)) await this.#file.write(this.#writer.place(part));
  }

  #encode(batch: Batch, bytes: number): Encoded | Promise<Encoded> {
    const spec = this.#spec;
    const offered = outputOf(spec.format).encodesOnWorkers && this.#pool.offer('encode', { batch, spec }, bytes);
    return offered || this.#writer.encode(batch);
  }
}
