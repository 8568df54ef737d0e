// A table's schema in its three forms: as the log stores it, as its user sees it, and as its data files have it.

import { childFields, withChildFields } from '../../types/children.js';
import { typeOfSparkJson } from '../../types/from-spark-json.js';
import type { DataType, Metadata, StructField, StructType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { parseType } from '../../types/parse.js';
import { hasLength, isNested } from '../../types/traits.js';
import { LOG_FOLDER, pathIn } from './location.js';
import { damagedTable } from './log/actions.js';
import { parseExact, stringifyExact } from './log/exact-json.js';
import { mappingModeOf, type TableState } from './protocol.js';

/** The keys of a field's metadata. */
export const KEYS = {
  physicalName: 'delta.columnMapping.physicalName',
  id: 'delta.columnMapping.id',
  invariant: 'delta.invariants',
  generated: 'delta.generationExpression',
  identityStart: 'delta.identity.start',
  identityStep: 'delta.identity.step',
  identityMark: 'delta.identity.highWaterMark',
  identityExplicit: 'delta.identity.allowExplicitInsert',
  typeChanges: 'delta.typeChanges',
  default: 'CURRENT_DEFAULT',
  /** Spark stores CHAR and VARCHAR as STRING, and keeps the declared type here. */
  declaredType: '__CHAR_VARCHAR_TYPE_STRING',
} as const;

const isInternal = (key: string): boolean =>
  key.startsWith('delta.') || [KEYS.default, KEYS.declaredType, 'EXISTS_DEFAULT', 'parquet.field.id'].includes(key);

/** The type with every struct field changed, children first. */
export function mapFields<Type extends DataType>(type: Type, change: (field: StructField) => StructField): Type {
  if (!isNested(type)) return type;
  const fields = childFields(type).map(({ name, dataType, nullable, metadata }) => {
    const field = fieldOf(name, mapFields(dataType, change), nullable, metadata);
    return type.kind === 'struct' ? change(field) : field;
  });
  return withChildFields(type, fields) as Type;
}

/** Delta's names ignore case. */
export function indexOfName(fields: readonly StructField[], name: string): number {
  const exact = fields.findIndex((field) => field.name === name);
  return exact >= 0 ? exact : fields.findIndex((field) => field.name.toLowerCase() === name.toLowerCase());
}

/** The schema as the log has it, with all its metadata. */
export function storedSchema(state: TableState): StructType {
  const damaged = (cause: string): Error => damagedTable(pathIn(state.table, LOG_FOLDER), cause);
  let schema: DataType;
  try {
    schema = typeOfSparkJson(parseExact(state.metadata.schemaString));
  } catch (error) {
    throw error instanceof SyntaxError ? damaged('its schema is not JSON') : error;
  }
  if (schema.kind !== 'struct') throw damaged('its schema is not a struct');
  for (const name of state.metadata.partitionColumns)
    if (indexOfName(schema.fields, name) < 0) throw damaged(`its partition column ${name} is not in its schema`);
  if (mappingModeOf(state) === 'none') return schema;
  return mapFields(schema, (field) => {
    const { [KEYS.physicalName]: physicalName, [KEYS.id]: id } = field.metadata;
    if (typeof physicalName === 'string' && typeof id === 'number') return field;
    throw damaged(`it maps columns, but ${field.name} has no physical name or no id`);
  });
}

function withLengths(type: DataType, declared: DataType | undefined): DataType {
  if (declared && type.kind === 'string' && hasLength(declared)) return declared;
  if (!isNested(type) || declared?.kind !== type.kind) return type;
  const inner = childFields(declared);
  const fields = childFields(type).map(({ name, dataType, nullable, metadata }, index) =>
    fieldOf(name, withLengths(dataType, inner[index]?.dataType), nullable, metadata),
  );
  return withChildFields(type, fields);
}

/** Spark does not quote the names within a declared struct, so odd ones are replaced. Only positions count. */
function declaredType({ metadata }: StructField): DataType | undefined {
  const text = metadata[KEYS.declaredType];
  return typeof text === 'string' ? parseType(text.replace(/([<,])[^<>,:]*:/g, '$1f:')) : undefined;
}

/** The schema with CHAR and VARCHAR where they were declared. */
export function declaredSchema(stored: StructType): StructType {
  return mapFields(stored, (field) =>
    fieldOf(field.name, withLengths(field.dataType, declaredType(field)), field.nullable, field.metadata),
  );
}

/** The type without the metadata that only its own table has a use for. */
export function withoutInternals<Type extends DataType>(type: Type): Type {
  return mapFields(type, ({ name, dataType, nullable, metadata }) => {
    const kept = Object.entries(metadata).filter(([key]) => !isInternal(key));
    const plain: Metadata = JSON.parse(stringifyExact(Object.fromEntries(kept)));
    return fieldOf(name, dataType, nullable, plain);
  });
}

/** The name under which data files, partition values and statistics have a field. */
export function physicalName(field: StructField, isMapped: boolean): string {
  return isMapped ? (field.metadata[KEYS.physicalName] as string) : field.name;
}

/** The positions of the partition columns, in the order of their folders. */
export function partitionIndices({ metadata }: TableState, { fields }: StructType): number[] {
  return metadata.partitionColumns.map((name) => indexOfName(fields, name));
}
