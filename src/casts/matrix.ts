// Questions about a pair of types. Nothing here loads a kernel.

import { childFields, sameType, withChildFields } from '../types/children.js';
import type { DataType, NestedType, ScalarType, StructField } from '../types/model.js';
import { fieldOf, STRING, VARIANT } from '../types/nodes.js';
import { isNested, isText } from '../types/traits.js';
import type { CastMode, CastRule, Grade } from './cast-rule.js';
import { worst } from './cast-rule.js';
import { mayGiveNull } from './nullability.js';
import type { KernelName } from './rules.js';
import { CAST_RULES, UNCHANGED } from './rules.js';
import { canBecomeVariant, variantCanBecome } from './variant-rules.js';

const unbounded = (type: DataType): DataType => (isText(type) ? STRING : type);

/** The row of the table that covers two scalar types. Void and nested types have none. */
export function ruleFor(from: DataType, to: DataType): CastRule<KernelName> | undefined {
  if (isNested(from) || isNested(to) || from.kind === 'void') return undefined;
  if (sameType(from, to)) return UNCHANGED;
  const [source, target] = [unbounded(from).kind, unbounded(to).kind];
  return CAST_RULES.find((rule) => rule.from.includes(source) && rule.to.includes(target));
}

/** The children of two nested types, paired by position, if the types have the same shape. */
export function childPairs(from: DataType, to: DataType): (readonly [StructField, StructField])[] | undefined {
  if (!isNested(from) || from.kind !== to.kind) return undefined;
  const [sources, targets] = [childFields(from), childFields(to)];
  return sources.length === targets.length ? sources.map((source, i) => [source, targets[i]]) : undefined;
}

/** What a variant is opened into on its way to a nested type: the same shape, holding variants. */
export function openedFor(to: NestedType): NestedType {
  const children = childFields(to).map(({ name }, nth) =>
    to.kind === 'map' && nth === 0 ? fieldOf(name, STRING, false) : fieldOf(name, VARIANT),
  );
  return withChildFields(to, children);
}

/** The mode that decides a nested cast's children. Inside a nested type, TRY_CAST allows what a legacy cast does. */
export const innerMode = (mode: CastMode): CastMode => (mode === 'try' ? 'legacy' : mode);

/** Whether a child's cast could put a null where its target allows none. `mode` is the inner mode. */
export function breaksNotNull(source: StructField, target: StructField, mode: CastMode): boolean {
  return !target.nullable && (source.nullable || (mode === 'legacy' && mayGiveNull(source.dataType, target.dataType)));
}

/**
 * Whether Spark accepts a cast before it reads a row.
 *
 * @example
 * canCast(StringType(), IntegerType(), 'assign'); // false
 */
export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === 'void') return true;
  if (from.kind === 'variant' && isNested(to)) return mode !== 'assign' && variantCanBecome(to);
  if (isNested(from) && to.kind === 'variant') return mode !== 'assign' && canBecomeVariant(from, false);
  if (mode === 'assign' && from.kind === 'time' && to.kind === 'time') return from.precision <= to.precision;
  if (!isNested(from)) return ruleFor(from, to)?.modes.includes(mode) ?? false;
  if (isText(to)) return mode !== 'assign';
  const inner = innerMode(mode);
  const fits = ([source, target]: readonly [StructField, StructField]): boolean =>
    canCast(source.dataType, target.dataType, inner) && !breaksNotNull(source, target, inner);
  return childPairs(from, to)?.every(fits) ?? false;
}

/** Whether every text made from `from` suits the length of `to` as it stands. */
function fitsLength(from: DataType, to: DataType): boolean {
  if (to.kind !== 'char' && to.kind !== 'varchar') return true;
  return (from.kind === 'char' || from.kind === to.kind) && from.length <= to.length;
}

/**
 * What can happen to a value under the reconciler's rules. A pair that no mode allows is `lossy`.
 *
 * @example
 * gradeOf(LongType(), DoubleType()); // 'lossy'
 */
export function gradeOf(from: DataType, to: DataType): Grade {
  if (from.kind === 'void' || (to.kind === 'variant' && canBecomeVariant(from, true))) return 'exact';
  if (isNested(from)) {
    const grades = childPairs(from, to)?.flatMap(([source, target]): Grade[] => [
      gradeOf(source.dataType, target.dataType),
      source.nullable && !target.nullable ? 'checked' : 'exact',
    ]);
    // A nested value can otherwise only become text, which does not tell ["a, b"] from ["a", "b"].
    return grades ? worst(grades) : 'lossy';
  }
  const grade = ruleFor(from, to)?.grade ?? 'lossy';
  const ofValues = typeof grade === 'function' ? grade(from, to as ScalarType) : grade;
  return worst([ofValues, fitsLength(from, to) ? 'exact' : 'checked']);
}
