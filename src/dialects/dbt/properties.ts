// The properties files of dbt: models, seeds, snapshots and the tables of sources.

import * as z from 'zod/mini';
import { type Model, maybe, membersIn, name, parsed, textIn } from '../models.js';
import { type DbtTable, dbtModel, latestOf } from './table.js';
import type { DbtTest } from './tests.js';

const list = maybe(z.array(z.unknown()));
const selection = maybe(z.union([z.string(), z.array(name)], 'a list of columns'));
const tested = { constraints: list, tests: list, data_tests: list };
const column = z.object({
  name: maybe(name),
  data_type: maybe(z.string()),
  description: z.optional(z.unknown()),
  quote: z.optional(z.unknown()),
  ...tested,
  include: selection,
  exclude: selection,
});
const columns = maybe(z.array(column));
const version = z.object({ v: name, columns, ...tested });
const model = z.object({ name, columns, ...tested, latest_version: maybe(name), versions: maybe(z.array(version)) });
const models = maybe(z.array(model));
const file = z.object({
  models,
  seeds: models,
  snapshots: models,
  sources: maybe(z.array(z.object({ name, tables: models }))),
});

type Column = z.output<typeof column>;
type Table = z.output<typeof model>;
type Version = z.output<typeof version>;

/** A test is its name, its name over its settings, or its settings with `test_name` among them. */
function testOf(given: unknown, column?: string): DbtTest {
  const members = membersIn(given);
  const [key = String(given)] = Object.keys(members);
  const {
    test_name: test = key,
    name: own,
    config,
    arguments: named,
    ...rest
  } = 'test_name' in members ? members : membersIn(members[key]);
  const settings = { ...rest, ...membersIn(named), ...membersIn(config) };
  return { test: String(test), name: textIn(own), column: textIn(settings.column_name) ?? column, settings };
}

const testsOf = ({ tests, data_tests }: Pick<Column, 'tests' | 'data_tests'>, column?: string): DbtTest[] =>
  [...(tests ?? []), ...(data_tests ?? [])].map((test) => testOf(test, column));

/** A version's columns: those of its model that it includes, with its own in their place or after them. */
function versioned(base: readonly Column[], own: readonly Column[]): Column[] {
  const { include, exclude } = own.find((entry) => typeof entry.name !== 'string') ?? {};
  const kept = base.filter(
    ({ name: each }) => (!Array.isArray(include) || include.includes(each ?? '')) && ![exclude].flat().includes(each),
  );
  return [
    ...new Map(
      [...kept, ...own].filter((entry) => typeof entry.name === 'string').map((entry) => [entry.name, entry]),
    ).values(),
  ];
}

/** A version's own constraints and tests take the place of its model's. */
function tableOf(table: Table, own?: Version): DbtTable {
  const listed = versioned(table.columns ?? [], own?.columns ?? []);
  return {
    name: table.name,
    columns: listed.map((each) => ({
      name: each.name ?? '',
      dataType: each.data_type,
      description: each.description,
      quote: each.quote,
      constraints: (each.constraints ?? []).map(membersIn),
    })),
    constraints: (own?.constraints?.length ? own.constraints : (table.constraints ?? [])).map(membersIn),
    tests: [
      ...listed.flatMap((each) => testsOf(each, each.name ?? '')),
      ...testsOf(own?.tests || own?.data_tests ? own : table),
    ],
  };
}

/** A model is its latest version, and each version is also a model of its own, as `orders.v2`. */
function modelsOf(table: Table, platform: string | undefined, prefix = ''): Model[] {
  const versions = table.versions ?? [];
  const latest = latestOf(
    versions.map(({ v }) => v),
    table.latest_version,
  );
  return [
    dbtModel(
      [prefix + table.name, table.name],
      tableOf(
        table,
        versions.find(({ v }) => v === latest),
      ),
      platform,
    ),
    ...versions.map((each) => dbtModel([`${table.name}.v${each.v}`], tableOf(table, each), platform, 'version')),
  ];
}

export function dbtModels(document: unknown, platform: string | undefined): Model[] {
  const { sources, ...kinds } = parsed(file, document);
  return [
    ...Object.values(kinds).flatMap((tables) => (tables ?? []).flatMap((table) => modelsOf(table, platform))),
    ...(sources ?? []).flatMap((source) =>
      (source.tables ?? []).flatMap((table) => modelsOf(table, platform, `${source.name}.`)),
    ),
  ];
}
