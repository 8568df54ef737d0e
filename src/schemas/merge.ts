// One type for the values of two. The walk over nested types is shared; what two scalars become is the caller's rule.

import { canCast, gradeOf } from '../casts/matrix.js';
import { childFields, withChildFields } from '../types/children.js';
import type { DataType, NestedType, StructField } from '../types/model.js';
import type { Match } from '../types/name-match.js';
import { fieldOf, STRING } from '../types/nodes.js';
import { isNested } from '../types/traits.js';
import { matchFields } from './match.js';

const optional = ({ name, dataType, metadata }: StructField): StructField => fieldOf(name, dataType, true, metadata);

/** Pairs the children of two nested types as a plan would, and merges each pair. A child of only one becomes nullable. */
export function mergeChildren(
  left: NestedType,
  right: DataType,
  match: Match,
  merge: (left: DataType, right: DataType) => DataType,
): StructField[] {
  const [ours, theirs] = [childFields(left), childFields(right)];
  const unpaired = new Set(theirs);
  const fields = matchFields(theirs, ours, match).map((candidates, position) => {
    const field = ours[position];
    const other = candidates.map((index) => theirs[index]).find((candidate) => unpaired.delete(candidate));
    if (!other) return optional(field);
    return fieldOf(field.name, merge(field.dataType, other.dataType), field.nullable || other.nullable, field.metadata);
  });
  return [...fields, ...Array.from(unpaired, optional)];
}

const holds = (wider: DataType, narrower: DataType): boolean =>
  canCast(narrower, wider, 'ansi') && gradeOf(narrower, wider) === 'exact';

/** A type that holds the values of both: the wider of the two, or else text. */
export function commonType(left: DataType, right: DataType, match: Match): DataType {
  if (isNested(left) && left.kind === right.kind)
    return withChildFields(
      left,
      mergeChildren(left, right, match, (ours, theirs) => commonType(ours, theirs, match)),
    );
  return holds(left, right) ? left : holds(right, left) ? right : STRING;
}
