// dbt's tests and constraints as rules. Those that need another table, a macro or Jinja are listed as unchecked.

import type { Members } from '../../errors/described.js';
import { folded } from '../../types/name-match.js';
import type { Path } from '../../types/path.js';
import { itemsIn, textIn } from '../models.js';
import { type Constraints, columnSql } from '../rules/constraints.js';
import { abridged, type ContractDraft, isStrict, type Terms } from '../rules/draft.js';
import { literalOf } from '../spark/literals.js';

export interface DbtTest {
  /** The generic test, such as `not_null` or `dbt_utils.accepted_range`. */
  readonly test: string;
  /** The name that this use of it was given. */
  readonly name?: string;
  readonly column?: string;
  /** Its arguments and its config together. */
  readonly settings: Members;
}

export interface TestedColumns {
  /** The names of the columns that have no data_type. */
  readonly untyped: readonly string[];
  pathOf(name: string): Path | undefined;
  /** Makes a column NOT NULL. */
  require(name: string): void;
}

type NamedTerms = Terms & { readonly name: string };

const OPERATORS = { '>=': 'minimum', '>': 'exclusiveMinimum', '<=': 'maximum', '<': 'exclusiveMaximum' } as const;
const CONFIG_KEYS = ['enabled', 'severity', 'where', 'error_if', 'warn_if', 'fail_calc', 'limit'];
/** Settings that say nothing of which rows pass. */
const IGNORED_KEYS =
  /^(?:description|tags|meta|store_failures\w*|database|schema|alias|model|column_name|warn_if|limit)$/;

