import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { repeatsIn } from '../../types/name-match.js';
import { fieldOf } from '../../types/nodes.js';
import { parseSchema, parseType, type SchemaLike, type TypeLike } from '../../types/parse.js';
import { formatPath, type Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { atColumn, checkMappingOptions, checkSystem, type MappingOptions } from './options.js';
import { type TypeSystem, tableOf } from './tables.js';
import { lossesOf, rowFor } from './way-back.js';

/** A string literal that Python and JavaScript read alike, with nothing in it that could steer a terminal. */
export const stringLiteral = (text: string): string => printable(JSON.stringify(text));

/** The table's name for a type, without its parameters. */
export function nameIn(type: DataType, system: TypeSystem, options: MappingOptions, path: Path): string {
  const { type: name, refuse } = rowFor(type, system, options);
  if (name !== undefined) return name;
  const message = atColumn(path, `${sqlString(type)} has no ${tableOf(system).name} type. ${refuse}`);
  throw new SchemacastError('UNSUPPORTED_DATATYPE', message, path.length > 0 ? { path: formatPath(path) } : {});
}

/** pyarrow prints every name bare, but these could not be read back so. */
const arrowName = (name: string): string => (/^[">]|:/.test(name) ? stringLiteral(name) : name);

function arrowText(type: DataType): string {
  const name = nameIn(type, 'arrow', {}, []);
  if (type.kind === 'decimal') return `${name}(${type.precision}, ${type.scale})`;
  if (type.kind === 'map') return `${name}<${arrowText(type.keyType)}, ${arrowText(type.valueType)}>`;
  if (type.kind !== 'array' && type.kind !== 'struct') return name;
  const member = (field: StructField): string =>
    `${arrowName(field.name)}: ${arrowText(field.dataType)}${field.nullable ? '' : ' not null'}`;
  return `${name}<${childFields(type).map(member).join(', ')}>`;
}

function pythonHint(type: DataType, path: Path): string {
  const fields = childFields(type);
  const hints = fields.map(({ name, dataType }) => pythonHint(dataType, [...path, name]));
  if (type.kind !== 'struct')
    return nameIn(type, 'python', {}, path) + (hints.length > 0 ? `[${hints.join(', ')}]` : '');
  requireDistinctNames(type, path);
  return `TypedDict("Row", {${fields.map(({ name }, at) => `${stringLiteral(name)}: ${hints[at]}`).join(', ')}})`;
}

export function warnOfLosses(field: StructField, system: TypeSystem, options: MappingOptions, path: Path): void {
  for (const loss of lossesOf(field, system, options, path)) options.onWarning?.(atColumn(loss.path, loss.text));
}

export function textFor(field: StructField, system: TypeSystem, options: MappingOptions, path: Path): string {
  const text = system === 'arrow' ? arrowText(field.dataType) : nameIn(field.dataType, system, options, path);
  warnOfLosses(field, system, options, path);
  return text;
}

/** Refuses a struct with two fields of one name, of which an object or a dict would keep only the last. */
export function requireDistinctNames({ fields }: StructType, parent: Path = []): void {
  const [repeated] = repeatsIn(fields, ({ name }) => name);
  if (!repeated) return;
  const path = [...parent, repeated.name];
  const message = atColumn(path, 'two fields have this name. Rename one of them.');
  throw new SchemacastError('COLUMN_ALREADY_EXISTS', message, { path: formatPath(path) });
}

/**
 * The type that holds a Spark type's values in Python, NumPy, pandas, R or Arrow.
 *
 * @example
 * fromSparkType('bigint', 'pandas', { nullableDtypes: true }); // 'Int64'
 * fromSparkType('bigint', 'r', { onWarning: console.warn }); // 'numeric', and a warning of 2^53
 */
export function fromSparkType(type: TypeLike, system: TypeSystem, options: MappingOptions = {}): string {
  checkSystem(system);
  checkMappingOptions(options);
  return textFor(fieldOf('', parseType(type)), system, options, []);
}

/**
 * A schema's columns in another system's terms, as `schemaFrom` takes them.
 *
 * @example
 * schemaTo('python', 'id BIGINT, tags ARRAY<STRING>'); // { id: 'int', tags: 'list[str]' }
 */
export function schemaTo(system: TypeSystem, schema: SchemaLike, options: MappingOptions = {}): Record<string, string> {
  checkSystem(system);
  checkMappingOptions(options);
  const struct = parseSchema(schema);
  requireDistinctNames(struct);
  const entries = struct.fields.map((field) => {
    const text = textFor(field, system, options, [field.name]);
    return [field.name, system === 'python' ? pythonHint(field.dataType, [field.name]) : text];
  });
  return Object.fromEntries(entries);
}
