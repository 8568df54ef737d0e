import { childFields, sameType, withChildFields } from '../types/children.js';
import type { DataType } from '../types/model.js';
import { fieldOf } from '../types/nodes.js';
import { isNested } from '../types/traits.js';
import { type Column, makeColumn, nullColumn } from './column.js';

/**
 * The column with nulls for the fields that `model` has and it lacks, at every depth, and new fields last. Objects
 * leave keys out freely, and a key that happens not to occur in one batch is not a missing column.
 */
export function padded<Type extends DataType>(column: Column<Type>, model: Type): Column<Type> {
  const { type, length, flaws, given } = column;
  if (sameType(type, model)) return column;
  if (type.kind === 'void') return makeColumn(model, length, { ...nullColumn(model, length), flaws, given });
  if (!isNested(type) || type.kind !== model.kind) return column;
  const own = new Map(childFields(type).map((field, index) => [field.name, { field, child: column.children[index] }]));
  // Sparse objects lack thousands of keys, and those of one type share a column.
  const absent = new Map<DataType, Column>();
  const known = childFields(model).map((field) => {
    const found = own.get(field.name);
    own.delete(field.name);
    if (!found) {
      const child = absent.get(field.dataType) ?? nullColumn(field.dataType, length);
      absent.set(field.dataType, child);
      return { field, child };
    }
    const child = padded(found.child, field.dataType);
    return { field: fieldOf(field.name, child.type, found.field.nullable, found.field.metadata), child };
  });
  const all = [...known, ...own.values()];
  const widened = withChildFields(
    type,
    all.map(({ field }) => field),
  ) as Type;
  return makeColumn(widened, length, { ...column, children: all.map(({ child }) => child) });
}
