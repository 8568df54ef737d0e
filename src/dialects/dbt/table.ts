// One table of dbt as a contract, whether a properties file or a manifest described it.

import type { Contract } from '../../contracts/contract.js';
import type { Members } from '../../errors/described.js';
import { listMessages } from '../../errors/problems.js';
import { printable, quote } from '../../errors/quote.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { folded } from '../../types/name-match.js';
import { arrayOf, fieldOf, STRING, structOf } from '../../types/nodes.js';
import { formatPath, type Path, parsePath } from '../../types/path.js';
import { requireDepth } from '../../types/shapes.js';
import { isNested } from '../../types/traits.js';
import { commented, invalidContract, type Model, textIn } from '../models.js';
import { ContractDraft } from '../rules/draft.js';
import { WarehouseTypes } from '../warehouse-types.js';
import { type DbtTest, hasJinja, TestReader } from './tests.js';

export interface DbtColumn {
  readonly name: string;
  readonly dataType?: string | null;
  readonly description?: unknown;
  /** The name is taken as it is written, dots and all. */
  readonly quote?: unknown;
  readonly constraints: readonly Members[];
}

export interface DbtTable {
  readonly name: string;
  readonly columns: readonly DbtColumn[];
  readonly constraints: readonly Members[];
  /** Those of the table and of its columns. */
  readonly tests: readonly DbtTest[];
}

const QUOTED = /^(?:"([^"]+)"|\[([^\]]+)\])$/;

function pathOf({ name, quote: isQuoted }: Pick<DbtColumn, 'name' | 'quote'>): Path {
  const [, inQuotes, inBrackets] = QUOTED.exec(name) ?? [];
  const whole = inQuotes ?? inBrackets ?? (isQuoted === true ? name : undefined);
  return whole === undefined ? parsePath(name) : [whole];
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

/** A dotted path with the `element` of each array that it passes through. */
function fullPath(type: DataType | undefined, path: Path): Path {
  if (path.length === 0 || !type || !isNested(type)) return path;
  if (type.kind === 'array') return ['element', ...fullPath(type.elementType, path)];
  const field = type.kind === 'struct' ? type.fields.find(({ name }) => name === path[0]) : undefined;
  return [path[0], ...fullPath(field?.dataType, path.slice(1))];
}

/** The listed columns, and after them any that only a test names. */
function columnsOf({ columns, tests }: DbtTable): Map<string, DbtColumn> {
  const byName = new Map(columns.map((column) => [formatPath(pathOf(column)), column]));
  const known = new Set(Array.from(byName.keys(), folded));
  for (const name of tests.flatMap(({ column, settings }) => [column, settings.combination_of_columns].flat()))
    if (typeof name === 'string' && /^[a-z_]\w*$/i.test(name) && !known.has(folded(name))) {
      byName.set(name, { name, constraints: [] });
      known.add(folded(name));
    }
  return byName;
}

function contractOf(table: DbtTable, platform: string | undefined): Contract {
  const columns = columnsOf(table);
  if (columns.size === 0)
    throw invalidContract(`${quote(table.name)} has no columns. List them, each with its data_type.`);
  const draft = new ContractDraft();
  const warehouse = new WarehouseTypes(platform, draft);
  const parents = new Set(
    [...columns.values()]
      .map(pathOf)
      .flatMap((path) => path.slice(1).map((_, depth) => formatPath(path.slice(0, depth + 1)))),
  );
  const messages: string[] = [];
  const untyped: string[] = [];
  const types = new Map<DbtColumn, DataType | undefined>();
  for (const column of columns.values()) {
    const path = pathOf(column);
    requireDepth(path.length);
    const stated = column.dataType && !hasJinja(column.dataType) ? column.dataType : undefined;
    const isOpen = parents.has(formatPath(path)) && !/[<(]/.test(stated ?? '');
    const type = stated && !isOpen ? warehouse.read(stated, path) : undefined;
    if (stated && !type && !isOpen)
      messages.push(printable(`column ${column.name}: ${quote(stated)} has no Spark type. Give one as its data_type.`));
    types.set(column, type);
  }
  if (messages.length > 0) throw invalidContract(listMessages(`${quote(table.name)} has`, messages));

  function schemaWith(required: ReadonlySet<DbtColumn>, onUntyped?: (column: DbtColumn) => void): StructType {
    let schema: DataType = structOf([]);
    for (const [column, stated] of types) {
      const path = pathOf(column);
      const opened = /^array/i.test(column.dataType ?? '') ? arrayOf(structOf([])) : structOf([]);
      // A description that is a call of doc() is only known to dbt.
      const metadata = commented(hasJinja(column.description) ? undefined : textIn(column.description));
      schema = placed(schema, path, (known) => {
        const inArray = known && opened.kind === 'array' && known.kind === 'struct' ? arrayOf(known) : known;
        const type = stated ?? inArray ?? (parents.has(formatPath(path)) ? opened : undefined);
        if (!type) onUntyped?.(column);
        return fieldOf(path[path.length - 1], type ?? STRING, !required.has(column), metadata);
      });
    }
    return schema as StructType;
  }

  // The tests need the shape of the schema, and the schema needs the tests for its nullability.
  const shape = schemaWith(new Set(), (column) => {
    untyped.push(pathOf(column)[0]);
    draft.note(pathOf(column), 'with no data_type, a column is checked by its name and tests, and is written as text.');
  });
  const inAnyCase = new Map(Array.from(columns, ([path, column]) => [folded(path), column]));
  const columnNamed = (name: string): DbtColumn | undefined =>
    [[name], pathOf({ name })]
      .map(formatPath)
      .map((path) => columns.get(path) ?? inAnyCase.get(folded(path)))
      .find(Boolean);
  for (const [column, type] of types)
    if (!type && untyped.includes(pathOf(column)[0])) draft.markUntyped(fullPath(shape, pathOf(column)));
  const required = new Set<DbtColumn>();
  const reader = new TestReader(draft, {
    untyped,
    pathOf(name) {
      const column = columnNamed(name);
      return column && fullPath(shape, pathOf(column));
    },
    require(name) {
      const column = columnNamed(name);
      if (column) required.add(column);
    },
  });
  for (const column of columns.values())
    for (const constraint of column.constraints) reader.addConstraint(constraint, column.name);
  for (const constraint of table.constraints) reader.addConstraint(constraint);
  for (const test of table.tests) reader.addTest(test);
  warehouse.noteDoubts();
  return draft.finish(schemaWith(required));
}

export function dbtModel(
  names: readonly string[],
  table: DbtTable,
  platform: string | undefined,
  role?: 'version',
): Model {
  const isEmpty = columnsOf(table).size === 0;
  return { names: [...new Set(names)], role: isEmpty ? 'empty' : role, read: () => contractOf(table, platform) };
}

/** The latest of a model's versions, which is the greatest unless one is named. */
export function latestOf(versions: readonly string[], named?: string | null): string | undefined {
  return named ?? versions.toSorted((left, right) => left.localeCompare(right, 'en', { numeric: true })).at(-1);
}
