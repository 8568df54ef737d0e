import type { BatchImporter } from '../../columns/arrow/importer.js';
import type { ArrowArray } from '../../columns/arrow/model.js';
import { type Batch, type Column, makeColumn } from '../../columns/column.js';
import type { DataType } from '../../types/model.js';

const MOST_ROWS = 2 ** 17;

function copyOf<Type extends DataType>(column: Column<Type>): Column<Type> {
  const { type, length, validity, data, offsets, children, flaws } = column;
  const parts = { validity: validity && new Uint8Array(validity), data: data.slice(), offsets: offsets.slice() };
  return makeColumn(type, length, { ...parts, children: children.map(copyOf), flaws });
}

/** A record batch as batches that share no buffer. A long one is cut up, so that what is made from each stays small. */
export function* piecesOf(rows: ArrowArray, { read }: BatchImporter): Generator<Batch> {
  for (let start = 0; start < rows.length; start += MOST_ROWS)
    yield rows.length <= MOST_ROWS ? read(rows) : copyOf(read(rows, start, Math.min(MOST_ROWS, rows.length - start)));
}
