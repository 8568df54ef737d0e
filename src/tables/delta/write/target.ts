// Narrows what a run is asked for to what its table takes, so that one plan does both and a misfit is a plain reject.

import { canCast, gradeOf } from '../../../casts/matrix.js';
import type { Column } from '../../../columns/column.js';
import type { Problem } from '../../../errors/error.js';
import { problemsError } from '../../../errors/problems.js';
import { printable } from '../../../errors/quote.js';
import { problemAt } from '../../../reconcile/plan/problems.js';
import type { StepTree } from '../../../reconcile/plan/steps.js';
import { withSettings } from '../../../reconcile/policy/columns.js';
import type { ColumnPolicy, ResolvedPolicy } from '../../../reconcile/policy/policy.js';
import type { Check } from '../../../reconcile/policy/rules.js';
import { referenceTo } from '../../../sql/references.js';
import { childFields, sameType, withChildFields } from '../../../types/children.js';
import type { DataType, Json, StructField, StructType } from '../../../types/model.js';
import { decimalOf, fieldOf } from '../../../types/nodes.js';
import { formatPath, type Path } from '../../../types/path.js';
import { sqlString } from '../../../types/print.js';
import { hasLength, isNested, isText } from '../../../types/traits.js';
import { asDefault, checksOf, constantOf, defaultOf, fieldAt, obstacleTo, type TableCheck } from '../checks.js';
import { expressionOf, identityOf } from '../definition.js';
import { refusal, type TableState } from '../protocol.js';
import { declaredSchema, indexOfName, partitionIndices, storedSchema, withoutInternals } from '../schema.js';

export interface Fitted {
  readonly target: StructType;
  readonly policy: ResolvedPolicy;
  readonly notes: readonly string[];
  /** By the name of the table's column. Undefined for a default that cannot be worked out. */
  readonly defaults: ReadonlyMap<string, Column | undefined>;
  /** The constraints that can be held against a row only as it is written. */
  readonly lateChecks: readonly TableCheck[];
}

/** The digits that an integer type holds whatever they are. */
const WHOLE_DIGITS: Partial<Record<DataType['kind'], number>> = { byte: 2, short: 4, integer: 9, long: 18 };

const fitsIn = (narrow: DataType, wide: DataType): boolean =>
  canCast(narrow, wide, 'ansi') && gradeOf(narrow, wide) === 'exact';

function digitsOf(type: DataType): readonly [whole: number, scale: number] | undefined {
  const whole = WHOLE_DIGITS[type.kind];
  if (type.kind === 'decimal') return [type.precision - type.scale, type.scale];
  return whole === undefined ? undefined : [whole, 0];
}

/** A type whose values suit both the contract and the table, and which the table's type then holds exactly. */
function commonScalar(wanted: DataType, held: DataType): DataType | undefined {
  if (sameType(wanted, held)) return wanted;
  if (isText(wanted))
    return isText(held) && hasLength(wanted) && !(hasLength(held) && held.length < wanted.length) ? wanted : held;
  if (isNested(wanted) || isNested(held) || !canCast(wanted, held, 'assign')) return undefined;
  if (fitsIn(wanted, held)) return wanted;
  const [ours, theirs] = [digitsOf(wanted), digitsOf(held)];
  if (!ours || !theirs || fitsIn(held, wanted)) return isText(held) ? undefined : held;
  const [whole, scale] = [Math.min(ours[0], theirs[0]), Math.min(ours[1], theirs[1])];
  return whole + scale > 0 ? decimalOf(whole + scale, scale) : undefined;
}

const fillsItself = (field: StructField): boolean =>
  expressionOf(field, 'generated') !== undefined || identityOf(field) !== undefined;

interface Merging {
  /** Whether the source's other columns are kept, so that those which the table has must take its types. */
  readonly keepsExtras: boolean;
  readonly problems: Problem[];
  readonly notes: string[];
  /** The paths of the table's fields that joined the target, and that the source need not have. */
  readonly joined: Path[];
}

function merged(wanted: DataType, held: DataType, parent: Path, merging: Merging): DataType {
  const { keepsExtras, problems, notes, joined } = merging;
  if (!isNested(wanted) || wanted.kind !== held.kind) {
    const common = commonScalar(wanted, held);
    const types = `the schema has ${sqlString(wanted)}, and the table ${sqlString(held)}`;
    if (!common) problems.push(problemAt(parent, 'INCOMPATIBLE_DATA_FOR_TABLE', `${types}. Give it the table's type.`));
    else if (common !== wanted)
      notes.push(printable(`Column ${formatPath(parent)}: ${types}, so its values must fit ${sqlString(common)}.`));
    return common ? withoutInternals(common) : wanted;
  }
  const [ours, theirs] = [childFields(wanted), childFields(held)];
  const fields = ours.map((field) => {
    const other = theirs[indexOfName(theirs, field.name)];
    if (!other) return field;
    const type = merged(field.dataType, other.dataType, [...parent, field.name], merging);
    return fieldOf(field.name, type, fillsItself(other) || (field.nullable && other.nullable), field.metadata);
  });
  for (const field of theirs.filter(({ name }) => indexOfName(ours, name) < 0)) {
    const path = [...parent, field.name];
    const hasDefault = defaultOf(field, new Date()) !== undefined;
    if (keepsExtras) {
      fields.push(fieldOf(field.name, withoutInternals(field.dataType), field.nullable || fillsItself(field)));
      if (field.nullable && !hasDefault) joined.push(path);
    } else if (fillsItself(field)) continue;
    else if (field.nullable || hasDefault) {
      const filling = hasDefault ? "the table's default" : 'null';
      notes.push(printable(`Column ${formatPath(path)}: the schema lacks it, so it is ${filling} in every row.`));
    } else
      problems.push(
        problemAt(path, 'INCOMPATIBLE_DATA_FOR_TABLE', 'it is NOT NULL in the table, and the schema lacks it. Add it.'),
      );
  }
  return withChildFields(wanted, fields);
}

