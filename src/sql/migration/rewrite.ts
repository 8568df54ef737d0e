// A change that needs new data files. The rows are copied aside first, so no statement here can destroy them.

import { SchemacastError } from '../../errors/error.js';
import { listMessages } from '../../errors/problems.js';
import { prepare } from '../../reconcile/plan/prepare.js';
import type { StepTree } from '../../reconcile/plan/steps.js';
import type { ResolvedPolicy } from '../../reconcile/policy/policy.js';
import type { StructType } from '../../types/model.js';
import { Queries } from '../queries.js';
import { columnDefinition, identifier, indent, tableName } from '../text.js';
import { type Dialect, needsOf, propertiesClause } from './dialects.js';
import { storageOf } from './storage.js';

const COPY_SUFFIX = '_before_migration';

export interface Rewriting {
  readonly table: string;
  readonly dialect: Dialect;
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

export function rewrite(rewriting: Rewriting): Rewrite {
  const { dialect, old, allowLoss } = rewriting;
  const [table, copy] = [tableName(rewriting.table), tableName(rewriting.table, COPY_SUFFIX)];
  const lenient = treeOf(rewriting, { onInvalid: 'reject', onLoss: 'warn' });
  const tree = allowLoss ? lenient : treeOf(rewriting, { onInvalid: 'fail', onLoss: 'invalid' });
  const conversion = new Queries(tree, copy);
  const { fields } = storageOf(tree.output, dialect).schema;
  const using = (held: StructType['fields']): string =>
    [`USING ${dialect.provider}`, propertiesClause(needsOf(held), dialect)].filter(Boolean).join(' ');
  const definitions = fields.map((field) => `${identifier(field.name)} ${columnDefinition(field)}`);
  const outcome = allowLoss
    ? 'Rows that do not fit are left out, and values may be rounded or cut.'
    : 'It stops before it changes anything if a row would not fit, or a value would change.';
  return {
    statements: [
      ...conversion.setup,
      ...(allowLoss ? [] : [new Queries(tree, table).trial()]),
      `CREATE TABLE ${copy} ${using(old.fields)} AS SELECT * FROM ${table}`,
      `REPLACE TABLE ${table} (\n${indent(definitions.join(',\n'))}\n) ${using(fields)}`,
      `INSERT INTO ${table}\n${conversion.accepted()}`,
    ],
    countQuery: new Queries(lenient, table).casualties(),
    notes: [
      `The rewrite keeps the old rows in ${copy}. ${outcome}`,
      'Stop all writers first, and add the partitioning and properties of the table to REPLACE TABLE.',
    ],
  };
}