/** Jinja that is not in quotes is a map to YAML, whose key is the text of a map. */
export const hasJinja = (value: unknown): boolean =>
  /\{\{|\{%|\{"\{/.test(typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));

/** How many failing rows `error_if` lets pass. Undefined if it is no upper limit. */
function toleranceOf(errorIf: unknown): number | undefined {
  const [, operator, count] = /^(>=?|!=|<>)(\d{1,15})$/.exec(String(errorIf ?? '!=0').replace(/\s/g, '')) ?? [];
  if (operator === '>') return Number(count);
  if (operator === '>=') return Number(count) > 0 ? Number(count) - 1 : undefined;
  return count === '0' ? 0 : undefined;
}

export class TestReader {
  readonly #draft: ContractDraft;
  readonly #columns: TestedColumns;

  constructor(draft: ContractDraft, columns: TestedColumns) {
    this.#draft = draft;
    this.#columns = columns;
  }

  /** `own` is the column under which the constraint stands, if it is not the table's. */
  addConstraint({ type, name, columns, expression, to }: Members, own?: string): void {
    const names = own === undefined ? itemsIn(columns).map(String) : [own];
    const terms = { name: textIn(name) ?? [...names, type].join('_') };
    const path = (own !== undefined && this.#columns.pathOf(own)) || [];
    const isKey = type === 'unique' || type === 'primary_key';
    if (type === 'not_null' || type === 'primary_key') for (const each of names) this.#columns.require(each);
    if (isKey || type === 'not_null') {
      const paths = this.#pathsOf(names, terms.name);
      if (paths && isKey) this.#draft.unique(paths, terms);
    } else if (type === 'check' && typeof expression === 'string' && !hasJinja(expression))
      this.#addCondition(expression, terms, path);
    else if (type === 'foreign_key') this.#draft.skip(terms.name, `It needs another table: ${to ?? expression}`, path);
    else this.#draft.skipStated(terms.name, expression, path);
  }

  addTest({ test, name, column, settings }: DbtTest): void {
    if (settings.enabled === false || /^false$/i.test(String(settings.enabled))) return;
    const kind = test.replace(/^dbt(?:_utils)?\./, '');
    const path = (column !== undefined && this.#columns.pathOf(column)) || [];
    const stated = Object.fromEntries(
      Object.entries(settings).filter(([key, value]) => !IGNORED_KEYS.test(key) && value !== null),
    );
    const skip = (reason: string): void => this.#draft.skip(name ?? test, reason, path);
    const maxViolations = toleranceOf(stated.error_if);
    const warns = /^warn$/i.test(String(stated.severity));
    const where = textIn(stated.where ?? stated.condition);
    const terms: NamedTerms = {
      name: name ?? [...path, kind].join('_'),
      where,
      maxViolations,
      ...(warns && { onViolation: 'warn' }),
    };
    const untyped = where && this.#untypedIn(where);
    const shown = JSON.stringify(
      Object.fromEntries(Object.entries(stated).filter(([key]) => !CONFIG_KEYS.includes(key))),
    );
    if (kind === 'relationships') skip(`It needs another table: ${stated.to}`);
    else if (hasJinja(stated))
      skip(`Its settings hold Jinja, which only dbt can render: ${abridged(JSON.stringify(stated))}`);
    else if (maxViolations === undefined && !warns)
      skip(`error_if ${stated.error_if} is not an upper limit on the rows that fail.`);
    else if (!/^count\(\*\)$/i.test(String(stated.fail_calc ?? 'count(*)')))
      skip(`It counts its failures as ${stated.fail_calc}.`);
    else if (untyped) skip(`Its condition uses ${untyped}, which has no data_type: ${abridged(where)}`);
    else if (column !== undefined && path.length === 0)
      skip(`It tests an expression, and not a column: ${abridged(column)}`);
    else if (!this.#addKnown(kind, stated, column, path, terms)) this.#draft.skipStated(name ?? test, shown, path);
  }

  /** False if the test is not one that is known, or lacks what it needs. */
  #addKnown(kind: string, settings: Members, column: string | undefined, path: Path, terms: NamedTerms): boolean {
    if (kind === 'unique_combination_of_columns') {
      const paths = this.#pathsOf(itemsIn(settings.combination_of_columns).map(String), terms.name);
      if (paths) this.#draft.unique(paths, terms);
    } else if (kind === 'expression_is_true' && typeof settings.expression === 'string')
      // Under a column, the expression is what follows the column's name.
      this.#addCondition(
        column === undefined ? settings.expression : `${columnSql(path)} ${settings.expression}`,
        terms,
        path,
      );
    else if (column === undefined) return false;
    else if (kind === 'unique') this.#draft.unique([path], terms);
    else if (kind === 'not_null' && isStrict(terms)) this.#columns.require(column);
    else if (kind === 'not_null') this.#draft.check(`${columnSql(path)} IS NOT NULL`, terms, path);
    else {
      const constraints = constraintsOf(kind, settings);
      if (constraints) this.#draft.constrain(path, constraints, terms);
      return constraints !== undefined;
    }
    return true;
  }

  #pathsOf(names: readonly string[], rule: string): Path[] | undefined {
    const paths = names.map((name) => this.#columns.pathOf(name));
    if (paths.length > 0 && paths.every((path) => path !== undefined)) return paths;
    this.#draft.skip(rule, `It names something that is not a column: ${abridged(names.join(', ')) || 'nothing'}`);
    return undefined;
  }

  /** Text orders and adds otherwise than the numbers or dates that such a column may hold. Tests for null and for equal text do not. */
  #untypedIn(condition: string): string | undefined {
    const rest = condition.replace(
      /[\w`]+\s*(?:is\s+(?:not\s+)?null\b|(?:=|!=|<>|like)\s*'[^']*'|(?:not\s+)?in\s*\((?:\s*'[^']*'\s*,?)+\))|'[^']*'/gi,
      ' ',
    );
    const words = new Set(
      Array.from(rest.matchAll(/`([^`]+)`|[\p{L}\d_]+/gu), ([word, quoted]) => folded(quoted ?? word)),
    );
    return this.#columns.untyped.find((name) => words.has(folded(name)));
  }

  #addCondition(condition: string, terms: NamedTerms, path: Path): void {
    const untyped = this.#untypedIn(condition);
    const [, column, operator, number] = /^\s*(\w+|`[^`]+`)\s*([<>]=?)\s*(-?\d+(?:\.\d+)?)\s*$/.exec(condition) ?? [];
    const bounded = untyped && column ? this.#columns.pathOf(column) : undefined;
    if (!untyped) this.#draft.check(condition.trim(), terms, path);
    else if (bounded)
      this.#draft.constrain(bounded, { [OPERATORS[operator as keyof typeof OPERATORS]]: number }, terms);
    else
      this.#draft.skip(terms.name, `It uses ${untyped}, which has no data_type: ${abridged(condition.trim())}`, path);
  }
}

/** A value that dbt puts into SQL as it is written: a number, a literal in quotes, or an expression, which gives undefined. */
const sqlValue = (value: unknown): unknown => (typeof value === 'string' ? literalOf(value) : value);

function constraintsOf(
  kind: string,
  { values, quote, min_value: min, max_value: max, inclusive }: Members,
): Constraints | undefined {
  if (kind === 'accepted_values' || kind === 'not_accepted_values') {
    const listed = quote === false ? itemsIn(values).map(sqlValue) : itemsIn(values);
    return listed.length === 0 || listed.includes(undefined)
      ? undefined
      : { [kind === 'accepted_values' ? 'enum' : 'notIn']: listed };
  }
  const [least, most] = [min, max].map((bound) => (bound === undefined ? null : sqlValue(bound)));
  if (kind !== 'accepted_range' || least === undefined || most === undefined) return undefined;
  return inclusive === false ? { exclusiveMinimum: least, exclusiveMaximum: most } : { minimum: least, maximum: most };
}
