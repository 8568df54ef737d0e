// Sorts rows into their partitions, and holds them until there are enough for a file.

import { textOf } from '../../casts/text.js';
import { cellsOf } from '../../columns/cells.js';
import { type Batch, batchOf } from '../../columns/column.js';
import { takeRows } from '../../columns/gather.js';
import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { printable } from '../../errors/quote.js';
import { matchNames, namesOf } from '../../schemas/match.js';
import type { StructType } from '../../types/model.js';
import { structOf } from '../../types/nodes.js';
import { isNested } from '../../types/traits.js';
import { sizeOf, viewsOf } from '../workers/sizes.js';

/** Rows wait in memory up to this size. Then the fullest partitions each get a part file. */
const MOST_WAITING_BYTES = 64 * 2 ** 20;
/** What a view costs beyond its bytes, which counts when a batch falls into very many partitions. */
const VIEW_BYTES = 200;

/** The value of each partition column, cast to STRING in UTC. */
export type PartitionTexts = readonly (string | null)[];

/** The positions of the columns to partition by. */
export function partitionKeys(schema: StructType, partitionBy: readonly string[]): number[] {
  const names = namesOf(schema.fields);
  const refuse = (cause: string): never => {
    throw new SchemacastError('INVALID_PARTITION_COLUMN', printable(cause));
  };
  const keys = matchNames(names, partitionBy, 'name').map(([index], at) => {
    if (index === undefined)
      refuse(`The output has no column ${partitionBy[at]} to partition by.${didYouMean(partitionBy[at], names)}`);
    const { dataType } = schema.fields[index];
    if (isNested(dataType) || dataType.kind === 'binary' || dataType.kind === 'variant')
      refuse(`Column ${names[index]} is nested or binary, so it cannot name a folder. Choose another.`);
    return index;
  });
  if (new Set(keys).size === names.length)
    refuse('Every column is a partition, so the files would hold none. Leave one out.');
  return [...new Set(keys)];
}

/** The columns that part files hold. */
export const withoutKeys = ({ fields }: StructType, keys: readonly number[]): StructType =>
  structOf(fields.filter((_, index) => !keys.includes(index)));

interface Waiting<Place> {
  readonly place: Place;
  readonly batches: Batch[];
  bytes: number;
}

export interface Partitioning<Place> {
  readonly keys: readonly number[];
  /** Where the rows with these values go. It may refuse them. */
  placeOf(texts: PartitionTexts): Place;
  /** Writes one file. The batches lack the partition columns. */
  writePart(place: Place, batches: readonly Batch[]): Promise<void>;
}

export class PartitionBuffer<Place> {
  readonly #partitioning: Partitioning<Place>;
  readonly #waiting = new Map<string | null, Waiting<Place>>();
  #bytes = 0;

  constructor(partitioning: Partitioning<Place>) {
    this.#partitioning = partitioning;
  }

  async add(batch: Batch): Promise<void> {
    const { keys, placeOf } = this.#partitioning;
    const texts = keys.map((key) => cellsOf(textOf(batch.children[key], 'UTC')) as PartitionTexts);
    const textsAt = (row: number): PartitionTexts => texts.map((column) => column[row]);
    const groups = new Map<string | null, number[]>();
    for (let row = 0; row < batch.length; row++) {
      const name = keys.length === 1 ? texts[0][row] : JSON.stringify(textsAt(row));
      if (!groups.get(name)?.push(row)) groups.set(name, [row]);
    }
    const stored = batch.children.filter((_, index) => !keys.includes(index));
    const rest = batchOf(withoutKeys(batch.type, keys), batch.length, stored);
    for (const [name, rows] of groups) {
      const share = takeRows(rest, rows);
      const views = viewsOf(share);
      const bytes = sizeOf(views) + views.length * VIEW_BYTES;
      const entry = this.#waiting.get(name) ?? { place: placeOf(textsAt(rows[0])), batches: [], bytes: 0 };
      entry.batches.push(share);
      entry.bytes += bytes;
      this.#waiting.set(name, entry);
      this.#bytes += bytes;
    }
    if (this.#bytes > MOST_WAITING_BYTES) await this.drain(MOST_WAITING_BYTES / 2);
  }

  /** Writes the fullest partitions, until no more than `bytesLeft` wait. */
  async drain(bytesLeft = 0): Promise<void> {
    const fullestFirst = [...this.#waiting].sort(([, left], [, right]) => right.bytes - left.bytes);
    for (const [name, { place, batches, bytes }] of fullestFirst) {
      if (this.#bytes <= bytesLeft) return;
      this.#waiting.delete(name);
      this.#bytes -= bytes;
      await this.#partitioning.writePart(place, batches);
    }
  }
}
