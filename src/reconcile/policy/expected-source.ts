import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import { type ColumnPolicies, locateColumns } from './columns.js';
import type { ResolvedPolicy } from './policy.js';

function renamed(type: DataType, parent: Path, columns: ColumnPolicies): DataType {
  if (!isNested(type)) return type;
  const fields = childFields(type).map(({ name, dataType, nullable }) => {
    const path = [...parent, name];
    return fieldOf(columns.get(formatPath(path))?.from ?? name, renamed(dataType, path, columns), nullable);
  });
  return withChildFields(type, fields);
}

/** The target under the names that the source is said to use. It tells a reader what to look for. */
export function expectedSource(target: StructType, policy: ResolvedPolicy): StructType {
  const renames = Object.values(policy.columns).some(({ from }) => from !== undefined);
  return renames ? (renamed(target, [], locateColumns(target, policy)) as StructType) : target;
}
