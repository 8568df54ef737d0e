import { childFields } from '../../types/children.js';
import type { DataType } from '../../types/model.js';
import { isNested } from '../../types/traits.js';
import { andBits, type Bitmap, clearBit, getBit, newBitmap } from '../bitmap.js';
import {
  type Column,
  countNulls,
  type Flaw,
  type FlawCause,
  hasFlaws,
  isValid,
  makeColumn,
  withValidity,
} from '../column.js';
import { concatColumns, takeRows } from '../gather.js';
import { childPositions } from '../nesting.js';

const NULL_IN_NOT_NULL: FlawCause = {
  kind: 'invalid',
  code: 'NOT_NULL_ASSERT_VIOLATION',
  reason: 'stands in an Arrow field that is marked as not nullable. Mark the field as nullable.',
};

function withFlaws(column: Column, added: readonly Flaw[], children = column.children): Column {
  const flaws = [...(column.flaws ?? []), ...added.filter(({ indices }) => indices.length > 0)];
  return makeColumn(column.type, column.length, { ...column, children, flaws: flaws.length > 0 ? flaws : undefined });
}

/** The column with a fault noted at those of `rows` that hold a value. Invalid values become null. */
export function flawed(
  column: Column,
  fault: FlawCause,
  rows: readonly number[],
  textAt: (row: number) => string,
): Column {
  const indices = rows.filter((row) => isValid(column, row));
  if (indices.length === 0) return column;
  const noted = withFlaws(column, [{ ...fault, indices, original: (nth) => textAt(indices[nth]) }]);
  if (fault.kind === 'loss') return noted;
  const validity = column.validity ? new Uint8Array(column.validity) : newBitmap(column.length, true);
  for (const index of indices) clearBit(validity, index);
  return withValidity(noted, validity);
}

/** Gives `target` the flaws of `source`, at every depth. Its rows came from `sourceRows`, or elsewhere where -1. */
function inherit(target: Column, source: Column, sourceRows: Int32Array): Column {
  if (!hasFlaws(source)) return target;
  const flaws = (source.flaws ?? []).map((flaw): Flaw => {
    const places = new Map(flaw.indices.map((index, nth) => [index, nth]));
    const indices = [...sourceRows.keys()].filter((row) => places.has(sourceRows[row]));
    return { ...flaw, indices, original: (nth) => flaw.original(places.get(sourceRows[indices[nth]]) ?? 0) };
  });
  let items = sourceRows;
  if (target.children.length > 0 && target.type.kind !== 'struct') {
    const { offsets } = target;
    items = new Int32Array(offsets[target.length]).fill(-1);
    for (const [row, from] of sourceRows.entries())
      for (let at = offsets[row]; from >= 0 && at < offsets[row + 1]; at++)
        items[at] = source.offsets[from] + at - offsets[row];
  }
  const children = target.children.map((child, i) => inherit(child, source.children[i], items));
  return withFlaws(target, flaws, children);
}

export function takeWithFlaws(column: Column, rows: Int32Array): Column {
  return inherit(takeRows(column, rows), column, rows);
}

export function concatWithFlaws(type: DataType, parts: readonly Column[]): Column {
  let whole = concatColumns(type, parts);
  let start = 0;
  for (const part of parts) {
    if (parts.length > 1 && hasFlaws(part)) {
      const rows = new Int32Array(whole.length).fill(-1);
      for (let row = 0; row < part.length; row++) rows[start + row] = row;
      whole = inherit(whole, part, rows);
    }
    start += part.length;
  }
  return whole;
}

/** The column with its own flaws kept only at `rows`, where null stands for all. */
export function withoutFlawsOutside(column: Column, rows: Bitmap | null): Column {
  if (rows === null || column.flaws === undefined) return column;
  const flaws = column.flaws.map((flaw): Flaw => {
    const kept = [...flaw.indices.keys()].filter((nth) => getBit(rows, flaw.indices[nth]));
    return { ...flaw, indices: kept.map((nth) => flaw.indices[nth]), original: (nth) => flaw.original(kept[nth]) };
  });
  return withFlaws(makeColumn(column.type, column.length, { ...column, flaws: undefined }), flaws);
}

function strayNulls(column: Column, visible: Bitmap | null): Flaw {
  const explained = new Set(column.flaws?.flatMap(({ indices }) => indices));
  const indices: number[] = [];
  for (let index = 0; index < column.length; index++)
    if (!isValid(column, index) && (visible === null || getBit(visible, index)) && !explained.has(index))
      indices.push(index);
  return { ...NULL_IN_NOT_NULL, indices, original: () => 'null' };
}

/** Drops the flaws that lie under a null parent, and notes each null that a field's own type forbids. */
export function settle(column: Column, nullable: boolean, visible: Bitmap | null): Column {
  const { type, length, validity } = column;
  const nulls = !nullable && countNulls(column) > 0 ? [strayNulls(column, visible)] : [];
  const below = isNested(type) ? childPositions(column, andBits(validity, visible, length)) : null;
  const children = childFields(type).map((field, i) => settle(column.children[i], field.nullable, below));
  return withFlaws(withoutFlawsOutside(column, visible), nulls, children);
}
