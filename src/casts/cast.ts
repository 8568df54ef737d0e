// Spark's CAST and TRY_CAST, for every pair of types.

import { type Bitmap, getBit, newBitmap, setBit } from '../columns/bitmap.js';
import { cellAt } from '../columns/cells.js';
import { type Column, countNulls, makeColumn } from '../columns/column.js';
import { takeRows } from '../columns/gather.js';
import { childPositions, parentIndex, visibleChildren } from '../columns/nesting.js';
import { valueAt } from '../columns/rows-out.js';
import { openVariants } from '../columns/variant/open.js';
import { quote } from '../errors/quote.js';
import { childFields, withChildFields } from '../types/children.js';
import { withoutLength } from '../types/collations.js';
import type { DataType, NestedType, StructField } from '../types/model.js';
import { fieldOf } from '../types/nodes.js';
import { hasLength, isNested } from '../types/traits.js';
import {
  type CastError,
  type CastSettings,
  type CastStep,
  type CompiledCast,
  castOfStep,
  isFailure,
  kernelStep,
} from './driver.js';
import { withNulls } from './marked-rows.js';
import { canCast, childPairs, openedFor } from './matrix.js';
import { mayGiveNull, tryMayGiveNull } from './nullability.js';
import { refusal } from './refusal.js';
import { routeFor } from './route.js';
import { textOf } from './text.js';

/** A CAST takes char and varchar for string, and checks no length. */
function withoutLengths(type: DataType): DataType {
  if (hasLength(type)) return withoutLength(type);
  if (!isNested(type)) return type;
  const fields = childFields(type).map(({ name, dataType, nullable, metadata }) =>
    fieldOf(name, withoutLengths(dataType), nullable, metadata),
  );
  return withChildFields(type, fields);
}

/** The rows of `parent` under which `child` holds a null, or null if there are none. */
function rowsWithNulls(parent: Column, child: Column): Bitmap | null {
  if (child.validity === null || countNulls(child) === 0) return null;
  const visible = childPositions(parent, parent.validity);
  let rows: Bitmap | null = null;
  for (let position = 0; position < child.length; position++) {
    if (getBit(child.validity, position) || (visible && !getBit(visible, position))) continue;
    rows ??= newBitmap(parent.length);
    setBit(rows, parentIndex(parent, position));
  }
  return rows;
}

function nullFailure(rows: Bitmap, { name }: StructField, isKey: boolean): CastError {
  let index = 0;
  while (!getBit(rows, index)) index++;
  if (isKey) {
    const reason = 'a key has no match in the type and becomes null. Choose a key type that holds it.';
    return { index, path: [name], code: 'NULL_MAP_KEY', value: null, reason };
  }
  const reason =
    'the value has no match in the type and becomes null, which this field does not allow. Make it nullable.';
  return { index, path: [name], code: 'NOT_NULL_ASSERT_VIOLATION', value: null, reason };
}

function nestedStep(
  to: DataType,
  pairs: readonly (readonly [StructField, StructField])[],
  settings: CastSettings,
): CastStep {
  const steps = pairs.map(([source, target]) => stepFor(source.dataType, target.dataType, settings));
  return (source) => {
    const children: Column[] = [];
    const failures: CastError[] = [];
    let parent = source;
    for (const [i, child] of visibleChildren(source).entries()) {
      const result = steps[i](child);
      const target = pairs[i][1];
      if (isFailure(result)) {
        failures.push({ ...result, index: parentIndex(source, result.index), path: [target.name, ...result.path] });
        continue;
      }
      children.push(result);
      // Spark would leave a null where the type allows none. Here TRY_CAST gives up the whole value, and CAST raises.
      const broken = target.nullable || result.validity === child.validity ? null : rowsWithNulls(source, result);
      if (broken && settings.mode === 'try') parent = withNulls(parent, broken);
      else if (broken) failures.push(nullFailure(broken, target, to.kind === 'map' && i === 0));
    }
    // Spark goes row by row, so the first row's failure is the one that it meets.
    if (failures.length > 0) return failures.reduce((first, other) => (other.index < first.index ? other : first));
    return makeColumn(to, source.length, { validity: parent.validity, offsets: source.offsets, children });
  };
}

/** A variant is opened by one level, and what it holds is cast in turn. TRY_CAST nulls only the part that fails. */
function openingStep(to: NestedType, settings: CastSettings): CastStep {
  const opened = openedFor(to);
  const castWithin = stepFor(opened, to, settings);
  return (source) => {
    const { column, misshapen } = openVariants(source, opened);
    const result = castWithin(column);
    if (misshapen === null || settings.mode === 'try') return result;
    let index = 0;
    while (!getBit(misshapen, index)) index++;
    if (isFailure(result) && result.index < index) return result;
    const text = cellAt(textOf(takeRows(source, [index]), settings.timeZone), 0) as string;
    const reason = `${quote(text)} is not ${to.kind === 'array' ? 'an array' : 'an object'}. Correct the value, or use \`tryCast\` to get null.`;
    return { index, path: [], code: 'INVALID_VARIANT_CAST', value: valueAt(source, index), reason };
  };
}

function stepFor(from: DataType, to: DataType, settings: CastSettings): CastStep {
  if (from.kind === 'variant' && isNested(to)) return openingStep(to, settings);
  const pairs = childPairs(from, to);
  return pairs ? nestedStep(to, pairs, settings) : kernelStep({ ...routeFor(from, to), ...settings, type: to });
}

/** Prepares a cast for any number of columns, or throws Spark's refusal. The mode `assign` has ANSI's values. */
export function compileCast(from: DataType, to: DataType, settings: CastSettings): CompiledCast {
  const { mode } = settings;
  if (!canCast(from, to, mode)) throw refusal(from, to, mode);
  const [source, type] = [withoutLengths(from), withoutLengths(to)];
  const forcesNullable = mode === 'try' ? tryMayGiveNull(source, type) : mayGiveNull(source, type);
  return castOfStep(stepFor(from, type, settings), type, forcesNullable);
}
