// `extra: keep` over sources whose schemas differ. One output needs one schema, so the kept columns join the target.

import { canCast, gradeOf } from '../casts/matrix.js';
import { childFields, isNested, withChildFields } from '../types/children.js';
import type { DataType, StructField, StructType } from '../types/model.js';
import { fieldOf, STRING } from '../types/nodes.js';
import { formatPath } from '../types/path.js';
import { fieldsWithin } from './column-policies.js';
import { type Match, matchFields } from './match.js';
import type { SettledPolicy } from './policy.js';
import { withSettings } from './sampling.js';

const holds = (wider: DataType, narrower: DataType): boolean =>
  canCast(narrower, wider, 'ansi') && gradeOf(narrower, wider) === 'exact';
const optional = ({ name, dataType, metadata }: StructField): StructField => fieldOf(name, dataType, true, metadata);

/** A type that holds the values of both: the wider of the two, or else text. Fields pair up as a plan would pair them. */
export function unite(left: DataType, right: DataType, match: Match): DataType {
  if (!isNested(left) || left.kind !== right.kind)
    return holds(left, right) ? left : holds(right, left) ? right : STRING;
  const [ours, theirs] = [childFields(left), childFields(right)];
  const unpaired = new Set(theirs);
  const fields = matchFields(theirs, ours, match).map((candidates, position) => {
    const field = ours[position];
    const other = candidates.map((index) => theirs[index]).find((candidate) => unpaired.delete(candidate));
    if (!other) return optional(field);
    return fieldOf(
      field.name,
      unite(field.dataType, other.dataType, match),
      field.nullable || other.nullable,
      field.metadata,
    );
  });
  return withChildFields(left, [...fields, ...Array.from(unpaired, optional)]);
}

/** The policy under which the columns that `widened` adds to `target` are still merely kept. */
export function keepingPolicy(target: StructType, widened: StructType, policy: SettledPolicy): SettledPolicy {
  const stated = new Set(Array.from(fieldsWithin(target), ([path]) => formatPath(path)));
  const kept = Array.from(fieldsWithin(widened), ([path]) => formatPath(path)).filter((path) => !stated.has(path));
  return withSettings(widened, policy, new Map(kept.map((path) => [path, { default: null, nullValues: [] }])));
}
