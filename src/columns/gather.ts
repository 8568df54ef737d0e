import { columnTooLarge } from '../errors/limits.js';
import type { DataType } from '../types/model.js';
import { type Bitmap, copyBits, getBit, newBitmap, sliceBits } from './bitmap.js';
import { blankColumn, type Column, hasOffsets, makeColumn, widthOf } from './column.js';

/** Rows of one column, as runs: `bounds` holds each run's start and end in turn. */
interface Selection {
  readonly column: Column;
  readonly bounds: readonly number[];
}

function spanOf(selections: readonly Selection[]): number {
  let span = 0;
  for (const { bounds } of selections)
    for (let at = 0; at < bounds.length; at += 2) span += bounds[at + 1] - bounds[at];
  return span;
}

function gatherBits(selections: readonly Selection[], length: number, pick: (column: Column) => Bitmap | null): Bitmap {
  const gathered = newBitmap(length);
  let to = 0;
  for (const { column, bounds } of selections) {
    const bits = pick(column);
    for (let at = 0; at < bounds.length; at += 2) {
      copyBits(bits, bounds[at], bounds[at + 1], gathered, to);
      to += bounds[at + 1] - bounds[at];
    }
  }
  return gathered;
}

function gatherBytes(selections: readonly Selection[], width: number): Uint8Array {
  const gathered = new Uint8Array(spanOf(selections) * width);
  let to = 0;
  for (const { column, bounds } of selections) {
    const { data } = column;
    for (let at = 0; at < bounds.length; at += 2) {
      const start = bounds[at] * width;
      const end = bounds[at + 1] * width;
      // A view costs more than a short loop.
      if (end - start > 48) gathered.set(data.subarray(start, end), to);
      else for (let from = start; from < end; from++) gathered[to + from - start] = data[from];
      to += end - start;
    }
  }
  return gathered;
}

function gatherOffsets(selections: readonly Selection[], length: number): Int32Array {
  const gathered = new Int32Array(length + 1);
  let to = 0;
  let end = 0;
  for (const { column, bounds } of selections) {
    const { offsets } = column;
    for (let at = 0; at < bounds.length; at += 2) {
      const last = bounds[at + 1];
      const shift = end - offsets[bounds[at]];
      for (let from = bounds[at] + 1; from <= last; from++) gathered[++to] = offsets[from] + shift;
      end = offsets[last] + shift;
    }
  }
  if (end >= 2 ** 31) throw columnTooLarge();
  return gathered;
}

function gather<Type extends DataType>(type: Type, selections: readonly Selection[]): Column<Type> {
  const length = spanOf(selections);
  if (length === 0) return blankColumn(type, 0, null);
  const hasNulls = selections.some(({ column }) => column.validity !== null);
  const validity = hasNulls ? gatherBits(selections, length, (column) => column.validity) : null;
  if (type.kind === 'boolean')
    return makeColumn(type, length, { validity, data: gatherBits(selections, length, (column) => column.data) });
  if (widthOf(type) > 0) return makeColumn(type, length, { validity, data: gatherBytes(selections, widthOf(type)) });

  const offsets = hasOffsets(type) ? gatherOffsets(selections, length) : undefined;
  const inner = offsets
    ? selections.map(({ column, bounds }) => ({ column, bounds: bounds.map((row) => column.offsets[row]) }))
    : selections;
  const { children: models } = selections[0].column;
  if (offsets && models.length === 0)
    return makeColumn(type, length, { validity, offsets, data: gatherBytes(inner, 1) });
  const children = models.map((model, i) =>
    gather(
      model.type,
      inner.map(({ column, bounds }) => ({ column: column.children[i], bounds })),
    ),
  );
  return makeColumn(type, length, { validity, offsets, children });
}

/** The rows at `indices`, in that order. An index may repeat. */
export function takeRows<Type extends DataType>(column: Column<Type>, indices: Iterable<number>): Column<Type> {
  const bounds: number[] = [];
  for (const index of indices) {
    if (bounds.length > 0 && bounds[bounds.length - 1] === index) bounds[bounds.length - 1]++;
    else bounds.push(index, index + 1);
  }
  return gather(column.type, [{ column, bounds }]);
}

/** The rows whose bit is set. */
export function filterRows<Type extends DataType>(column: Column<Type>, keep: Bitmap): Column<Type> {
  const bounds: number[] = [];
  for (let row = 0; row < column.length; row++) if (getBit(keep, row) !== (bounds.length % 2 === 1)) bounds.push(row);
  if (bounds.length % 2 === 1) bounds.push(column.length);
  return gather(column.type, [{ column, bounds }]);
}

export function concatColumns<Type extends DataType>(type: Type, columns: readonly Column<Type>[]): Column<Type> {
  if (columns.length === 1) return columns[0];
  return gather(
    type,
    columns.map((column) => ({ column, bounds: [0, column.length] })),
  );
}

/** The rows from `start` up to `end`, sharing their values with the column. */
export function sliceRows<Type extends DataType>(column: Column<Type>, start: number, end: number): Column<Type> {
  if (start === 0 && end === column.length) return column;
  const { type } = column;
  const length = end - start;
  const validity = column.validity && sliceBits(column.validity, start, length);
  if (type.kind === 'boolean')
    return makeColumn(type, length, { validity, data: sliceBits(column.data, start, length) });
  const [from, to] = hasOffsets(type) ? [column.offsets[start], column.offsets[end]] : [start, end];
  const width = widthOf(type) || 1;
  return makeColumn(type, length, {
    validity,
    data: column.data.subarray(from * width, to * width),
    offsets: column.offsets.subarray(start, end + 1).map((offset) => offset - from),
    children: column.children.map((child) => sliceRows(child, from, to)),
  });
}
