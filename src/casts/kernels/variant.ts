// Casts to and from VARIANT. A cast to a struct, array or map opens the variants instead, and casts what they hold.

import { type Column, isValid, nullColumn, withValidity } from '../../columns/column.js';
import { concatColumns, takeRows } from '../../columns/gather.js';
import { VariantColumnBuilder, variantWriter } from '../../columns/variant/build.js';
import { splitVariants, type VariantGroup } from '../../columns/variant/split.js';
import { zoneOf } from '../../scalars/zones/zone-lookup.js';
import type { DataType } from '../../types/model.js';
import { isFloating, isText } from '../../types/traits.js';
import { type Kernel, Mark, Marks } from '../kernel.js';
import { canCast } from '../matrix.js';

export function toVariant(source: Column, _target: DataType, marks: Marks): Column {
  const variants = new VariantColumnBuilder();
  const write = variantWriter(source, variants.builder);
  for (let row = 0; row < source.length; row++) {
    if (isValid(source, row) && write(row)) variants.add();
    else {
      if (isValid(source, row)) marks.setWithCondition(row, Mark.Fatal, 'VARIANT_DUPLICATE_KEY');
      variants.addNull();
    }
  }
  return variants.column();
}

type KernelFor = (from: DataType, to: DataType) => Kernel;

function castGroup(
  group: VariantGroup,
  target: DataType,
  marks: Marks,
  timeZone: string,
  kernelFor: KernelFor,
): Column {
  const { column, rows } = group;
  if (group.isOnlyText ? !isText(target) : !canCast(column.type, target, 'ansi')) {
    for (const row of rows) marks.setWithCondition(row, Mark.Fatal, 'INVALID_VARIANT_CAST');
    return nullColumn(target, rows.length);
  }
  // A plain cast lets a whole number or a decimal pass the last timestamp, and a variant's does not.
  const checksRange = target.kind === 'timestamp' && !isFloating(column.type);
  const found = new Marks(rows.length, marks.audited || checksRange);
  const result = kernelFor(column.type, target)(column, target, found, { timeZone });
  for (const nth of group.cut) marks.set(rows[nth], Mark.Lost);
  for (let nth = 0; found.flags !== null && nth < rows.length; nth++) {
    const mark = found.flags[nth];
    if (mark === Mark.Lost) marks.set(rows[nth], mark);
    else if (mark !== Mark.Fits) marks.setWithCondition(rows[nth], Mark.Fatal, 'INVALID_VARIANT_CAST');
  }
  return result;
}

/**
 * Casts each value as TRY_CAST would cast one of its own type. What fails raises in legacy mode too, and a variant's
 * own null becomes a null.
 */
export function variantToScalar(kernelFor: KernelFor): Kernel {
  return (source, target, marks, { timeZone }) => {
    const groups = splitVariants(source, zoneOf(timeZone));
    const results = groups.map((group) => castGroup(group, target, marks, timeZone, kernelFor));
    if (groups.length === 1 && groups[0].rows.length === source.length) return withValidity(results[0], null);
    // The rows that are in no group take the null that comes first.
    const picks = new Int32Array(source.length);
    let next = 1;
    for (const { rows } of groups) for (const row of rows) picks[row] = next++;
    return takeRows(concatColumns(target, [nullColumn(target, 1), ...results]), picks);
  };
}
