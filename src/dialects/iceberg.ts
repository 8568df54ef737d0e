// Iceberg's JSON: a schema, or a table's metadata file with its partitions, sort order and properties.
// Only field ids are read, which have 32 bits. The ids of snapshots, which have 64, are never looked at.

import table from '../../mappings/iceberg.json' with { type: 'json' };
import type { Contract } from '../contracts/contract.js';
import type { SortField, TableDefinition, Transform } from '../contracts/table.js';
import { described, isObject, type Members } from '../errors/described.js';
import type { DataType, StructField } from '../types/model.js';
import { arrayOf, fieldOf, mapOf, structOf } from '../types/nodes.js';
import { parseType } from '../types/parse.js';
import { formatPath, type Path } from '../types/path.js';
import { locating, namedMembers } from '../types/shapes.js';
import { parseJson } from './documents.js';
import { commented, invalidAt, invalidContract, itemsIn, membersIn, textIn } from './models.js';
import { ContractDraft } from './rules/draft.js';
import { tableType } from './type-tables.js';

const NEWEST_VERSION = 3;
const SPARK_TRANSFORMS: Readonly<Record<string, string>> = {
  year: 'years',
  month: 'months',
  day: 'days',
  hour: 'hours',
};

/** Reads a schema, and records the path of each field under its id. */
function fieldsOf(struct: Members, parent: Path, draft: ContractDraft, paths: Map<unknown, string>): StructField[] {
  function typeOf(type: unknown, path: Path): DataType {
    draft.count(path.length);
    if (typeof type === 'string')
      return type.startsWith('decimal')
        ? locating(path, () => parseType(type))
        : tableType(table, type.replace(/[[(].*/s, ''), path, draft);
    const members = membersIn(type);
    switch (members.type) {
      case 'struct':
        return structOf(fieldsOf(members, path, draft, paths));
      case 'list':
        return arrayOf(typeOf(members.element, [...path, 'element']), members['element-required'] !== true);
      case 'map': {
        const [key, value] = ['key', 'value'].map((name) => typeOf(members[name], [...path, name]));
        return mapOf(key, value, members['value-required'] !== true);
      }
      default:
        throw invalidAt(
          path,
          `An Iceberg type is a name, a struct, a list or a map, not ${described(members.type ?? type)}.`,
        );
    }
  }

  return namedMembers(struct.fields, parent).map((field) => {
    const path = [...parent, field.name];
    paths.set(field.id, formatPath(path));
    const type = typeOf(field.type, path);
    const value = field['write-default'] ?? field['initial-default'] ?? null;
    // Bytes are written in hexadecimal, and the members of nested values under their ids.
    if (value !== null && typeof value !== 'object' && type.kind !== 'binary') draft.set(path, { default: value });
    return fieldOf(field.name, type, field.required !== true, commented(field.doc));
  });
}

/** The entry of a list that the metadata names as current, such as its schema among all that it has had. */
function current(metadata: Members, list: string, idKey: string, currentKey: string): Members | undefined {
  if (metadata[list] === undefined) return undefined;
  const found = itemsIn(metadata[list]).find((entry) => membersIn(entry)[idKey] === metadata[currentKey]);
  if (isObject(found)) return found;
  throw invalidContract(
    `The table's ${currentKey} is ${described(metadata[currentKey])}, and none of its ${list} has that id.`,
  );
}

function definitionOf(metadata: Members, schema: Members, paths: ReadonlyMap<unknown, string>): TableDefinition {
  function columnOf(id: unknown): string {
    const path = paths.get(id);
    if (path === undefined)
      throw invalidContract(`The table refers to field ${described(id)}, which its schema lacks.`);
    return path;
  }
  function transformOf(field: Members): Transform {
    const [, name = String(field.transform), size] = /^(\w+)\[(\d+)\]$/.exec(String(field.transform)) ?? [];
    const column = columnOf(field['source-id'] ?? itemsIn(field['source-ids'])[0]);
    return {
      transform: Object.hasOwn(SPARK_TRANSFORMS, name) ? SPARK_TRANSFORMS[name] : name,
      column,
      ...(size && { size: Number(size) }),
    };
  }
  const spec = current(metadata, 'partition-specs', 'spec-id', 'default-spec-id')?.fields ?? metadata['partition-spec'];
  // Version 1 keeps a partition field that was dropped, under the transform `void`.
  const partitions = itemsIn(spec)
    .map(membersIn)
    .filter(({ transform }) => transform !== 'void')
    .map(transformOf);
  const order = metadata['default-sort-order-id']
    ? current(metadata, 'sort-orders', 'order-id', 'default-sort-order-id')
    : undefined;
  const sortOrder = itemsIn(order?.fields)
    .map(membersIn)
    .map(
      (field): SortField => ({
        ...transformOf(field),
        descending: field.direction === 'desc',
        nullsFirst: field['null-order'] === 'nulls-first',
      }),
    );
  const identifierFields = itemsIn(schema['identifier-field-ids']).map(columnOf);
  const { comment, ...stated } = membersIn(metadata.properties);
  const version = metadata['format-version'];
  const properties = Object.entries({ ...stated, ...(version !== undefined && { 'format-version': version }) });
  return {
    provider: 'iceberg',
    ...(typeof metadata.location === 'string' && { location: metadata.location }),
    ...(textIn(comment) && { comment: String(comment) }),
    ...(properties.length > 0 && {
      properties: Object.fromEntries(properties.map(([key, value]) => [key, String(value)])),
    }),
    ...(partitions.length > 0 && { partitions }),
    ...(sortOrder.length > 0 && { sortOrder }),
    ...(identifierFields.length > 0 && { identifierFields }),
  };
}

export function icebergDocumentContract(document: unknown): Contract {
  const top = membersIn(document);
  // A REST catalog wraps the metadata with its location.
  const metadata = top.type === 'struct' ? { schema: top } : isObject(top.metadata) ? top.metadata : top;
  if (Number(metadata['format-version']) > NEWEST_VERSION)
    throw invalidContract(
      `The table has Iceberg's format version ${metadata['format-version']}, and versions 1 to ${NEWEST_VERSION} are read.`,
    );
  const hasOnlyOne = metadata['current-schema-id'] === undefined && isObject(metadata.schema);
  const schema =
    (hasOnlyOne ? undefined : current(metadata, 'schemas', 'schema-id', 'current-schema-id')) ??
    membersIn(metadata.schema);
  const draft = new ContractDraft();
  const paths = new Map<unknown, string>();
  return draft.finish(structOf(fieldsOf(schema, [], draft, paths)), definitionOf(metadata, schema, paths));
}

/** Reads the text of a `*.metadata.json` file, or of a schema alone. */
export function icebergContract(text: string): Contract {
  const document = parseJson(text);
  if (document === undefined)
    throw invalidContract("Iceberg's metadata is JSON, and this is not. The file may be cut short.");
  return icebergDocumentContract(document);
}
