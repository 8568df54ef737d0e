import { catalogString } from './catalog-string.js';
import { childFields } from './children.js';
import type { DataType, StructField } from './model.js';
import { parseSchema, parseType, type SchemaLike, type TypeLike } from './parse.js';
import { isNested } from './traits.js';

/** Spark's `spark.sql.debug.maxToStringFields`. */
const MOST_FIELDS_SHOWN = 25;
const CONTROLS = '\n\r\t\f\b\v\x07';
const CONTROL_PATTERN = /[^ -\uffff]/g;

/** A name in backticks, which SQL reads as a name whatever it holds. */
export function quoteIdentifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** A name as Spark prints it in DDL: in backticks only where it must be. */
export function quoteIfNeeded(name: string): string {
  return /^[a-zA-Z_]\w*$/.test(name) ? name : quoteIdentifier(name);
}

/** Text on one line, with the control characters that Spark escapes for display written as `\n` and the like. */
export function escapeControls(text: string): string {
  return text.replace(CONTROL_PATTERN, (char) =>
    CONTROLS.includes(char) ? `\\${'nrtfbva'[CONTROLS.indexOf(char)]}` : char,
  );
}

/** A type's name in Spark JSON and in a tree: `integer`, `decimal(9,2)`, `array`. */
export function typeName(type: DataType): string {
  return isNested(type) || Object.keys(type).length === 1 ? type.kind : catalogString(type);
}

function fieldSql({ name, dataType, nullable, metadata: { comment } }: StructField, separator: string): string {
  const remark = typeof comment === 'string' ? ` COMMENT '${comment.replace(/['\\]/g, '\\$&')}'` : '';
  return `${quoteIfNeeded(name)}${separator}${sqlString(dataType)}${nullable ? '' : ' NOT NULL'}${remark}`;
}

/** A type as SQL, as Spark's `sql` has it: `MAP<STRING, DECIMAL(9,2)>`. */
export function sqlString(type: DataType): string {
  switch (type.kind) {
    case 'struct':
      return `STRUCT<${type.fields.map((field) => fieldSql(field, ': ')).join(', ')}>`;
    case 'array':
      return `ARRAY<${sqlString(type.elementType)}>`;
    case 'map':
      return `MAP<${sqlString(type.keyType)}, ${sqlString(type.valueType)}>`;
    default:
      return catalogString(type).toUpperCase();
  }
}

/** Text that is empty is a schema of no columns, though it is no type. */
export function typeOrSchema(type: TypeLike): DataType {
  return type === '' ? parseSchema(type) : parseType(type);
}

/**
 * A schema as a list of columns in DDL, or any other type as SQL. DDL has no words for `containsNull`, nor for any
 * metadata but a comment.
 *
 * @example
 * toDDL(StructType([StructField('id', LongType(), false)])); // 'id BIGINT NOT NULL'
 */
export function toDDL(schema: TypeLike): string {
  const type = typeOrSchema(schema);
  return type.kind === 'struct' ? type.fields.map((field) => fieldSql(field, ' ')).join(',') : sqlString(type);
}

function abridged(type: DataType): string {
  if (!isNested(type)) return catalogString(type);
  const fields = childFields(type);
  const parts = fields
    .slice(0, MOST_FIELDS_SHOWN)
    .map(({ name, dataType }) => (type.kind === 'struct' ? `${name}:` : '') + abridged(dataType));
  if (fields.length > parts.length) parts.push(`... ${fields.length - parts.length} more fields`);
  return `${type.kind}<${parts.join(',')}>`;
}

/**
 * A type in short, for people. As in Spark, a struct shows its first 25 fields.
 *
 * @example
 * simpleString('id LONG, tags ARRAY<STRING>'); // 'struct<id:bigint,tags:array<string>>'
 */
export function simpleString(type: TypeLike): string {
  return abridged(typeOrSchema(type));
}

function branches(parent: DataType, indent: string): string[] {
  const flag = parent.kind === 'struct' ? 'nullable' : parent.kind === 'array' ? 'containsNull' : 'valueContainsNull';
  return childFields(parent).flatMap(({ name, dataType, nullable }) => {
    const nullability = parent.kind === 'map' && name === 'key' ? '' : ` (${flag} = ${nullable})`;
    const line = `${indent}-- ${escapeControls(name)}: ${typeName(dataType)}${nullability}\n`;
    return [line, ...branches(dataType, `${indent}    |`)];
  });
}

/**
 * A schema as the tree that `printSchema` prints.
 *
 * @example
 * treeString('id BIGINT NOT NULL'); // 'root\n |-- id: long (nullable = false)\n'
 */
export function treeString(schema: SchemaLike): string {
  return `root\n${branches(parseSchema(schema), ' |').join('')}`;
}
