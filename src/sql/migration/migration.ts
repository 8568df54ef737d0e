import { asContract, type Contract } from '../../contracts/contract.js';
import type { TableDefinition } from '../../contracts/table.js';
import { advise, capitalized, optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { type Accepted, ANYTHING, checkOptions, FLAG, recordOf } from '../../errors/options.js';
import { problemsError } from '../../errors/problems.js';
import { printable } from '../../errors/quote.js';
import type { Policy } from '../../reconcile/policy/policy.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import { type Change, diff } from '../../schemas/diff.js';
import type { SchemaLike } from '../../types/parse.js';
import { formatPath, parsePath } from '../../types/path.js';
import { isWithin, readsColumn } from '../references.js';
import { tableName } from '../text.js';
import { alteration } from './alter.js';
import { type Dialect, type DialectName, dialectOf } from './dialects.js';
import { type Renames, withRenames } from './renames.js';
import { rewrite } from './rewrite.js';
import { storageOf } from './storage.js';
import { checksIn, refusedMigration, withNewNames, withoutDropped } from './table-facts.js';

export interface MigrationOptions {
  /** The table's name, such as `shop.orders`. Like `dialect`, it may be left out where the old contract tells it. */
  readonly table: string;
  readonly dialect: DialectName;
  /** From a field's path in the old schema to its name in the new. No rename is guessed. */
  readonly renames?: Renames;
  /** Whether statements may drop columns, leave rows out, and round or cut values. */
  readonly allowLoss?: boolean;
  /** The defaults, formats and time zones for a rewrite. By default, those of the new contract. */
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
  /** Those of the notes that belong in the script itself, such as each upgrade of the protocol. Left out if none does. */
  readonly cautions?: readonly string[];
}

function misuse(message: string): never {
  throw new SchemacastError('INVALID_OPTIONS', printable(message));
}

/** A Delta table is also known by its folder, if that is absolute. */
function nameOf({ name, provider, location = '' }: TableDefinition): string | undefined {
  const isAbsolute = /^(\/|[a-z][a-z\d+.-]*:[\\/])/i.test(location);
  return name ?? (provider === 'delta' && isAbsolute ? formatPath(['delta', location.replace(/\/+$/, '')]) : undefined);
}

function dialectFor(stated: DialectName | undefined, { provider }: TableDefinition): Dialect {
  if (provider !== undefined && provider !== 'delta' && provider !== 'iceberg')
    misuse(`The table is USING ${provider}, and only Delta and Iceberg tables are migrated.`);
  const name =
    stated ??
    provider ??
    misuse(`A schema does not tell its table's format. ${capitalized(advise('dialect', 'delta', 'iceberg'))}.`);
  const dialect = dialectOf(name);
  if (name !== (provider ?? name))
    misuse(`The table is ${provider}, and not ${name}. Leave ${optionName('dialect')} out.`);
  return dialect;
}

/** Refuses, before the first statement, what would fail at a later one. */
function requirePossible(changes: readonly Change[], table: TableDefinition): void {
  const expressions = [...checksIn(table).map(({ condition }) => condition), ...Object.values(table.generated ?? {})];
  for (const change of changes) {
    const path = parsePath(change.path);
    const isIn = (columns: readonly string[] = []): boolean =>
      columns.some((column) => isWithin(parsePath(column), path));
    if (change.kind === 'nullability' && change.target.nullable && isIn(table.identifierFields))
      throw refusedMigration(
        `column ${change.path} is an identifier field, which must be NOT NULL. Make it so in the new schema.`,
      );
    if (change.kind === 'type' && isIn(Object.keys(table.identity ?? {})))
      throw refusedMigration(`column ${change.path} is an identity column, which must be BIGINT. Keep its type.`);
    if (change.kind !== 'name' && change.kind !== 'removed') continue;
    // A field that is reached through an array, a map or a lambda is not found by its path.
    const [outer, name] = [path.slice(0, 1), change.source.name.toLowerCase()];
    const isHidden = (expression: string): boolean =>
      readsColumn(expression, outer) &&
      !readsColumn(expression, path, true) &&
      (expression.toLowerCase().match(/\.(?:`[^`]*`|\w+)/g) ?? []).some(
        (access) => access.replace(/^\.|`/g, '') === name,
      );
    const hidden = path.some((step) => /^(element|key|value)$/.test(step)) ? expressions.find(isHidden) : undefined;
    if (hidden)
      throw refusedMigration(
        `${hidden} reads ${change.source.name} within a collection. Drop that constraint or column first.`,
      );
  }
}

/**
 * The statements that take a Delta or Iceberg table from one schema to another. Where the old one is a contract that was
 * read from the table or its CREATE TABLE, they keep its partitioning, constraints and properties.
 *
 * @example
 * migration('id INT', 'id BIGINT', { table: 'orders', dialect: 'iceberg' }).statements;
 * // ['ALTER TABLE orders ALTER COLUMN `id` TYPE BIGINT']
 */
export function migration(
  oldSchema: SchemaLike | Contract,
  newSchema: SchemaLike | Contract,
  options: Partial<MigrationOptions> = {},
): Migration {
  const [from, to] = [asContract(oldSchema), asContract(newSchema)];
  const stated = (oldSchema as Partial<Contract>).table;
  const given = checkOptions<Partial<MigrationOptions>>(options ?? {}, OPTIONS);
  const { table = nameOf(stated ?? {}), renames = {}, allowLoss = false } = given;
  if (typeof table !== 'string' || parsePath(table).includes(''))
    misuse(`A migration needs the name of its table. ${capitalized(advise('table', 'shop.orders'))}, for example.`);
  if (Object.values(renames).some((name) => typeof name !== 'string'))
    misuse("`renames` maps old paths to new names, as in { qty: 'quantity' }.");
  const dialect = dialectFor(options?.dialect, stated ?? {});
  const policy = resolvePolicy(options?.policy ?? to.policy);
  const [old, wanted] = [from.schema, to.schema];
  const { schema: held, notes: looser, problems } = storageOf(wanted, dialect);
  if (problems.length > 0) throw problemsError('The new schema has', problems);

  const renamed = withRenames(old, wanted, renames);
  const all = diff(storageOf(old, dialect).schema, held, { renames });
  const changes = all.filter(({ kind }) => allowLoss || kind !== 'removed');
  const withheld = all.filter((change) => !changes.includes(change)).map(({ path }) => path);
  const before = stated ? withNewNames({ ...stated, provider: dialect.provider }, old, renamed, wanted) : {};
  requirePossible(changes, before);
  const dropped = changes.filter(({ kind }) => kind === 'removed').map(({ path }) => parsePath(path));
  const { table: after, notes: lost } = withoutDropped(before, dropped);
  const noted = (
    notes: readonly string[],
    more: readonly string[],
  ): Pick<Migration, 'withheld' | 'notes' | 'cautions'> => {
    const cautions = [...lost, ...more];
    return { withheld, notes: [...looser, ...notes, ...cautions], ...(cautions.length > 0 && { cautions }) };
  };

  const altered = alteration(changes, { table: tableName(table), dialect, wanted: held, before, after });
  if (altered.obstacles.length === 0) return { statements: altered.statements, ...noted([], altered.cautions) };
  const reasons = altered.obstacles.map(({ path, reason }) => printable(`column ${path}: ${reason}`));
  const rewriting = { table, dialect, definition: after, old, renamed, wanted, policy, allowLoss, reasons };
  const { statements, countQuery, notes, cautions } = rewrite(rewriting);
  return { statements, rewrite: { reasons, countQuery }, ...noted(notes, cautions) };
}
