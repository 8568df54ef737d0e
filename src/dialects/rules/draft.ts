// A contract in the making. A reader tells it each rule, setting and assumption that it meets in another dialect. Once
// the schema is known, every rule becomes a key of the policy or is listed as unchecked, so none is dropped in silence.

import type { Contract } from '../../contracts/contract.js';
import type { TableDefinition } from '../../contracts/table.js';
import { SchemacastError } from '../../errors/error.js';
import { withoutUndefined } from '../../errors/options.js';
import { printable, shorten } from '../../errors/quote.js';
import { crc32 } from '../../formats/codecs/crc32.js';
import { prepare } from '../../reconcile/plan/prepare.js';
import type { ColumnPolicy, Policy } from '../../reconcile/policy/policy.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import type { Check, RowCount, Severity, UncheckedRule, UniqueKey } from '../../reconcile/policy/rules.js';
import { whyUnsupported } from '../../reconcile/rules/support.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { folded } from '../../types/name-match.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import { formatPath, type Path, shownPath } from '../../types/path.js';
import { requireDepth } from '../../types/shapes.js';
import { isNested } from '../../types/traits.js';
import { asColumnRule, asCondition, type ConstraintKind, type Constraints, columnSql, joined } from './constraints.js';

/** References can make a short text stand for a vast schema. */
const MOST_FIELDS = 200_000;
const MOST_COLUMNS_NAMED = 8;

/** How a rule was stated: under what name, how strictly, and for which rows. */
export interface Terms extends Severity {
  readonly name?: string;
  readonly where?: string;
}

interface Located {
  readonly path: Path;
  readonly field: StructField;
  /** It lies in an array or a map, where no condition on a row can reach. */
  readonly isRepeated: boolean;
}

const fieldIndexes = new WeakMap<DataType, ReadonlyMap<string, StructField>>();

function locate(schema: StructType, names: Path): Located | undefined {
  let found: Located = { path: [], field: fieldOf('', schema), isRepeated: false };
  for (const name of names) {
    const parent = found.field.dataType;
    const fields = childFields(parent);
    const index =
      fieldIndexes.get(parent) ??
      new Map([
        ...fields.map((each) => [folded(each.name), each] as const),
        ...fields.map((each) => [each.name, each] as const),
      ]);
    fieldIndexes.set(parent, index);
    const field = index.get(name) ?? index.get(folded(name));
    if (!field) return undefined;
    found = { path: [...found.path, field.name], field, isRepeated: found.isRepeated || parent.kind !== 'struct' };
  }
  return found;
}

/** Each column is tried alone, so that a wide schema costs no more than its width. */
const policyFor = ({ name }: StructField, settings: ColumnPolicy): Policy => ({
  columns: { [formatPath([name])]: settings },
});

/** Why the planner would turn down a setting for reading a column, if it would. */
function whySettingRefused(field: StructField, settings: ColumnPolicy): string | undefined {
  const source = structOf(
    'default' in settings ? [] : [isNested(field.dataType) ? field : fieldOf(field.name, STRING)],
  );
  try {
    prepare(source, structOf([field]), resolvePolicy(policyFor(field, settings)));
    return undefined;
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    return (error.problems?.[0].message ?? error.message).split('\n')[0].replace(/^column .*?: /, '');
  }
}

/** The start of a long text, with a checksum of all of it, so that a change anywhere in it shows. */
export function abridged(text: string): string {
  if (shorten(text) === text) return text;
  return `${shorten(text)} (${crc32(new TextEncoder().encode(text)).toString(16)})`;
}

const severityOf = ({ onViolation, maxViolations }: Severity): Severity =>
  onViolation === 'warn' ? { onViolation } : withoutUndefined({ maxViolations: maxViolations || undefined });

/** Whether every row is held to a rule, and a row that breaks it is invalid. */
export const isStrict = (terms: Terms): boolean => !terms.where && Object.keys(severityOf(terms)).length === 0;

export class ContractDraft {
  /** Keys of the policy that belong to no column. */
  readonly general: { extra?: 'fail' } = {};
  readonly #pending: ((schema: StructType) => void)[] = [];
  readonly #notes = new Map<string, Set<string>>();
  readonly #columns = new Map<string, ColumnPolicy>();
  readonly #checks = new Map<string, string | Check>();
  readonly #keys = new Map<string, readonly string[] | UniqueKey>();
  readonly #unchecked = new Map<string, UncheckedRule>();
  readonly #untyped = new Set<string>();
  #rowCount: RowCount | undefined;
  #fields = 0;

