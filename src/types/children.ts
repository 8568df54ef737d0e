import { collationOf } from './collations.js';
import type { DataType, NestedType, StructField } from './model.js';
import { arrayOf, fieldOf, mapOf, structOf } from './nodes.js';
import { isNested } from './traits.js';

/** What a type holds, as fields: a struct's own, an array's `element`, or a map's `key` and `value`. */
export function childFields(type: DataType): readonly StructField[] {
  switch (type.kind) {
    case 'struct':
      return type.fields;
    case 'array':
      return [fieldOf('element', type.elementType, type.containsNull)];
    case 'map':
      return [fieldOf('key', type.keyType, false), fieldOf('value', type.valueType, type.valueContainsNull)];
    default:
      return [];
  }
}

/** The inverse of `childFields`: a type of the same kind that holds `fields`. */
export function withChildFields(type: NestedType, fields: readonly StructField[]): NestedType {
  if (type.kind === 'struct') return structOf(fields);
  if (type.kind === 'array') return arrayOf(fields[0].dataType, fields[0].nullable);
  return mapOf(fields[0].dataType, fields[1].dataType, fields[1].nullable);
}

/** Whether two types have the same names, types and nullability at every depth. Metadata is not compared. */
export function sameType(left: DataType, right: DataType): boolean {
  if (left === right) return true;
  if (left.kind !== right.kind) return false;
  if (!isNested(left))
    return (
      collationOf(left) === collationOf(right) &&
      Object.entries(left).every(([key, value]) => key === 'collation' || Reflect.get(right, key) === value)
    );
  const [ours, theirs] = [childFields(left), childFields(right)];
  return (
    ours.length === theirs.length &&
    ours.every(
      ({ name, nullable, dataType }, i) =>
        name === theirs[i].name && nullable === theirs[i].nullable && sameType(dataType, theirs[i].dataType),
    )
  );
}
