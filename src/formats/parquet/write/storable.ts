// What a schema becomes in a Parquet file, for Arrow's readers and for Spark's.

import { type ArrowField, TypeId } from '../../../columns/arrow/model.js';
import { SchemacastError } from '../../../errors/error.js';
import { childFields, withChildFields } from '../../../types/children.js';
import { withoutLength } from '../../../types/collations.js';
import type { DataType, StructType } from '../../../types/model.js';
import { fieldOf } from '../../../types/nodes.js';
import { withoutOrigin } from '../../../types/origin.js';
import { formatPath, type Path, shownPath } from '../../../types/path.js';
import { toSparkJson } from '../../../types/spark-json.js';
import { hasLength, isNested } from '../../../types/traits.js';

export function requireStorable(type: DataType, path: Path = []): void {
  if (type.kind === 'struct' && type.fields.length === 0) {
    const what = path.length === 0 ? 'a table with no columns' : `${shownPath(path)}, a struct with no fields`;
    const message = `Parquet cannot hold ${what}. Give it a field, or write Arrow or JSON.`;
    throw new SchemacastError('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE', message, { path: formatPath(path) });
  }
  for (const { name, dataType } of childFields(type)) requireStorable(dataType, [...path, name]);
}

/** The field with a year-month interval as a count of months, as Spark stores it, and Parquet's name for map entries. */
export function storedField(field: ArrowField): ArrowField {
  const { type } = field;
  if (type.typeId === TypeId.Interval) return { ...field, type: { typeId: TypeId.Int, bitWidth: 32, isSigned: true } };
  const children = type.children?.map((child) =>
    storedField(type.typeId === TypeId.Map ? { ...child, name: 'key_value' } : child),
  );
  return { ...field, type: { ...type, children } };
}

/** Spark reads files as strings where a table has char or varchar. */
function asSparkStores(type: DataType): DataType {
  if (hasLength(type)) return withoutLength(type);
  if (!isNested(type)) return type;
  const fields = childFields(type).map(withoutOrigin);
  return withChildFields(
    type,
    fields.map(({ name, dataType, nullable, metadata }) => fieldOf(name, asSparkStores(dataType), nullable, metadata)),
  );
}

/** The schema as Spark notes it in a file, which is how it knows intervals and field metadata. */
export function sparkSchemaText(schema: StructType): string {
  return JSON.stringify(toSparkJson(asSparkStores(schema)));
}
