// What a table has beside its columns, taken through a migration: under the new names, and without what is dropped.

import type { TableConstraint, TableDefinition, Transform } from '../../contracts/table.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { formatPath, type Path, parsePath } from '../../types/path.js';
import { isWithin, readsColumn, referenceTo, replaceColumns } from '../references.js';

export type Check = Extract<TableConstraint, { kind: 'check' }>;

export const STATS_COLUMNS = 'delta.dataSkippingStatsColumns';

export const checksIn = ({ constraints = [] }: TableDefinition): Check[] =>
  constraints.filter((constraint) => constraint.kind === 'check');

export function refusedMigration(cause: string): SchemacastError {
  return new SchemacastError('UNSUPPORTED_IN_SQL', printable(`No migration is given, since ${cause}`));
}

/** Names match as in a diff. */
const indexOf = (type: DataType, name: string): number =>
  childFields(type).findIndex((field) => field.name.trim().toLowerCase() === name.trim().toLowerCase());

export function fieldIn(type: DataType, [name, ...rest]: Path): StructField | undefined {
  const field = childFields(type)[indexOf(type, name)];
  return field && rest.length > 0 ? fieldIn(field.dataType, rest) : field;
}

/** The name that each step of an old path has afterwards. `renamed` is `old` under the names that were asked for. */
function pathAfter(path: Path, old: DataType, renamed: DataType, wanted: DataType | undefined): Path {
  const index = path.length > 0 ? indexOf(old, path[0]) : -1;
  if (index < 0) return path;
  const [before, after] = [childFields(old)[index], childFields(renamed)[index]];
  const target = wanted && fieldIn(wanted, [after.name]);
  const name = (target ?? after).name;
  const rest = pathAfter(path.slice(1), before.dataType, after.dataType, target?.dataType);
  return [name === before.name ? path[0] : name, ...rest];
}

/** An expression goes into statements as it is, so it must not be able to end the clause that holds it. */
function requireEnclosed(expression: string): string {
  const bare = expression.replace(/\br'[^']*'|\br"[^"]*"|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`/gis, '');
  let depth = 0;
  for (const char of bare) if (depth >= 0) depth += Number(char === '(') - Number(char === ')');
  if (depth === 0 && !/[;'"`]|--|\/\*/.test(bare) && !expression.includes('${')) return expression;
  throw refusedMigration(
    `the table's expression ${expression} cannot stand safely in a script. Restate it without comments.`,
  );
}

/** The definition under the new names. */
export function withNewNames(
  table: TableDefinition,
  old: StructType,
  renamed: StructType,
  wanted: StructType,
): TableDefinition {
  const after = (path: Path): Path => pathAfter(path, old, renamed, wanted);
  const column = (path: string): string => formatPath(after(parsePath(path)));
  const expression = (text: string): string =>
    replaceColumns(requireEnclosed(text), (path) =>
      after(path).every((name, depth) => name === path[depth]) ? undefined : referenceTo(after(path)),
    );
  const moved = <Item extends Transform>(item: Item): Item => ({ ...item, column: column(item.column) });
  const byColumn = <Value>(
    all: Readonly<Record<string, Value>> = {},
    change = (value: Value): Value => value,
  ): Record<string, Value> =>
    Object.fromEntries(Object.entries(all).map(([path, value]) => [column(path), change(value)]));
  const indexed = table.properties?.[STATS_COLUMNS];
  return {
    ...table,
    properties: { ...table.properties, ...(indexed && { [STATS_COLUMNS]: expression(indexed) }) },
    partitions: table.partitions?.map(moved),
    sortOrder: table.sortOrder?.map(moved),
    clustering: table.clustering?.map(column),
    buckets: table.buckets && { ...table.buckets, columns: table.buckets.columns.map(column) },
    identifierFields: table.identifierFields?.map(column),
    constraints: table.constraints?.map((constraint) =>
      constraint.kind === 'check' ? { ...constraint, condition: expression(constraint.condition) } : constraint,
    ),
    generated: byColumn(table.generated, expression),
    defaults: byColumn(table.defaults, requireEnclosed),
    identity: byColumn(table.identity),
  };
}

/** What the table does with a column, or with a field within it, apart from checking it. */
export function layoutRoleOf(table: TableDefinition, path: Path): string | undefined {
  const has = (columns: readonly (string | Transform)[] = []): boolean =>
    columns.some((item) => isWithin(parsePath(typeof item === 'string' ? item : item.column), path));
  if (has(table.partitions) || has(table.buckets?.columns)) return 'partitioned';
  if (has(table.clustering)) return 'clustered';
  if (has(table.sortOrder)) return 'sorted';
  return has(table.identifierFields) ? 'identified' : undefined;
}

/** The definition without what rests on dropped columns, and a sentence for each thing that goes with them. */
export function withoutDropped(
  table: TableDefinition,
  dropped: readonly Path[],
): { table: TableDefinition; notes: string[] } {
  const stays = (item: string | Transform): boolean =>
    !dropped.some((path) => isWithin(parsePath(typeof item === 'string' ? item : item.column), path));
  const readsDropped = (expression: string): Path | undefined =>
    dropped.find((path) => readsColumn(expression, path, true));
  const staying = <Value>(all: Readonly<Record<string, Value>> = {}): Record<string, Value> =>
    Object.fromEntries(Object.entries(all).filter(([column]) => stays(column)));
  for (const [column, expression] of Object.entries(staying(table.generated))) {
    const source = readsDropped(expression);
    if (source)
      throw refusedMigration(`column ${column} is generated from ${formatPath(source)}. Keep both, or drop both.`);
  }
  const lostChecks = checksIn(table).filter(({ condition }) => readsDropped(condition));
  const notes = [
    ...dropped.flatMap((path) => {
      const role = layoutRoleOf(table, path);
      return role ? [`column ${formatPath(path)}: it is dropped, so the table is no longer ${role} by it.`] : [];
    }),
    ...lostChecks.map(
      ({ name, condition }) => `The constraint ${name ?? condition} goes with the column that it reads.`,
    ),
  ];
  const { [STATS_COLUMNS]: indexed, ...properties } = table.properties ?? {};
  const stillIndexed = indexed?.match(/(?:`[^`]*`|[^,`])+/g)?.filter((name) => stays(name.trim())) ?? [];
  return {
    notes: notes.map(printable),
    table: {
      ...table,
      properties: { ...properties, ...(stillIndexed.length > 0 && { [STATS_COLUMNS]: stillIndexed.join() }) },
      partitions: table.partitions?.filter(stays),
      sortOrder: table.sortOrder?.filter(stays),
      clustering: table.clustering?.filter(stays),
      buckets: table.buckets?.columns.every(stays) ? table.buckets : undefined,
      // A part of a key identifies nothing.
      identifierFields: table.identifierFields?.every(stays) ? table.identifierFields : undefined,
      constraints: table.constraints?.filter((constraint) => !lostChecks.includes(constraint as Check)),
      generated: staying(table.generated),
      defaults: staying(table.defaults),
      identity: staying(table.identity),
    },
  };
}
