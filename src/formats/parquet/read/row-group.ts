// Reads some fields of one row group, in runs of rows whose decoded size is bounded.

import type { ArrowArray } from '../../../columns/arrow/model.js';
import type { RandomAccess } from '../../table.js';
import type { Value } from '../thrift.js';
import { assemble } from './assemble.js';
import { LeafReader, wrongRowCount } from './leaf-reader.js';
import { PageReader } from './pages.js';
import type { SchemaNode } from './schema.js';

const MOST_ROWS = 2 ** 17;
/** What a run may take once decoded. A single row may take more. */
const MOST_BYTES = 16 * 2 ** 20;
/** No leaf is held to less, so that one long column among thousands does not make the runs tiny. */
const LEAST_LEAF_BYTES = 2 ** 16;

export class RowGroupReader {
  readonly #nodes: readonly SchemaNode[];
  readonly #readers: ReadonlyMap<number, LeafReader>;

  constructor(file: RandomAccess, chunks: readonly Value[], nodes: readonly SchemaNode[]) {
    const leaves = nodes.flatMap((node) => node.leaves);
    this.#nodes = nodes;
    this.#readers = new Map(
      leaves.map((leaf) => [leaf.index, new LeafReader(new PageReader(file, chunks[leaf.index], leaf), leaf)]),
    );
  }

  /** How many rows to take next, of the `wanted` that the row group must still have. */
  async nextRun(wanted: number): Promise<number> {
    const share = Math.max(LEAST_LEAF_BYTES, MOST_BYTES / this.#readers.size);
    let rows = Math.min(wanted, MOST_ROWS);
    for (const reader of this.#readers.values()) {
      rows = await reader.rowsWithin(rows, share);
      if (rows === 0) throw wrongRowCount();
    }
    return rows;
  }

  /** An array for each field, of no more rows than `nextRun` gave. */
  take(rows: number): ArrowArray[] {
    const byLeaf = new Map(Array.from(this.#readers, ([index, reader]) => [index, reader.take(rows)]));
    const arrays = this.#nodes.map((node) => assemble(node, byLeaf));
    if (arrays.some(({ length }) => length !== rows)) throw wrongRowCount();
    return arrays;
  }

  /** Refuses a row group whose columns go on past its stated rows. */
  async requireEnd(): Promise<void> {
    for (const reader of this.#readers.values()) if ((await reader.rowsWithin(1, Infinity)) > 0) throw wrongRowCount();
  }
}
