// Compares versions of whatever names schemas: one table, a file of several, or a folder.

import type { CompatibilityLevel } from '../../contracts/compatibility/check.js';
import type { Contract } from '../../contracts/contract.js';
import type { ContractOptions } from '../../dialects/options.js';
import { startsAsJson } from '../../dialects/recognize.js';
import { advise } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { formatOfName } from '../../formats/registry.js';
import { fieldsWithin } from '../../reconcile/policy/columns.js';
import type { Renames } from '../../sql/migration/renames.js';
import type { StructType } from '../../types/model.js';
import { formatPath } from '../../types/path.js';
import type { Host } from '../host.js';
import { modelIn, readSchemaSource, type SchemaSource } from '../read-contract.js';
import { type FileModel, nameOfFile, readText } from '../schema-files.js';
import { type Comparison, compareVersions } from './compare.js';
import { pairTables, type TableHistory, tablesAmong } from './pair-tables.js';

/** One version of a schema, a file or a folder. */
export interface Side {
  readonly source: string;
  readonly label: string;
  /** Undefined where the path does not exist in this version. */
  readonly host: Host | undefined;
}

export interface GateOptions extends ContractOptions {
  readonly level: CompatibilityLevel;
  /** Whether the command's exit code depends on the verdict. */
  readonly isRequired: boolean;
  readonly renames: Renames;
}

export type TableOutcome = { readonly name: string } & (
  | { readonly status: 'added' | 'removed' }
  | { readonly status: 'changed' | 'unchanged'; readonly comparison: Comparison; readonly formerName?: string }
  /** `isSame` is whether the text that describes it is the same in every version, so that it cannot have changed. */
  | { readonly status: 'unreadable'; readonly error: SchemacastError; readonly isSame: boolean }
);

export interface GateResult {
  /** The comparison, where each side is one table. Otherwise there are `tables`. */
  readonly single?: Comparison;
  readonly tables: readonly TableOutcome[];
  /** The files of a folder that describe no table. */
  readonly passedOver: readonly string[];
  readonly notes: readonly string[];
}

const ABSENT: SchemaSource = { kind: 'folder', models: [], passedOver: [] };

