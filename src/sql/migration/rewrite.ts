// A change that needs new data files. The rows are copied aside first, so no statement here can destroy them.

import type { TableDefinition } from '../../contracts/table.js';
import { SchemacastError } from '../../errors/error.js';
import { listMessages } from '../../errors/problems.js';
import { prepare } from '../../reconcile/plan/prepare.js';
import type { StepTree } from '../../reconcile/plan/steps.js';
import type { ResolvedPolicy } from '../../reconcile/policy/policy.js';
import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { parsePath } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import { Queries } from '../queries.js';
import { referenceTo } from '../references.js';
import { identifier, indent, literal, tableName } from '../text.js';
import { type Dialect, needsOf, propertiesClause, propertiesFor, upgradesBy } from './dialects.js';
import { generatedValue, replacement } from './replacement.js';
import { storageOf } from './storage.js';
import { checksIn, fieldIn, refusedMigration } from './table-facts.js';

const COPY_SUFFIX = '_before_migration';
const DEFAULTS_FEATURE = 'delta.feature.allowColumnDefaults';

export interface Rewriting {
  readonly table: string;
  readonly dialect: Dialect;
  /** Under the new names. It has no `provider` where only a schema is known. */
  readonly definition: TableDefinition;
  readonly old: StructType;
  /** The old schema under the new names. */
  readonly renamed: StructType;
  readonly wanted: StructType;
  readonly policy: ResolvedPolicy;
  readonly allowLoss: boolean;
  readonly reasons: readonly string[];
}

export interface Rewrite {
  readonly statements: readonly string[];
  readonly countQuery: string;
  readonly notes: readonly string[];
  readonly cautions: readonly string[];
}

/** Of a contract's settings, only those that say how to read a value or fill a column apply to a table's own rows. */
function treeOf(rewriting: Rewriting, outcomes: Pick<ResolvedPolicy, 'onInvalid' | 'onLoss'>): StepTree {
  const { old, renamed, wanted, policy, allowLoss, reasons } = rewriting;
  const columns = Object.entries(policy.columns).map(([path, settings]) => {
    const { from: _from, onInvalid: _onInvalid, onLoss: _onLoss, nullValues: _nullValues, ...reading } = settings;
    return [path, reading];
  });
  try {
    const { tree } = prepare(renamed, wanted, {
      casts: 'ansi',
      missing: 'null',
      extra: allowLoss ? 'drop' : 'keep',
      match: 'name',
      timeZone: policy.timeZone,
      nullValues: [],
      nanAsNull: false,
      columns: Object.fromEntries(columns),
      ...outcomes,
    });
    return { ...tree, source: old };
  } catch (error) {
    if (!(error instanceof SchemacastError) || !error.problems) throw error;
    const { code, message, path, problems } = error;
    const why = listMessages('The change has', reasons);
    throw new SchemacastError(code, `The table needs a rewrite. ${why}\nNone can be planned. ${message}`, {
      path,
      problems,
    });
  }
}

/** The type with the comments of `old` wherever it has none of its own. */
function withComments(type: DataType, old: DataType | undefined): DataType {
  if (!isNested(type) || old?.kind !== type.kind) return type;
  const fields = childFields(type).map(({ name, dataType, nullable, metadata }) => {
    const earlier = fieldIn(old, [name]);
    const comment = metadata.comment ?? earlier?.metadata.comment;
    return fieldOf(name, withComments(dataType, earlier?.dataType), nullable, comment === undefined ? {} : { comment });
  });
  return withChildFields(type, fields);
}

/** How many colons Spark prints in a type: one for each field of a struct, and those within names. */
function colonsIn(type: DataType): number {
  const own = type.kind === 'struct' ? type.fields.reduce((count, { name }) => count + name.split(':').length, 0) : 0;
  return childFields(type).reduce((count, { dataType }) => count + colonsIn(dataType), own);
}

