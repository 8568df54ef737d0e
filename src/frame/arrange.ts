// The first half of `to`: fields are matched by name and put in the target's order. No value changes yet.

import { canCast } from '../casts/matrix.js';
import { type Column, makeColumn, nullColumn } from '../columns/column.js';
import type { ErrorCode } from '../errors/codes.js';
import { childFields, withChildFields } from '../types/children.js';
import type { DataType, NestedType, StructField, StructType } from '../types/model.js';
import { fieldOf } from '../types/nodes.js';
import { withoutOrigin } from '../types/origin.js';
import type { Path } from '../types/path.js';
import { isNested } from '../types/traits.js';
import { ambiguityError, columnError, nameAdvice, positionFinder, shownType } from './names.js';

interface Arrangement {
  /** The target's shape and names around the source's scalar types. */
  readonly arranged: DataType;
  /** The target, with the source's metadata under its own. */
  readonly result: DataType;
  readonly run: (column: Column) => Column;
}

interface Child {
  readonly arranged: StructField;
  readonly result: StructField;
  readonly pick: (parent: Column) => Column;
}

function nullabilityError(parent: NestedType, path: Path): Error {
  const cure = 'Make the target nullable, or use reconcile, which checks the values.';
  if (parent.kind === 'struct')
    return columnError('NULLABLE_COLUMN_OR_FIELD', path, `it is nullable, and the target is NOT NULL. ${cure}`);
  const code: ErrorCode = `NOT_NULL_CONSTRAINT_VIOLATION.${parent.kind === 'array' ? 'ARRAY_ELEMENT' : 'MAP_VALUE'}`;
  return columnError(code, path, `it may be null, which the target forbids. ${cure}`);
}

function matchedChild(parent: NestedType, position: number, target: StructField, path: Path, exact: boolean): Child {
  const source = childFields(parent)[position];
  if (source.nullable && !target.nullable) throw nullabilityError(parent, path);
  const { arranged, result, run } = arrange(source.dataType, target.dataType, path, exact);
  return {
    arranged: fieldOf(target.name, arranged, source.nullable),
    result: fieldOf(target.name, result, target.nullable, { ...withoutOrigin(source).metadata, ...target.metadata }),
    pick: (column) => run(column.children[position]),
  };
}

function missingChild(source: StructType, target: StructField, path: Path): Child {
  if (target.nullable)
    return {
      arranged: target,
      result: target,
      pick: ({ length }) => nullColumn(target.dataType, length),
    };
  const code: ErrorCode = `${path.length === 1 ? 'UNRESOLVED_COLUMN' : 'UNRESOLVED_FIELD'}.WITH_SUGGESTION`;
  throw columnError(
    code,
    path,
    `it is NOT NULL in the target, and the frame lacks it.${nameAdvice(target.name, source)}`,
  );
}

function structChildren(source: StructType, target: StructType, parent: Path, exact: boolean): Child[] {
  const find = positionFinder(source, exact);
  return target.fields.map((field) => {
    const path = [...parent, field.name];
    const found = find(field.name);
    if (found.length > 1) throw ambiguityError('AMBIGUOUS_COLUMN_OR_FIELD', path, source, found);
    return found.length === 0 ? missingChild(source, field, path) : matchedChild(source, found[0], field, path, exact);
  });
}

/** Plans the arrangement, or raises what Spark's analyzer would. `exact` says whether case counts in names. */
export function arrange(source: DataType, target: DataType, path: Path, exact: boolean): Arrangement {
  if (!isNested(source) || source.kind !== target.kind) {
    if (canCast(source, target, 'assign')) return { arranged: source, result: target, run: (column) => column };
    const cure = canCast(source, target, 'ansi') ? ' Cast it first, or use reconcile.' : '';
    const message = `Spark does not store ${shownType(source)} as ${shownType(target)}.${cure}`;
    throw columnError('INVALID_COLUMN_OR_FIELD_DATA_TYPE', path, message);
  }
  const children =
    source.kind === 'struct'
      ? structChildren(source, target as StructType, path, exact)
      : childFields(target).map((field, at) => matchedChild(source, at, field, [...path, field.name], exact));
  const arranged = withChildFields(
    source,
    children.map((child) => child.arranged),
  );
  const results = children.map((child) => child.result);
  return {
    arranged,
    result: withChildFields(source, results),
    run: (column) =>
      makeColumn(arranged, column.length, { ...column, children: children.map(({ pick }) => pick(column)) }),
  };
}
