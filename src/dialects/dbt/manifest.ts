// The manifest.json that dbt writes: every table of a project with its Jinja rendered, and the adapter that it runs on.

import type { Members } from '../../errors/described.js';
import { invalidContract, itemsIn, type Model, membersIn, textIn } from '../models.js';
import { type DbtTable, dbtModel, latestOf } from './table.js';
import type { DbtTest } from './tests.js';

const TABLE_KINDS: readonly unknown[] = ['model', 'seed', 'snapshot', 'source'];

function testOf({ name, test_metadata: metadata, column_name: column, config }: Members): DbtTest {
  const { name: test, namespace, kwargs } = membersIn(metadata);
  const { enabled, severity, where, error_if, fail_calc } = membersIn(config);
  const settings: Members = { ...membersIn(kwargs), enabled, severity, where, error_if, fail_calc };
  return {
    // A singular test is a query of its own, and has no metadata.
    test: test === undefined ? 'singular' : [namespace, test].filter(Boolean).join('.'),
    name: textIn(name),
    column: textIn(column ?? settings.column_name),
    settings,
  };
}

/** The tests of each table, by its id. Older manifests, and tests of sources, tell it only by what a test depends on. */
function testsByTable(nodes: readonly Members[]): Map<unknown, DbtTest[]> {
  const tests = new Map<unknown, DbtTest[]>();
  for (const node of nodes.filter(({ resource_type: kind }) => kind === 'test')) {
    const needed = itemsIn(membersIn(node.depends_on).nodes);
    const tables = node.attached_node ? [node.attached_node] : node.test_metadata ? needed.slice(-1) : needed;
    for (const table of tables) tests.set(table, [...(tests.get(table) ?? []), testOf(node)]);
  }
  return tests;
}

function tableOf(node: Members, tests: readonly DbtTest[] = []): DbtTable {
  const columns = Object.entries(membersIn(node.columns)).map(([key, column]) => {
    const { name = key, data_type, description, quote, constraints } = membersIn(column);
    return {
      name: String(name),
      dataType: textIn(data_type),
      description,
      quote,
      constraints: itemsIn(constraints).map(membersIn),
    };
  });
  return { name: String(node.name), columns, constraints: itemsIn(node.constraints).map(membersIn), tests };
}

export function manifestModels(document: unknown, stated: string | undefined): Model[] {
  const { metadata, nodes, sources } = membersIn(document);
  const { adapter_type: adapter, dbt_schema_version: format } = membersIn(metadata);
  if (!String(format).includes('/manifest/'))
    throw invalidContract("This file of dbt's is not its manifest. Name target/manifest.json.");
  const platform = stated ?? textIn(adapter);
  const all = Object.entries({ ...membersIn(nodes), ...membersIn(sources) }).map(
    ([id, node]): Members => ({ ...membersIn(node), id }),
  );
  const tests = testsByTable(all);
  const tables = all.filter(({ resource_type: kind }) => TABLE_KINDS.includes(kind));
  return tables.flatMap((node) => {
    const { id, name, version, source_name: source } = node;
    const table = tableOf(node, tests.get(id));
    if (version === undefined || version === null)
      return dbtModel([source ? `${source}.${name}` : table.name, table.name, String(id)], table, platform);
    const versions = tables
      .filter((other) => other.name === name && other.package_name === node.package_name)
      .map((other) => String(other.version));
    const isLatest =
      String(version) === latestOf(versions, node.latest_version ? String(node.latest_version) : undefined);
    return [
      ...(isLatest ? [dbtModel([table.name], table, platform)] : []),
      dbtModel([`${name}.v${version}`, String(id)], table, platform, 'version'),
    ];
  });
}
