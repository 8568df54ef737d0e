import type { BatchImporter } from '../../columns/arrow/importer.js';
import type { ArrowArray, ArrowField } from '../../columns/arrow/model.js';
import { type Batch, type Column, makeColumn } from '../../columns/column.js';
import type { DataType } from '../../types/model.js';
import { measureOf, sharesValues } from './decoded-size.js';

const MOST_ROWS = 2 ** 17;
/** What the columns whose rows share values may take in one batch, once each row has its own copy. */
const MOST_SHARED_BYTES = 16 * 2 ** 20;

function copyOf<Type extends DataType>(column: Column<Type>): Column<Type> {
  const { type, length, validity, data, offsets, children, flaws } = column;
  const parts = { validity: validity && new Uint8Array(validity), data: data.slice(), offsets: offsets.slice() };
  return makeColumn(type, length, { ...parts, children: children.map(copyOf), flaws });
}

/** A record batch as batches that share no buffer. A long one is cut up, so that what is made from each stays small. */
export function* piecesOf(rows: ArrowArray, fields: readonly ArrowField[], { read }: BatchImporter): Generator<Batch> {
  const measures = fields.flatMap(({ type }, index) =>
    sharesValues(type) ? measureOf(type, rows.children[index]) : [],
  );
  const fits = (start: number, end: number): boolean =>
    measures.reduce((bytes, measure) => bytes + measure(start, end, MOST_SHARED_BYTES), 0) <= MOST_SHARED_BYTES;
  for (let start = 0, length = MOST_ROWS; start < rows.length; start += length) {
    length = Math.min(2 * length, MOST_ROWS, rows.length - start);
    while (length > 1 && !fits(start, start + length)) length = Math.ceil(length / 2);
    yield length === rows.length ? read(rows) : copyOf(read(rows, start, length));
  }
}