/** A schema in an unknown dialect reads as one JSON record, as one column of lines, or as a list of names and types. */
async function looksLikeNoData(path: string, schema: StructType, host: Host): Promise<boolean> {
  if (formatOfName(path) && !/\.json$/i.test(path)) return false;
  const text = await readText(path, host).catch(() => undefined);
  if (text === undefined) return false;
  if (startsAsJson(text)) return /^\s*\{/.test(text) && !/\}[ \t\r]*\n\s*\{/.test(text);
  const names = schema.fields.map(({ name }) => name.trim());
  return names.length <= 1 || names.some((name) => /[{};=<]|^(?:data[_ ]?|column[_ ]?|d)?type$/i.test(name));
}

class Gate {
  readonly notes = new Set<string>();
  readonly #options: GateOptions;
  readonly #usedRenames = new Set<string>();

  constructor(options: GateOptions) {
    this.#options = options;
  }

  async open({ source, host }: Side): Promise<SchemaSource> {
    if (!host) return ABSENT;
    const { model, schemaFormat, platform, isRequired } = this.#options;
    const found = await readSchemaSource(source, { model, schemaFormat, platform }, host);
    if (
      found.kind !== 'data' ||
      !isRequired ||
      schemaFormat ||
      !(await looksLikeNoData(source, found.models[0].read().schema, host))
    )
      return found;
    const message = `${source} is in no dialect of schema that can be read, and hardly looks like data, so no verdict can be given. If it is data, ${advise('schemaFormat', 'data')}.`;
    throw new SchemacastError('UNSUPPORTED_FORMAT', printable(message));
  }

  /** `table` is its name where there are several, and may then stand before the path of a rename. */
  compare(contracts: readonly Contract[], labels: readonly string[], table?: string): Comparison {
    const pathsOf = ({ schema }: Contract): Set<string> =>
      new Set(Array.from(fieldsWithin(schema), ([path]) => formatPath(path)));
    const stated = Object.entries(this.#options.renames);
    const latest = stated.length > 0 ? pathsOf(contracts[contracts.length - 1]) : new Set();
    const versions = contracts.map((contract, index) => {
      const paths = stated.length > 0 && index < contracts.length - 1 ? pathsOf(contract) : new Set();
      const isOnlyEarlier = table === undefined && contracts.length === 2 && index === 0;
      const renames = stated.flatMap(([given, name]) => {
        const own = table !== undefined && given.startsWith(`${table}.`) ? given.slice(table.length + 1) : undefined;
        const applies =
          own !== undefined
            ? paths.has(own)
            : isOnlyEarlier || (paths.has(given) && (table === undefined || !latest.has(given)));
        if (applies) this.#usedRenames.add(given);
        return applies ? [[own ?? given, name]] : [];
      });
      return { label: labels[index], contract, renames: Object.fromEntries(renames) };
    });
    const comparison = compareVersions(versions, this.#options.level);
    if (table === undefined || comparison.differs)
      for (const note of contracts.flatMap(({ notes }) => notes ?? []))
        this.notes.add(table === undefined ? note : `${table}: ${note}`);
    return comparison;
  }

  outcomeOf({ name, versions, formerName }: TableHistory, sides: readonly Side[]): TableOutcome[] {
    const isTransitive = this.#options.level.endsWith('transitive');
    const present = [...versions.entries()]
      .slice(isTransitive ? 0 : -2)
      .filter((entry): entry is [number, FileModel] => entry[1] !== undefined);
    if (present.length === 0) return [];
    if (versions.at(-1) === undefined) return [{ name, status: 'removed' }];
    if (formerName !== undefined) this.#usedRenames.add(formerName);
    try {
      const contracts = present.map(([, model]) => model.read());
      if (contracts.length === 1) return [{ name, status: 'added' }];
      const comparison = this.compare(
        contracts,
        present.map(([index]) => sides[index].label),
        name,
      );
      return [{ name, status: comparison.differs || formerName ? 'changed' : 'unchanged', comparison, formerName }];
    } catch (error) {
      if (!(error instanceof SchemacastError) || error.code === 'INVALID_OPTIONS') throw error;
      const isSame = present.length > 1 && present.every(([, { text }]) => text === present[0][1].text);
      return [{ name, status: 'unreadable', error, isSame }];
    }
  }

  requireRenamesUsed(): void {
    const unused = Object.keys(this.#options.renames).find((path) => !this.#usedRenames.has(path));
    if (unused !== undefined)
      throw new SchemacastError(
        'INVALID_OPTIONS',
        printable(
          `Cannot rename ${unused}: no earlier version has a field or table of that name which the last one lacks.`,
        ),
      );
  }
}

/** One table a side is compared with the other whatever their names. So is a schema with no name, with a file's default. */
function isOneTable(sources: readonly SchemaSource[]): boolean {
  if (sources.some(({ kind }) => kind === 'folder')) return false;
  const tables = sources.map(({ models }) => tablesAmong(models));
  const hasNoName = (models: readonly FileModel[]): boolean => models.length === 1 && models[0].names.length === 0;
  return tables.every((models) => models.length <= 1) || tables.some(hasNoName);
}

/** Each of `histories` is the versions of one schema, file or folder, oldest first. */
export async function runGate(histories: readonly (readonly Side[])[], options: GateOptions): Promise<GateResult> {
  const gate = new Gate(options);
  const { model, renames } = options;
  const tables: TableOutcome[] = [];
  const passedOver = new Set<string>();
  for (const sides of histories) {
    const sources: SchemaSource[] = [];
    for (const side of sides) sources.push(await gate.open(side));
    if (histories.length === 1 && !sources.includes(ABSENT) && (model !== undefined || isOneTable(sources))) {
      const contracts = sources.map((found, index) => modelIn(found, sides[index].source, model).read());
      const single = gate.compare(
        contracts,
        sides.map(({ label }) => label),
      );
      gate.requireRenamesUsed();
      return { single, tables: [], passedOver: [], notes: [...gate.notes] };
    }
    const path = sides[sides.length - 1].source;
    const listed = sources.map(({ models }) =>
      models.filter(({ names }) => model === undefined || names.includes(model)),
    );
    const paired = pairTables(
      listed,
      (name) => (Object.hasOwn(renames, name) ? renames[name] : undefined),
      nameOfFile(path),
    );
    for (const history of paired) {
      const name =
        histories.length > 1 && history.name !== nameOfFile(path) ? `${path}: ${history.name}` : history.name;
      tables.push(...gate.outcomeOf({ ...history, name }, sides));
    }
    for (const file of sources[sources.length - 1].passedOver) passedOver.add(file);
    if (paired.length === 0 && histories.length > 1) passedOver.add(path);
  }
  if (tables.length === 0)
    throw new SchemacastError(
      'INVALID_CONTRACT',
      'No version describes a table, so there is nothing to compare. Check the paths.',
    );
  gate.requireRenamesUsed();
  return { tables, passedOver: [...passedOver], notes: [...gate.notes] };
}

/** Whether a table's change meets the level. A table that is gone meets none, and one that cannot be read is not known to. */
export function passes(table: TableOutcome, level: CompatibilityLevel): boolean {
  if (table.status === 'unreadable') return table.isSame;
  if (!('comparison' in table)) return table.status === 'added';
  return table.comparison.compatible && !(table.formerName !== undefined && level.startsWith('additive'));
}
