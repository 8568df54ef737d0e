// The last step before values enter a frame: they take the declared type, and what it forbids is refused.

import { andBits, type Bitmap, getBit } from '../columns/bitmap.js';
import { type Column, countNulls, isValid, makeColumn } from '../columns/column.js';
import { childPositions, visibleChildren } from '../columns/nesting.js';
import { below, type ValuePath, valueError } from '../columns/place.js';
import { mapsWithRepeatedKeys } from '../columns/repeated-keys.js';
import type { ErrorCode } from '../errors/codes.js';
import { childFields } from '../types/children.js';
import type { DataType } from '../types/model.js';

/** Refuses the first null at one of the `visible` positions, where null stands for all. */
function refuseNulls(column: Column, visible: Bitmap | null, place: ValuePath, isKey: boolean): void {
  if (countNulls(column) === 0) return;
  for (let index = 0; index < column.length; index++) {
    if (isValid(column, index) || (visible !== null && !getBit(visible, index))) continue;
    const [code, message]: [ErrorCode, string] = isKey
      ? ['NULL_MAP_KEY', "a map's key cannot be null, as it is here or would become. Choose a key type that holds it."]
      : [
          'NOT_NULL_ASSERT_VIOLATION',
          'the value is null or would become so, and the field is NOT NULL. Make it nullable.',
        ];
    throw valueError(code, place, index, message, null);
  }
}

const holdsMap = (type: DataType): boolean =>
  type.kind === 'map' || childFields(type).some(({ dataType }) => holdsMap(dataType));

/** Keys that differed may be one once they are cast, or once they lose a field. `fromJson` may also leave a key twice. */
export function refuseMergedKeys(column: Column, place: ValuePath): void {
  if (!holdsMap(column.type)) return;
  const fields = childFields(column.type);
  for (const [at, child] of visibleChildren(column).entries())
    refuseMergedKeys(child, below(place, column, fields[at].name));
  const [index] = column.type.kind === 'map' ? mapsWithRepeatedKeys(column).filter((row) => isValid(column, row)) : [];
  if (index === undefined) return;
  const message =
    'two keys of this map are one, or become one. Remove one, or choose a key type that tells them apart.';
  throw valueError('DUPLICATED_MAP_KEY', place, index, message, undefined);
}

/** The same buffers under `type` at every depth. The two types must have one layout. */
export function sealed<Type extends DataType>(
  column: Column,
  type: Type,
  place: ValuePath,
  visible: Bitmap | null = null,
): Column<Type> {
  const fields = childFields(type);
  const present = fields.length > 0 ? childPositions(column, andBits(column.validity, visible, column.length)) : null;
  const children = fields.map(({ name, dataType, nullable }, at) => {
    const inner = below(place, column, name);
    if (!nullable) refuseNulls(column.children[at], present, inner, type.kind === 'map' && at === 0);
    return sealed(column.children[at], dataType, inner, present);
  });
  return makeColumn(type, column.length, { ...column, children, flaws: undefined });
}
