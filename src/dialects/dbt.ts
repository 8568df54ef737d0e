// The properties files of dbt: models, seeds, snapshots and the tables of sources.

import * as z from 'zod/mini';
import { listMessages } from '../errors/problems.js';
import { printable, quote } from '../errors/quote.js';
import type { DataType, StructField, StructType } from '../types/model.js';
import { arrayOf, fieldOf, structOf } from '../types/nodes.js';
import { formatPath, type Path, parsePath } from '../types/path.js';
import { commented, invalidContract, type Model, maybe, name, parsed } from './models.js';
import { statedType } from './stated-type.js';

const constraints = maybe(z.array(z.object({ type: z.string(), columns: maybe(z.array(name)) })));
const selection = maybe(z.union([z.string(), z.array(name)], 'a list of columns'));
const column = z.object({
  name: maybe(name),
  data_type: maybe(z.string()),
  description: maybe(z.string()),
  constraints,
  tests: maybe(z.array(z.unknown())),
  data_tests: maybe(z.array(z.unknown())),
  include: selection,
  exclude: selection,
});
const columns = maybe(z.array(column));
const model = z.object({
  name,
  columns,
  constraints,
  latest_version: maybe(name),
  versions: maybe(z.array(z.object({ v: name, columns }))),
});
const models = maybe(z.array(model));
const file = z.object({
  models,
  seeds: models,
  snapshots: models,
  sources: maybe(z.array(z.object({ name, tables: models }))),
});

type Column = z.output<typeof column>;
type Table = z.output<typeof model>;

const forbidsNull = ({ type }: { type: string }): boolean => type === 'not_null' || type === 'primary_key';

/** A test with a condition, or one that only warns, promises nothing of every row. */
function testsNotNull(test: unknown): boolean {
  const settings = (test as { not_null?: unknown } | null)?.not_null;
  return test === 'not_null' || (settings !== undefined && !/"where"|"warn"/i.test(JSON.stringify(settings)));
}

function isRequired(given: Column, table: Table): boolean {
  const ofTable = (table.constraints ?? []).filter((constraint) => constraint.columns?.includes(given.name ?? ''));
  return (
    [...(given.constraints ?? []), ...ofTable].some(forbidsNull) ||
    [...(given.tests ?? []), ...(given.data_tests ?? [])].some(testsNotNull)
  );
}

/** Puts a field at a dotted path, which dbt uses for the fields of a struct or of an array's structs. */
function placed(parent: DataType, [first, ...rest]: Path, make: (known?: DataType) => StructField): DataType {
  if (parent.kind === 'array') return arrayOf(placed(parent.elementType, [first, ...rest], make), parent.containsNull);
  const fields = parent.kind === 'struct' ? [...parent.fields] : [];
  const found = fields.findIndex((field) => field.name === first);
  const known = fields[found] ?? fieldOf(first, structOf([]));
  fields[found < 0 ? fields.length : found] =
    rest.length === 0
      ? make(fields[found]?.dataType)
      : fieldOf(first, placed(known.dataType, rest, make), known.nullable, known.metadata);
  return structOf(fields);
}

function schemaOf(table: Table, listed: readonly Column[]): StructType {
  const messages: string[] = [];
  const paths = listed.map((given) => parsePath(given.name ?? ''));
  let schema: DataType = structOf([]);
  for (const [index, given] of listed.entries()) {
    const path = paths[index];
    const isParent = paths.some((other) => formatPath(other).startsWith(`${formatPath(path)}.`));
    const opened = /^array/i.test(given.data_type ?? '') ? arrayOf(structOf([])) : structOf([]);
    schema = placed(schema, path, (known) => {
      const type =
        (given.data_type ? statedType(given.data_type) : undefined) ?? known ?? (isParent ? opened : undefined);
      const cause = given.data_type
        ? `${quote(given.data_type)} has no Spark type. Give one as its data_type`
        : 'it has no data_type. Give it one';
      if (!type) messages.push(printable(`column ${given.name}: ${cause}.`));
      return fieldOf(path[path.length - 1], type ?? opened, !isRequired(given, table), commented(given.description));
    });
  }
  if (listed.length === 0) messages.push(`${quote(table.name)} has no columns. List them, each with its data_type.`);
  if (messages.length > 0) throw invalidContract(listMessages(`${quote(table.name)} has`, messages));
  return schema as StructType;
}

/** A version's columns: those of its model that it includes, with its own in their place or after them. */
function versioned(base: readonly Column[], own: readonly Column[]): Column[] {
  const { include, exclude } = own.find((entry) => !entry.name) ?? {};
  const kept = base.filter(
    ({ name: each }) => (!Array.isArray(include) || include.includes(each ?? '')) && ![exclude].flat().includes(each),
  );
  return [...new Map([...kept, ...own.filter((entry) => entry.name)].map((entry) => [entry.name, entry])).values()];
}

function modelOf(table: Table, wanted: string | undefined, prefix = ''): Model {
  const names = [...new Set([prefix + table.name, table.name])];
  const versions = table.versions ?? [];
  const latest =
    table.latest_version ??
    versions
      .map(({ v }) => v)
      .sort((left, right) => left.localeCompare(right, 'en', { numeric: true }))
      .at(-1);
  const version = versions.find(({ v }) => wanted === `${table.name}.v${v}`) ?? versions.find(({ v }) => v === latest);
  const read = (): StructType => schemaOf(table, versioned(table.columns ?? [], version?.columns ?? []));
  return { names: version ? [...names, `${table.name}.v${version.v}`] : names, read };
}

/** `wanted` may name a version, as `orders.v2` does. Otherwise a model is its latest. */
export function dbtModels(document: object, wanted: string | undefined): Model[] {
  const { sources, ...kinds } = parsed(file, document);
  return [
    ...Object.values(kinds).flatMap((tables) => (tables ?? []).map((table) => modelOf(table, wanted))),
    ...(sources ?? []).flatMap((source) =>
      (source.tables ?? []).map((table) => modelOf(table, wanted, `${source.name}.`)),
    ),
  ];
}
