// How each dialect of schema is recognized. It stands apart from the readers, so that telling a schema from data, and
// reading plain DDL, load none of them and no YAML parser.

import { isObject, type Members } from '../errors/described.js';

export interface DialectSignature {
  /** Endings of file names that settle that a file is a schema. */
  readonly extensions?: readonly string[];
  /** For a dialect of YAML or JSON: whether a document has its shape. Data must not pass. */
  readonly hasShape?: (document: unknown) => boolean;
  /** Keys at the top that mark the dialect in a document that is known to be a schema, however faulty. */
  readonly keys?: readonly string[];
  /** For a dialect with a syntax of its own: whether text is in it. */
  readonly matches?: (text: string) => boolean;
}

const objectWith =
  (test: (document: Members) => boolean) =>
  (document: unknown): boolean =>
    isObject(document) && test(document);

const isListOf = (value: unknown, test: (item: Members) => boolean): value is Members[] =>
  Array.isArray(value) && value.length > 0 && value.every((item) => isObject(item) && test(item));

const isField = (field: Members): boolean => typeof field.name === 'string' && 'type' in field;
const isStruct = (value: unknown): boolean => isObject(value) && value.type === 'struct' && Array.isArray(value.fields);

const BIGQUERY_TYPE =
  /^(?:string|bytes|integer|int64|float|float64|(?:big)?numeric|bool(?:ean)?|timestamp|date(?:time)?|time|geography|json|record|struct)$/i;

/** Rows may have a name and a type too, but hardly types that are mostly BigQuery's. */
function isBigQueryFields(value: unknown): boolean {
  return (
    isListOf(value, isField) && value.filter(({ type }) => BIGQUERY_TYPE.test(String(type))).length * 2 >= value.length
  );
}

function isBigQuery(document: unknown): boolean {
  if (!isObject(document)) return isBigQueryFields(document);
  const isBare = Object.keys(document).length === 1;
  const isTable = isBare || 'tableReference' in document || document.kind === 'bigquery#table';
  const { schema } = document;
  if (isObject(schema)) return isTable && !('type' in schema) && isBigQueryFields(schema.fields);
  return isBare && isBigQueryFields(document.fields);
}

const isAvroRecord = ({ type, fields }: Members): boolean =>
  (type === 'record' || type === 'error') && Array.isArray(fields);

function isAvro(document: unknown): boolean {
  // BigQuery lists records too, among its other fields.
  const isNamedType = (type: Members): boolean =>
    /^(?:record|error|enum|fixed)$/.test(String(type.type)) && !('mode' in type);
  if (Array.isArray(document))
    return document.filter(isObject).every(isNamedType) && document.filter(isObject).some(isAvroRecord);
  return isObject(document) && (isAvroRecord(document) || ('protocol' in document && isAvro(document.types)));
}

function isIceberg(document: Members): boolean {
  if (isStruct(document)) return isListOf(document.fields, (field) => 'id' in field && 'required' in field);
  const table = isObject(document.metadata) ? document.metadata : document;
  return 'format-version' in table && ('schemas' in table || 'schema' in table);
}

const describesValue = (value: unknown): boolean =>
  isObject(value) && ['type', '$ref', 'anyOf', 'oneOf', 'allOf', 'enum', 'const'].some((key) => key in value);

function isJsonSchema(document: Members): boolean {
  const { $schema, $ref, type, properties, items, allOf, components } = document;
  if (typeof $schema === 'string' && $schema.includes('json-schema.org')) return true;
  if ('openapi' in document || 'swagger' in document) return isObject(components) || isObject(document.definitions);
  if (typeof $ref === 'string' && ('$defs' in document || 'definitions' in document)) return true;
  if (isListOf(allOf, (part) => describesValue(part) || 'properties' in part)) return true;
  if (type === 'array') return describesValue(items);
  if (!isObject(properties) || (type !== undefined && ![type].flat().includes('object'))) return false;
  const members = Object.values(properties);
  const areSchemas = members.every((member) => isObject(member) || typeof member === 'boolean');
  return areSchemas && (type !== undefined || members.some(describesValue));
}

/** A row may have a column named `schema`, as a list of tables does. One word is no DDL. */
function isContract({ schema, payload, onInvalid }: Members): boolean {
  if (onInvalid !== undefined) return true;
  return typeof schema === 'string' ? /\S[\s<]+\S|^\w+:\w/.test(schema) : isStruct(schema) && payload === undefined;
}

const DBT_KEYS = ['models', 'sources', 'seeds', 'snapshots'];

function isDbt(document: Members): boolean {
  const isTable = (table: Members): boolean => 'name' in table && ('columns' in table || 'tables' in table);
  return DBT_KEYS.some((key) => Array.isArray(document[key]) && document[key].some(objectWith(isTable)));
}

/** The lines of pasted output, without blank ones and without the prompts of a Python or Scala shell. */
export function pastedLines(text: string): string[] {
  return text
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '' && !/^(?:>>>|scala>|In \[\d+\]:|Out\[\d+\]:\s*$)/.test(line));
}

