import { SchemacastError } from '../errors/error.js';
import { shorten } from '../errors/quote.js';
import type { DataType } from '../types/model.js';
import { sqlString } from '../types/print.js';
import { isNested } from '../types/traits.js';
import { type CastMode, NUMBERS } from './cast-rule.js';
import { breaksNotNull, canCast, childPairs, innerMode } from './matrix.js';

function isDateAndNumber(from: DataType, to: DataType): boolean {
  const kinds = [from.kind, to.kind];
  return kinds.includes('date') && kinds.some((kind) => NUMBERS.includes(kind));
}

/** Spark's conditions differ by what it would suggest in place of the cast. */
function suggestion(from: DataType, to: DataType, mode: CastMode): string {
  if (mode === 'legacy' || mode === 'assign') return 'WITHOUT';
  if (isDateAndNumber(from, to)) return 'WITH_FUNC';
  if (mode === 'try' || !canCast(from, to, 'legacy')) return 'WITHOUT';
  return isNested(from) ? 'WITH_FUNC' : 'WITH_CONF';
}

const nameOf = (type: DataType): string => shorten(sqlString(type));

/** The innermost cause of a refusal, and the cure if there is one. */
function causeOf(from: DataType, to: DataType, mode: CastMode): string {
  const inner = innerMode(mode);
  for (const [source, target] of childPairs(from, to) ?? []) {
    const name = shorten(target.name);
    if (!canCast(source.dataType, target.dataType, inner))
      return `Its ${name} would go from ${nameOf(source.dataType)} to ${nameOf(target.dataType)}. ${causeOf(source.dataType, target.dataType, inner)}`;
    if (breaksNotNull(source, target, inner)) return `Its ${name} could become null, which the target does not allow.`;
  }
  if (from.kind === 'struct' && to.kind === 'struct')
    return 'Structs are cast by position, so they need as many fields. To match fields by name, use `to` or `reconcile`.';
  if (mode === 'assign' && canCast(from, to, 'ansi')) return 'Only an explicit cast, or `reconcile`, does that.';
  if (isDateAndNumber(from, to))
    return 'A date is not a number. For a count of days or a serial number, use `reconcile` and state the `epoch` of the column.';
  if (canCast(from, to, 'legacy'))
    return 'Only a legacy cast does that: use `cast` on a frame made with { ansi: false }.';
  return 'Spark has no cast between them.';
}

/** The error for a pair that a mode does not allow. */
export function refusal(from: DataType, to: DataType, mode: CastMode): SchemacastError {
  const message = `${nameOf(from)} cannot be cast to ${nameOf(to)}. ${causeOf(from, to, mode)}`;
  return new SchemacastError(`DATATYPE_MISMATCH.CAST_${suggestion(from, to, mode)}_SUGGESTION`, message);
}
