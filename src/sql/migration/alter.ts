// Changes that a table takes in place, without touching its data files.

import { gradeOf } from '../../casts/matrix.js';
import type { TableDefinition } from '../../contracts/table.js';
import { printable } from '../../errors/quote.js';
import type { Change } from '../../schemas/diff.js';
import { childFields, sameType } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { type Path, parsePath } from '../../types/path.js';
import { quoteIdentifier, sqlString } from '../../types/print.js';
import { isText } from '../../types/traits.js';
import { isWithin, readsColumn, referenceTo } from '../references.js';
import { columnDefinition, commentOf, literal } from '../text.js';
import {
  type Dialect,
  type Need,
  needsOf,
  propertiesClause,
  propertiesFor,
  storedType,
  upgradesBy,
  widens,
} from './dialects.js';
import { type Check, checksIn, layoutRoleOf } from './table-facts.js';

/** What one change takes: a clause of ALTER TABLE, a rewrite for the reason given, or nothing. */
type Verdict = { readonly clause: string; readonly needs?: readonly Need[] } | { readonly reason: string } | undefined;

/** The types that hold the field at a path, from the schema down. */
function parentsOf(schema: StructType, path: Path): DataType[] {
  const parents: DataType[] = [schema];
  for (const [depth, name] of path.slice(0, -1).entries())
    parents.push((childFields(parents[depth]).find((field) => field.name === name) as StructField).dataType);
  return parents;
}

function placeAmong(siblings: readonly StructField[], name: string): string {
  const before = siblings[siblings.findIndex((field) => field.name === name) - 1];
  return before ? `AFTER ${quoteIdentifier(before.name)}` : 'FIRST';
}

function holdsNotNull(type: DataType): boolean {
  return childFields(type).some((field) => (type.kind === 'struct' && !field.nullable) || holdsNotNull(field.dataType));
}

function add(path: Path, field: StructField, siblings: readonly StructField[], dialect: Dialect): Verdict {
  if (!field.nullable) return { reason: 'a NOT NULL field cannot be added in place.' };
  if (!dialect.addsNestedNotNull && holdsNotNull(field.dataType))
    return { reason: `${dialect.name} cannot add a field with NOT NULL inside it.` };
  const clause = `ADD COLUMN ${referenceTo(path)} ${columnDefinition(field)} ${placeAmong(siblings, field.name)}`;
  return { clause, needs: needsOf([field]) };
}

function retype(path: Path, source: StructField, target: StructField, dialect: Dialect): Verdict {
  const [from, to] = [storedType(source.dataType, dialect), storedType(target.dataType, dialect)];
  if (sameType(from, to) && gradeOf(source.dataType, target.dataType) === 'exact' && target.dataType.kind !== 'char')
    return undefined;
  if (sameType(from, to) || !widens(from, to, path.length === 1, dialect))
    return { reason: `${dialect.name} does not widen ${sqlString(source.dataType)} to ${sqlString(target.dataType)}.` };
  // A longer limit on text leaves the stored type as it is.
  const needs: Need[] = isText(to) ? [] : ['widen', ...needsOf([target])];
  return { clause: `ALTER COLUMN ${referenceTo(path)} TYPE ${sqlString(to)}`, needs };
}

function verdictOn(change: Change, path: Path, parent: DataType, dialect: Dialect): Verdict {
  const siblings = childFields(parent);
  const alter = (action: string): Verdict => ({ clause: `ALTER COLUMN ${referenceTo(path)} ${action}` });
  switch (change.kind) {
    case 'added':
      return add(path, change.target, siblings, dialect);
    case 'removed':
      return { clause: `DROP COLUMN ${referenceTo(path)}`, needs: ['drop'] };
    case 'type':
      return retype(path, change.source, change.target, dialect);
    case 'nullability':
      return change.target.nullable ? alter('DROP NOT NULL') : { reason: 'NOT NULL cannot be set in place.' };
    case 'position':
      return alter(placeAmong(siblings, change.target.name));
    case 'metadata':
      // A contract that says nothing of a column's comment leaves it.
      return change.target.metadata.comment === undefined || commentOf(change.source) === commentOf(change.target)
        ? undefined
        : alter(`COMMENT ${literal(commentOf(change.target))}`);
    case 'name':
      // Renames depend on one another, so `renameClauses` writes them.
      return { clause: '', needs: ['rename', ...needsOf([change.target])] };
  }
}

/** Renames, parents first. A name that is still in use, even in another case, is reached by way of a spare one. */
function renameClauses(changes: readonly Change[]): string[] {
  const renames = changes.flatMap((change) =>
    change.kind === 'name'
      ? [{ parent: parsePath(change.path).slice(0, -1), from: change.source.name, to: change.target.name }]
      : [],
  );
  const leaving = new Set(renames.map(({ parent, from }) => referenceTo([...parent, from.toLowerCase()])));
  const steps = renames.flatMap(({ parent, from, to }) => {
    const step = (turn: number, old: string, name: string): { order: number; clause: string } => ({
      order: parent.length * 2 + turn,
      clause: `RENAME COLUMN ${referenceTo([...parent, old])} TO ${quoteIdentifier(name)}`,
    });
    const spare = `${to}_being_renamed`;
    return leaving.has(referenceTo([...parent, to.toLowerCase()]))
      ? [step(0, from, spare), step(1, spare, to)]
      : [step(0, from, to)];
  });
  return steps.sort((left, right) => left.order - right.order).map(({ clause }) => clause);
}

