import { compileConversion } from '../../casts/convert.js';
import { spelledAs } from '../../casts/text-parsing.js';
import { andBits, type Bitmap, newBitmap, setBit, withoutBits } from '../../columns/bitmap.js';
import { type Batch, batchOf, type Column, float32s, float64s, isValid, withValidity } from '../../columns/column.js';
import type { DataType } from '../../types/model.js';
import { DOUBLE } from '../../types/nodes.js';
import { isFloating, isText } from '../../types/traits.js';
import type { StepTree, ValueSettings } from '../plan/steps.js';
import { emptyAsNullColumns } from '../plan/steps.js';

/** Finds the values that stand for null, or gives null when there are none. */
export type FindMarkers = (column: Column) => Bitmap | null;

function findText(column: Column, marker: Uint8Array): Bitmap | null {
  const { data, offsets, length } = column;
  let found: Bitmap | null = null;
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    if (offsets[row + 1] - start !== marker.length) continue;
    let at = 0;
    while (at < marker.length && data[start + at] === marker[at]) at++;
    if (at < marker.length || !isValid(column, row)) continue;
    found ??= newBitmap(length);
    setBit(found, row);
  }
  return found;
}

function findNaN(column: Column): Bitmap | null {
  const values = column.type.kind === 'float' ? float32s(column) : float64s(column);
  let found: Bitmap | null = null;
  for (let row = 0; row < column.length; row++) {
    if (!Number.isNaN(values[row]) || !isValid(column, row)) continue;
    found ??= newBitmap(column.length);
    setBit(found, row);
  }
  return found;
}

/** Python writes a missing text as NaN without quotes. */
function findBareNaN(column: Column): Bitmap | null {
  const { unquoted, validity, length } = column;
  if (!unquoted) return null;
  return findText(withValidity(column, andBits(validity, unquoted, length)), new TextEncoder().encode('NaN'));
}

/** `nullValues` apply to text. `nanAsNull` applies to floats, to text that is read as a number, and to JSON's bare NaN. */
export function markerFinders(
  from: DataType,
  to: DataType,
  { nullValues, nanAsNull, timeZone }: ValueSettings,
): FindMarkers[] {
  if (!isText(from)) return nanAsNull && isFloating(from) ? [findNaN] : [];
  const finders = nullValues.map((text): FindMarkers => {
    const marker = new TextEncoder().encode(text);
    return (column) => findText(column, marker);
  });
  if (!nanAsNull) return finders;
  if (spelledAs(to) !== 'number') return [...finders, findBareNaN];
  const toDouble = compileConversion(from, DOUBLE, { legacy: false, timeZone });
  return [...finders, (column) => findNaN(toDouble(column).column)];
}

/** A batch of text with its empty values nulled, in the columns that no step keeps as text or bytes. */
export function withoutEmptyText(batch: Batch, tree: StepTree): Batch {
  const typed = emptyAsNullColumns(tree);
  const columns = batch.children.map((column, index) => {
    const empty = typed.has(index) && findText(column, new Uint8Array(0));
    return empty ? withValidity(column, withoutBits(column.validity, empty, column.length)) : column;
  });
  return batchOf(batch.type, batch.length, columns);
}