const ARROW_ONLY =
  /: (?:null|bool|u?int\d+|halffloat|large_\w+|\w+_view|date(?:32|64)|time(?:32|64)|decimal\d+|list|dictionary|duration|extension|fixed_size_\w+|timestamp(?=\[))(?:$|[<([]| not null$)/;
const ARROW_OR_DDL = /: (?:string|binary|float|double|struct|map)(?:$|<| not null$)/;

function isArrowSchema(text: string): boolean {
  const lines = pastedLines(text).map((line) => line.trimEnd());
  if (/^pyarrow\.(?:Table|RecordBatch)$/.test(lines[0])) return true;
  const end = lines.findIndex((line) => /^\s*-- (?:schema|field) metadata/.test(line));
  const fields = lines.slice(0, end < 0 ? undefined : end).filter((line) => !/^\s+child \d+, /.test(line));
  if (!fields.every((line) => !line.endsWith(',') && (ARROW_ONLY.test(line) || ARROW_OR_DDL.test(line)))) return false;
  // A struct of DDL may be spread over lines too, but only pyarrow's close every bracket on the line that opens it.
  const isWhole = (line: string): boolean =>
    line.split('<').length === line.split('>').length || line.includes(' (... ');
  return fields.length > 0 && fields.every(isWhole) && (lines.length > 1 || ARROW_ONLY.test(fields[0]));
}

const DTYPE_LINE =
  /\S(?: {2}|\t) *(?:object|category|bool(?:ean)?|str(?:ing)?|[uU]?[iI]nt\d+|[fF]loat\d+|(?:datetime64|timedelta64|period|Sparse)\[[^\]]+\]|\S+\[(?:pyarrow|python)\])$/;

function isPandasDtypes(text: string): boolean {
  const lines = pastedLines(text).map((line) => line.trim());
  if (lines.some((line) => /^(?:Length: \d+, )?dtype: object$|^<class 'pandas\.[\w.]*DataFrame'>$/.test(line)))
    return true;
  // One column of type `string` or `boolean` is DDL too.
  const isDdlToo = lines.length === 1 && /\s(?:string|boolean)$/.test(lines[0]);
  return lines.length > 0 && !isDdlToo && lines.every((line) => DTYPE_LINE.test(line));
}

const PYTHON_STARTS = [
  /^(?:class \w+ *(?:[([].*|: *(?:#.*)?)|from [\w.]+ import .*|import [a-z_][\w.]*(?: as \w+)?)\r?$/m,
  /^(?:Out\[\d+\]: *)?(?:\w+ *= *)?(?:\w+\.)*(?:StructType|Schema|schema|dtype|OrderedDict|TypedDict)\(/m,
  /^(?:Out\[\d+\]: *)?(?:\w+ *= *)?(?:\[\s*(?:\(['"]|StructField\()|\{\s*'|\{\s*"[^"\n]*": (?:p[la]|np)\.)/m,
];

const DESCRIBE_HEADER = /^[|# \t]{0,80}col_name[ \t|]+data_type\b/im;
/** The spark-sql shell prints no header, and pads each cell before its tab. */
const DESCRIBE_ROW = /^\S[^\t\n]* \t[a-z]+[^\t\n]*\t/;

/** A document is of the first dialect whose shape it has, and text of the first that matches. */
export const SIGNATURES = {
  'data-contract': { hasShape: objectWith((document) => 'dataContractSpecification' in document) },
  odcs: {
    hasShape: objectWith(
      ({ kind, apiVersion, schema }) => kind === 'DataContract' || (!!apiVersion && Array.isArray(schema)),
    ),
    keys: ['apiVersion'],
  },
  'dbt-manifest': {
    hasShape: objectWith(({ metadata, nodes }) => isObject(metadata) && 'dbt_schema_version' in metadata && !!nodes),
  },
  iceberg: { hasShape: objectWith(isIceberg) },
  avro: { extensions: ['avsc', 'avpr'], hasShape: isAvro },
  'spark-json': { hasShape: isStruct },
  bigquery: { hasShape: isBigQuery },
  contract: { extensions: ['yaml', 'yml'], hasShape: objectWith(isContract), keys: ['schema'] },
  jsonschema: { extensions: ['schema.json'], hasShape: objectWith(isJsonSchema), keys: ['properties', '$defs'] },
  dbt: { hasShape: objectWith(isDbt), keys: DBT_KEYS },
  python: { extensions: ['py', 'pyi'], matches: (text) => PYTHON_STARTS.some((start) => start.test(text)) },
  'create-table': {
    extensions: ['hql'],
    matches: (text) =>
      /(?:^|;)[ \t]*(?:create|replace)\s+(?:\w+\s+){0,5}?(?:table|materialized view)\s+\S+\s*[^\s,]/im.test(text),
  },
  'print-schema': { matches: (text) => /^\s*(?:root\s+)?\|-- .*: \w/.test(pastedLines(text).slice(0, 2).join('\n')) },
  describe: { matches: (text) => DESCRIBE_HEADER.test(text) || DESCRIBE_ROW.test(text) },
  pandas: { matches: isPandasDtypes },
  pyarrow: { matches: isArrowSchema },
  ddl: {
    extensions: ['ddl', 'sql', 'schema'],
    matches: (text) =>
      /^\s*(--|\/\*|struct\s*<|(\w+|`[^`]+`)( +| *: *)[a-z_]+\s*([,(<]|not null|comment|$))/i.test(text),
  },
} satisfies Record<string, DialectSignature>;

export type DialectName = keyof typeof SIGNATURES;

export const DIALECT_NAMES = /* @__PURE__ */ Object.keys(SIGNATURES) as DialectName[];

export const signatureOf = (dialect: DialectName): DialectSignature => SIGNATURES[dialect];