  /** Call it for each field, element and reference that is followed. `depth` is how many lie around it. */
  count(depth: number): void {
    requireDepth(depth);
    if (++this.#fields <= MOST_FIELDS) return;
    const message = `With its references written out, a schema may have ${MOST_FIELDS} fields, and this one has more.`;
    throw new SchemacastError('LIMIT_EXCEEDED', message);
  }

  /** Columns with the same note share one sentence. */
  note(path: Path, message: string): void {
    const columns = this.#notes.get(message) ?? new Set();
    this.#notes.set(message, path.length > 0 ? columns.add(shownPath(path)) : columns);
  }

  /** Reads something for its type alone. The rules and settings that it states are dropped. */
  withoutRules<Result>(read: () => Result): Result {
    const { length } = this.#pending;
    const result = read();
    this.#pending.length = length;
    return result;
  }

  /** Marks a column as text for want of a type. Its bounds then compare numbers or dates, and not text. */
  markUntyped(path: Path): void {
    this.#untyped.add(formatPath(path));
  }

  skip(rule: string, reason: string, path: Path = []): void {
    const unchecked = { rule, ...(path.length > 0 && { column: formatPath(path) }), reason: printable(reason) };
    this.#unchecked.set(JSON.stringify(unchecked), unchecked);
  }

  /** Lists a rule that has no counterpart here, with what it says, so that a change in it shows. */
  skipStated(rule: string, stated: unknown, path: Path = []): void {
    const text = typeof stated === 'string' ? stated.trim().replace(/\s+/g, ' ') : (JSON.stringify(stated) ?? '');
    this.skip(rule, `There is no such rule here${text && text !== '{}' ? `: ${abridged(text)}` : '.'}`, path);
  }

  /** A setting for reading a column, such as its format. `rule` names it if it cannot be honoured. */
  set(path: Path, settings: ColumnPolicy, rule?: string): void {
    this.#atColumn(path, rule, (found) => {
      const reason = whySettingRefused(found.field, settings);
      if (reason === undefined) this.#merge(found.path, settings);
      else if (rule) this.skip(rule, reason, path);
      else this.note(path, `its ${Object.keys(settings)[0]} does not suit its type, and is left out.`);
    });
  }

  constrain(path: Path, constraints: Constraints, terms: Terms = {}): void {
    for (const [kind, value] of Object.entries(constraints) as [ConstraintKind, unknown][])
      if (value !== undefined && value !== null)
        this.#atColumn(path, terms.name ?? kind, (found, schema) => this.#place(schema, found, kind, value, terms));
  }

  /** A Spark SQL condition that must not be false. `path` is the column that it was stated for, if any. */
  check(condition: string, terms: Terms & { readonly name: string }, path: Path = []): void {
    this.#pending.push((schema) => this.#addCheck(schema, condition, terms, path));
  }

  unique(columns: readonly Path[], terms: Terms = {}): void {
    this.#pending.push((schema) => {
      const found = columns.map((path) => locate(schema, path));
      const skip = (reason: string): void =>
        this.skip(terms.name ?? 'unique', reason, columns.length === 1 ? columns[0] : []);
      const missing = columns.find((_, index) => !found[index]);
      if (missing) return skip(`${shownPath(missing)} is not one of the columns.`);
      const paths = found.map((each) => formatPath(each?.path ?? []));
      const key = isStrict(terms)
        ? paths
        : withoutUndefined({ columns: paths, where: terms.where, ...severityOf(terms) });
      const reason = whyUnsupported(schema, { unique: [key] });
      if (reason) return skip(reason);
      if (paths.length === 1 && isStrict(terms)) this.#merge(found[0]?.path ?? [], { unique: true });
      else this.#keys.set(JSON.stringify(key), key);
    });
  }

  rowCount(count: RowCount, name: string): void {
    const earlier = this.#rowCount ?? count;
    if (earlier.onViolation !== count.onViolation) {
      this.skip(name, `All bounds on the count of rows must have one severity: ${JSON.stringify(count)}`);
      return;
    }
    const tighter = (pick: typeof Math.min, bounds: readonly (number | undefined)[]): number | undefined =>
      bounds.some((bound) => bound !== undefined) ? pick(...bounds.filter((bound) => bound !== undefined)) : undefined;
    const [min, max] = [tighter(Math.max, [earlier.min, count.min]), tighter(Math.min, [earlier.max, count.max])];
    this.#rowCount = withoutUndefined({ min, max, onViolation: count.onViolation });
  }

  finish(schema: StructType, table?: TableDefinition): Contract {
    // Every input would conform to it.
    if (schema.fields.length === 0)
      throw new SchemacastError('INVALID_CONTRACT', 'The schema has no columns. List them.');
    for (const settle of this.#pending) settle(schema);
    const policy: Policy = {
      ...this.general,
      ...(this.#columns.size > 0 && { columns: Object.fromEntries(this.#columns) }),
      ...(this.#checks.size > 0 && { checks: Object.fromEntries(this.#checks) }),
      ...(this.#keys.size > 0 && { unique: [...this.#keys.values()] }),
      ...(this.#rowCount && { rowCount: this.#rowCount }),
      ...(this.#unchecked.size > 0 && { unchecked: [...this.#unchecked.values()] }),
    };
    const notes = Array.from(this.#notes, ([message, columns]) => {
      const named = [...columns].slice(0, MOST_COLUMNS_NAMED).join(', ');
      const more = columns.size > MOST_COLUMNS_NAMED ? ` and ${columns.size - MOST_COLUMNS_NAMED} more` : '';
      return printable(
        columns.size === 0 ? message : `column${columns.size > 1 ? 's' : ''} ${named}${more}: ${message}`,
      );
    });
    return { schema, policy, ...(table && { table }), ...(notes.length > 0 && { notes }) };
  }

  #atColumn(path: Path, rule: string | undefined, settle: (found: Located, schema: StructType) => void): void {
    this.#pending.push((schema) => {
      const found = locate(schema, path);
      if (found && path.length > 0) settle(found, schema);
      else if (rule) this.skip(rule, 'It is stated for no column of the schema.', path);
    });
  }

  #merge(path: Path, settings: ColumnPolicy): void {
    this.#columns.set(formatPath(path), { ...this.#columns.get(formatPath(path)), ...settings });
  }

  /** A constraint is a rule of its column where it can be, since that reaches any depth and compares well. Else it is a check. */
  #place(
    schema: StructType,
    { path, field, isRepeated }: Located,
    kind: ConstraintKind,
    value: unknown,
    terms: Terms,
  ): void {
    const stated = this.#columns.get(formatPath(path)) ?? {};
    const column = {
      type: field.dataType,
      isUntyped: this.#untyped.has(formatPath(path)),
      isRepeated,
      timeZone: stated.timeZone,
    };
    const own = isStrict(terms) ? asColumnRule(kind, value, column) : undefined;
    const rule = own && joined(stated, own);
    const name = terms.name ?? kind;
    const shown = abridged(JSON.stringify(value));
    if (rule) {
      const reason = whyUnsupported(structOf([field]), policyFor(field, rule));
      if (reason) this.skip(name, `${reason} It says: ${shown}`, path);
      else if (Object.keys(rule).length > 0) this.#merge(path, rule);
      return;
    }
    const condition = asCondition(kind, value, columnSql(path), column);
    if (condition === undefined) this.skip(name, `${kind} ${shown} cannot be applied to the column's type.`, path);
    else if (isRepeated)
      this.skip(name, `${kind} ${shown} needs a check, and no check reaches into an array or a map.`, path);
    else this.#addCheck(schema, condition, { ...terms, name: terms.name ?? `${path.join('_')}_${kind}` }, path);
  }

  #addCheck(schema: StructType, stated: string, terms: Terms & { readonly name: string }, path: Path): void {
    const condition = terms.where ? `CASE WHEN (${terms.where}) THEN (${stated}) END` : stated;
    const reason = whyUnsupported(schema, { checks: { [terms.name]: condition } });
    if (reason) {
      this.skip(terms.name, `${reason} It says: ${abridged(condition)}`, path);
      return;
    }
    let name = terms.name;
    for (let count = 2; this.#checks.has(name); count++) name = `${terms.name}_${count}`;
    const severity = severityOf(terms);
    this.#checks.set(name, Object.keys(severity).length > 0 ? { condition, ...severity } : condition);
  }
}
