import { SchemacastError } from '../../errors/error.js';
import { type Accepted, ANYTHING, checkOptions, FLAG, recordOf } from '../../errors/options.js';
import { problemsError } from '../../errors/problems.js';
import { printable } from '../../errors/quote.js';
import type { Policy } from '../../reconcile/policy/policy.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import { diff } from '../../schemas/diff.js';
import { parseSchema, type SchemaLike } from '../../types/parse.js';
import { parsePath } from '../../types/path.js';
import { tableName } from '../text.js';
import { alteration } from './alter.js';
import { type DialectName, dialectOf } from './dialects.js';
import { type Renames, withRenames } from './renames.js';
import { rewrite } from './rewrite.js';
import { storageOf } from './storage.js';

export interface MigrationOptions {
  /** The table's name, such as `shop.orders`. */
  readonly table: string;
  readonly dialect: DialectName;
  /** From a field's path in the old schema to its name in the new. No rename is guessed. */
  readonly renames?: Renames;
  /** Whether statements may drop columns, leave rows out, and round or cut values. */
  readonly allowLoss?: boolean;
  /** The defaults, formats and time zones for a rewrite. */
  readonly policy?: Policy;
}

/** The table, the dialect, the renames and the policy each have a check of their own, with a message that fits. */
const OPTIONS: Readonly<Record<keyof MigrationOptions, Accepted>> = {
  table: ANYTHING,
  dialect: ANYTHING,
  renames: recordOf(ANYTHING),
  allowLoss: FLAG,
  policy: ANYTHING,
};

export interface Migration {
  /** Spark SQL, to be run in order until one fails. */
  readonly statements: readonly string[];
  /** Present when the change cannot be made in place. */
  readonly rewrite?: {
    readonly reasons: readonly string[];
    /** Counts the `rows` of the old table, those `not_fitting` the new schema, and those `changed` by it. */
    readonly countQuery: string;
  };
  /** The paths of the fields that the new schema lacks, and that stay in the table for want of `allowLoss`. */
  readonly withheld: readonly string[];
  readonly notes: readonly string[];
}

/**
 * The statements that take a Delta or Iceberg table from one schema to another.
 *
 * @example
 * migration('id INT', 'id BIGINT', { table: 'orders', dialect: 'iceberg' }).statements;
 * // ['ALTER TABLE orders ALTER COLUMN `id` TYPE BIGINT']
 */
export function migration(oldSchema: SchemaLike, newSchema: SchemaLike, options: MigrationOptions): Migration {
  const { table, renames = {}, allowLoss = false } = checkOptions<MigrationOptions>(options ?? {}, OPTIONS);
  if (typeof table !== 'string' || parsePath(table).includes(''))
    throw new SchemacastError('INVALID_OPTIONS', 'A migration needs the name of its table, such as shop.orders.');
  if (Object.values(renames).some((name) => typeof name !== 'string'))
    throw new SchemacastError('INVALID_OPTIONS', "`renames` maps old paths to new names, as in { qty: 'quantity' }.");
  const dialect = dialectOf(options.dialect);
  const policy = resolvePolicy(options.policy);
  const [old, wanted] = [parseSchema(oldSchema), parseSchema(newSchema)];
  const { schema: held, notes, problems } = storageOf(wanted, dialect);
  if (problems.length > 0) throw problemsError('The new schema has', problems);

  const renamed = withRenames(old, wanted, renames);
  const all = diff(storageOf(old, dialect).schema, held, { renames });
  const changes = all.filter(({ kind }) => allowLoss || kind !== 'removed');
  const withheld = all.filter((change) => !changes.includes(change)).map(({ path }) => path);
  const { statements, obstacles } = alteration(tableName(table), changes, held, dialect);
  if (obstacles.length === 0) return { statements, withheld, notes };

  const reasons = obstacles.map(({ path, reason }) => printable(`column ${path}: ${reason}`));
  const rewritten = rewrite({ table, dialect, old, renamed, wanted, policy, allowLoss, reasons });
  return {
    statements: rewritten.statements,
    rewrite: { reasons, countQuery: rewritten.countQuery },
    withheld,
    notes: [...notes, ...rewritten.notes],
  };
}