/** Delta reads an empty partition value as null, so such a row is set aside and not changed. */
function partitionChecks(state: TableState, declared: StructType): [string, string][] {
  return partitionIndices(state, declared)
    .map((index) => declared.fields[index])
    .filter(({ dataType }) => isText(dataType) && dataType.kind !== 'char')
    .map(({ name }) => [`${name}_partition_not_empty`, `coalesce(length(${referenceTo([name])}), 1) > 0`]);
}

/** The policy's checks and the table's, which no `onViolation` softens. A name that is taken is given a suffix. */
function withChecks(
  { checks: own = {} }: ResolvedPolicy,
  checks: readonly TableCheck[],
): Record<string, string | Check> {
  const all = new Map(Object.entries(own));
  for (const { name, condition } of checks) {
    const conditionOf = (check: string | Check = condition): string =>
      typeof check === 'string' ? check : check.condition;
    let free = name;
    while (conditionOf(all.get(free)) !== condition) free += '_of_table';
    all.set(free, { condition, onViolation: 'invalid' });
  }
  return Object.fromEntries(all);
}

export function fitToTable(state: TableState, wanted: StructType, policy: ResolvedPolicy): Fitted {
  const declared = declaredSchema(storedSchema(state));
  const merging: Merging = { keepsExtras: policy.extra === 'keep', problems: [], notes: [], joined: [] };
  const target = merged(wanted, declared, [], merging) as StructType;
  const { problems, notes, joined } = merging;
  if (problems.length > 0) throw problemsError(printable(`The load into ${state.table.path} has`), problems);

  const { timeZone } = policy;
  const now = new Date();
  const settings = new Map<string, ColumnPolicy<Json>>(joined.map((path) => [formatPath(path), { default: null }]));
  const defaults = new Map<string, Column | undefined>();
  for (const field of declared.fields) {
    const expression = defaultOf(field, now);
    const constant = expression === undefined ? undefined : constantOf(expression, field.dataType, timeZone);
    if (expression !== undefined) defaults.set(field.name, constant);
    const own = fieldAt(target, [field.name]);
    if (own && (constant || fillsItself(field)))
      settings.set(formatPath([own.name]), { default: constant ? asDefault(constant) : null });
    if (fillsItself(field))
      notes.push(printable(`Column ${field.name}: where the input has no value, the table makes one.`));
  }

  const checks = checksOf(state, target, now, partitionChecks(state, declared));
  for (const { name, stated, condition, isLate } of checks) {
    const obstacle = isLate
      ? obstacleTo(`(${stated}) IS NULL`, declared, timeZone)
      : obstacleTo(condition, target, timeZone);
    if (obstacle !== undefined)
      throw refusal(state, 'write', `its rule ${name} (${stated}) cannot be checked, so use Spark for it. ${obstacle}`);
  }
  const early = checks.filter(({ isLate }) => !isLate);
  const checked = early.length > 0 ? { ...policy, checks: withChecks(policy, early) } : policy;
  const lateChecks = checks.filter(({ isLate }) => isLate);
  return { target, policy: withSettings(target, checked, settings), notes, defaults, lateChecks };
}

/** What can be told only from a plan: whether the source has a column that it must have, or one that it must not. */
export function requireFittingSource(state: TableState, { defaults }: Fitted, { children }: StepTree): void {
  const problems: Problem[] = [];
  for (const field of storedSchema(state).fields) {
    const node = children.find((child) => child.field.name.toLowerCase() === field.name.toLowerCase());
    const isGiven = node !== undefined && (node.kind !== 'fill' || node.value !== null);
    const refuse = (text: string): number =>
      problems.push(problemAt([field.name], 'INCOMPATIBLE_DATA_FOR_TABLE', text));
    if (isGiven && identityOf(field)?.always)
      refuse('it is GENERATED ALWAYS AS IDENTITY, so the input may not give it. Use a schema that leaves it out.');
    if (!isGiven && defaults.has(field.name) && !defaults.get(field.name))
      refuse(
        `its default, ${expressionOf(field, 'default')}, cannot be worked out. Give it a default in the contract.`,
      );
  }
  if (problems.length > 0) throw problemsError(printable(`The load into ${state.table.path} has`), problems);
}