/** Whether Delta refuses a change for as long as a constraint or a generated column reads its field. */
const disturbs = ({ kind }: Change): boolean => kind === 'name' || kind === 'type' || kind === 'removed';

/** Why the table's own definition keeps a change from being made in place. */
function entanglement(change: Change, path: Path, table: TableDefinition): string | undefined {
  const role = change.kind === 'removed' ? layoutRoleOf(table, path) : undefined;
  if (role) return `the table is ${role} by it, so it cannot be dropped in place.`;
  if (!disturbs(change)) return undefined;
  for (const [column, expression] of Object.entries(table.generated ?? {})) {
    if (readsColumn(expression, path)) return `column ${column} is generated from it.`;
    if (change.kind === 'type' && isWithin(path, parsePath(column))) return 'a generated column keeps its type.';
  }
  const isPinned = checksIn(table).some(({ name, condition }) => name === undefined && readsColumn(condition, path));
  return isPinned ? 'a constraint that has no name reads it, and so cannot be dropped for the time being.' : undefined;
}

export interface Altering {
  /** As it stands in SQL. */
  readonly table: string;
  readonly dialect: Dialect;
  /** The schema that the changes lead to. */
  readonly wanted: StructType;
  /** The table's definition under the new names, before and after columns are dropped. */
  readonly before: TableDefinition;
  readonly after: TableDefinition;
}

export interface Alteration {
  readonly statements: readonly string[];
  /** What to know before they are run. */
  readonly cautions: readonly string[];
  /** Why the table has to be rewritten instead, by path. */
  readonly obstacles: readonly { readonly path: string; readonly reason: string }[];
}

export function alteration(
  changes: readonly Change[],
  { table, dialect, wanted, before, after }: Altering,
): Alteration {
  const obstacles: { path: string; reason: string }[] = [];
  const needs: Need[] = [];
  const disturbed: Path[] = [];
  const clauses = renameClauses(changes);
  // Drops go last: a struct may never be empty, and a script that stops early has then lost nothing.
  const isDrop = ({ kind }: Change): number => Number(kind === 'removed');
  for (const change of changes.toSorted((left, right) => isDrop(left) - isDrop(right))) {
    const path = parsePath(change.path);
    const parents = parentsOf(wanted, path);
    const verdict = verdictOn(change, path, parents[path.length - 1], dialect);
    const inKey = parents.some(({ kind }, depth) => kind === 'map' && path[depth] === 'key');
    if (!verdict) continue;
    const entangled = entanglement(change, path, before);
    if (disturbs(change)) disturbed.push(path);
    if ('reason' in verdict) obstacles.push({ path: change.path, reason: verdict.reason });
    else if (entangled) obstacles.push({ path: change.path, reason: entangled });
    else if (inKey && !dialect.altersMapKeys)
      obstacles.push({ path: change.path, reason: `${dialect.name} cannot alter the keys of a map.` });
    else {
      needs.push(...(verdict.needs ?? []));
      if (verdict.clause) clauses.push(verdict.clause);
    }
  }
  const isInTheWay = ({ condition }: Check): boolean => disturbed.some((path) => readsColumn(condition, path));
  const [lifted, restored] = [before, after].map((state) =>
    dialect.provider === 'delta' ? checksIn(state).filter(isInTheWay) : [],
  );
  clauses.unshift(...lifted.map(({ name = '' }) => `DROP CONSTRAINT ${quoteIdentifier(name)}`));
  clauses.push(
    ...restored.map(({ name = '', condition }) => `ADD CONSTRAINT ${quoteIdentifier(name)} CHECK (${condition})`),
  );
  const properties = propertiesFor(needs, dialect, before);
  if (propertiesClause(properties)) clauses.unshift(`SET ${propertiesClause(properties)}`);
  const cautions = [
    ...upgradesBy(properties, dialect, before),
    ...restored.map(({ name }) =>
      printable(`The constraint ${name} is dropped and added again. Stop all writers until then.`),
    ),
  ];
  if (before.provider === undefined && dialect.provider === 'delta' && disturbed.length > 0)
    cautions.push(
      'Only a schema was given. If the table is partitioned by a dropped column, maps columns by id, or has a constraint or a generated column that reads a changed one, a statement will fail. Give the table itself as the old schema.',
    );
  const statements = clauses.map((clause) => `ALTER TABLE ${table} ${clause}`);
  // Spark 4.1 misreads IDENTIFIER after TO and AFTER, so a name that looks like a variable is shielded another way.
  if (clauses.some((clause) => clause.includes('${'))) statements.unshift('SET spark.sql.variable.substitute = false');
  return { statements, cautions, obstacles };
}
