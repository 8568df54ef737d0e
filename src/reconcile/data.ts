import type { Batch } from '../columns/column.js';
import { type ArrowData, fromArrow, isArrowData } from '../columns/from-arrow.js';
import { SchemacastError } from '../errors/error.js';
import type { MalformedRecord } from '../formats/table.js';
import { batchesOf, DataFrame } from '../frame/data-frame.js';
import type { StructType } from '../types/model.js';

/** A DataFrame, an Arrow table or record batch, or JavaScript rows. */
export type Data = DataFrame | ArrowData | Iterable<object>;

export interface Table {
  readonly schema: StructType;
  readonly batches: readonly Batch[];
  /** Under `missing: row`, the elements that were no objects, and so are not in its one batch. */
  readonly malformed?: readonly MalformedRecord[];
}

/** The data as a table, if it states its own schema. */
export function asTable(data: unknown): Table | undefined {
  if (data instanceof DataFrame) return { schema: data.schema, batches: batchesOf(data) };
  return isArrowData(data) ? fromArrow(data) : undefined;
}

export function isIterable(data: unknown): data is Iterable<unknown> {
  return typeof data === 'object' && data !== null && Symbol.iterator in data;
}

export function asRows(data: unknown): readonly unknown[] {
  if (isIterable(data)) return Array.isArray(data) ? data : [...data];
  const cure = typeof data === 'string' ? ' For a file, use reconcileFile from schemacast/node.' : '';
  throw new SchemacastError(
    'INVALID_ARGUMENT',
    `The data must be a DataFrame, an Arrow table or an array of rows.${cure}`,
  );
}