/** Fails if the table has a column or a nested field that the old schema does not list, since a rewrite would drop it. */
function columnGuard(table: string, old: StructType): string {
  const message = literal('The table has other columns than the old schema lists, and a rewrite would drop them: ');
  const typeOf = (columns: string): string => `typeof((SELECT struct(${columns}) FROM ${table} LIMIT 0))`;
  return [
    `SELECT assert_true(regexp_count(found, ':') = ${colonsIn(old)} AND length(found) = length(listed), ${message} || found)`,
    `FROM (SELECT ${typeOf('*')} AS found,`,
    `  ${typeOf(old.fields.map(({ name }) => identifier(name)).join(', '))} AS listed)`,
  ].join('\n');
}

/** Fails if a converted row would break what the new table enforces. */
function constraintTrial({ definition, dialect }: Rewriting, schema: StructType, rows: string): string[] {
  const generated = Object.entries(definition.generated ?? {}).map(([column, expression]) => {
    const path = parsePath(column);
    return {
      name: column,
      condition: `${referenceTo(path)} <=> (${generatedValue(expression, fieldIn(schema, path) as StructField)})`,
    };
  });
  const tests = [...checksIn(definition), ...generated].map(({ name, condition }) => {
    const message = literal(`A converted row breaks the table's rule for ${name ?? condition}.`);
    return `assert_true(count_if((${condition}) IS NOT TRUE) = 0, ${message})`;
  });
  if (tests.length === 0 || dialect.provider !== 'delta') return [];
  return [`SELECT\n${indent(tests.join(',\n'))}\nFROM (\n${indent(rows)}\n)`];
}

export function rewrite(rewriting: Rewriting): Rewrite {
  const { dialect, definition, old, renamed, allowLoss } = rewriting;
  if (definition.properties?.['delta.appendOnly']?.toLowerCase() === 'true')
    throw refusedMigration(
      `the table is append-only, and needs a rewrite (${rewriting.reasons[0]}) Unset delta.appendOnly first.`,
    );
  const [table, copy] = [tableName(rewriting.table), tableName(rewriting.table, COPY_SUFFIX)];
  const lenient = treeOf(rewriting, { onInvalid: 'reject', onLoss: 'warn' });
  const tree = allowLoss ? lenient : treeOf(rewriting, { onInvalid: 'fail', onLoss: 'invalid' });
  const [trial, conversion] = [new Queries(tree, table), new Queries(tree, copy)];
  const { schema } = storageOf(withComments(tree.output, renamed) as StructType, dialect);
  const { statements, isAtomic, losses } = replacement({
    table,
    dialect,
    definition,
    old,
    schema,
    rows: conversion.accepted(),
  });
  // A copy takes its columns' defaults along, and Delta refuses those without their feature.
  const hasDefaults =
    DEFAULTS_FEATURE in (definition.properties ?? {}) || Object.keys(definition.defaults ?? {}).length > 0;
  const forCopy = propertiesClause({
    ...propertiesFor(needsOf(old.fields), dialect),
    ...(hasDefaults && dialect.provider === 'delta' && { [DEFAULTS_FEATURE]: 'supported' }),
  });
  const outcome = allowLoss
    ? 'Rows that do not fit are left out, and values may be rounded or cut.'
    : 'It stops before it changes anything if a row would not fit, or a value would change.';
  const unknown =
    'Only a schema was given, so this script cannot know the partitioning, constraints, properties, table comment, generated, identity and default columns, identifier fields or sort order, and REPLACE TABLE may strip them. Give the table itself as the old schema, or add them by hand.';
  return {
    statements: [
      ...conversion.setup,
      ...(allowLoss ? [] : [columnGuard(table, old), trial.trial()]),
      ...constraintTrial(rewriting, schema, trial.accepted()),
      `CREATE TABLE ${copy} USING ${dialect.provider} ${forCopy ? `${forCopy} ` : ''}AS SELECT * FROM ${table}`,
      ...statements,
    ],
    countQuery: new Queries(lenient, table).casualties(),
    notes: [`The rewrite keeps the old rows in ${copy}. ${outcome}`],
    cautions: [
      ...(definition.provider === undefined ? [unknown] : []),
      ...upgradesBy(propertiesFor(needsOf(schema.fields), dialect, definition), dialect, definition),
      ...losses,
      isAtomic
        ? 'Stop all writers first. Readers see the old rows until they see the new.'
        : 'Stop all writers first. Readers find the table empty between REPLACE TABLE and INSERT, since Spark cannot state these columns and their rows in one statement.',
    ],
  };
}
