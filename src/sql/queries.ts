import { spelledAs } from '../casts/text-parsing.js';
import type { Expectation } from '../reconcile/plan/expected.js';
import { expectationFor } from '../reconcile/plan/expected.js';
import { nodesWithin, type StepNode, type StepTree } from '../reconcile/plan/steps.js';
import { GENERAL_HINTS } from '../reconcile/run/hint.js';
import { holds } from './casts/zones.js';
import { type Compiled, compile } from './compile.js';
import { anyOccurs, type Detailed, entries, occurrences, type SqlFinding } from './findings.js';
import { type Operand, sharedName, structOfEntries } from './operand.js';
import { sqlLimits } from './rules/limits.js';
import { isRepeated, ruleSetup } from './rules/rules.js';
import { Names, Scope } from './scope.js';
import { call, caseOf, identifier, indent, literal, sqlComment } from './text.js';

const NO_ERRORS = 'CAST(array() AS ARRAY<STRUCT<column: STRING, code: STRING, value: STRING, message: STRING>>)';

const IN_UTC = `assert_true(current_timezone() IN ('UTC', 'Etc/UTC'), 'Set the time zone to UTC first.') IS NULL`;

const readsTime = ({ kind, field }: StepNode): boolean => kind === 'cast' && spelledAs(field.dataType) === 'time';

const clause = (keyword: string, body: string): string =>
  body.includes('\n') ? `${keyword}\n${indent(body)}` : `${keyword} ${body}`;

const textOrNull = (text?: string): string => (text === undefined ? 'CAST(NULL AS STRING)' : literal(text));

/** Errors have a field for the `rule` only in a plan that has rules. */
function errorOf({ path, rule, detail: { code, value, message } }: Detailed, namesRules: boolean, more = ''): string {
  const named = namesRules ? `, 'rule', ${textOrNull(rule?.rule)}` : '';
  return `named_struct('column', ${textOrNull(rule ? rule.column : path)}${named}, 'code', ${code}, 'value', ${value}, 'message', ${literal(message)}${more})`;
}

/** The further fields of an error in a rejects file. Spark's hints are the general ones, since no value is at hand. */
export function plainFields({ sourceColumn, expected }: Expectation, hint: string): Record<string, string> {
  return { sourceColumn: textOrNull(sourceColumn ?? undefined), expected: literal(expected), hint };
}

function plainWordsOf(tree: StepTree, { path, rule, detail: { value } }: Detailed): string {
  const hint = rule
    ? literal(GENERAL_HINTS.rule)
    : call('IF', `(${value}) IS NULL`, literal(GENERAL_HINTS.null), literal(GENERAL_HINTS.value));
  const fields = Object.entries(plainFields(expectationFor(tree, path, rule), hint));
  return fields.map(([name, sql]) => `, '${name}', ${sql}`).join('');
}

/** The queries that one plan gives rise to, over one table or view. */
export class Queries {
  /** Statements to run first, in the same session. */
  readonly setup: readonly string[];
  readonly sources: readonly Operand[];
  readonly values: Compiled['values'];
  readonly findings: Compiled['findings'];
  readonly keys: Compiled['keys'];
  readonly #tree: StepTree;
  readonly #repeatsView?: string;
  readonly #order: string;
  readonly #from: string;
  readonly #scope: Scope;
  readonly #needsUtc: boolean;

  /**
   * `sources` gives the source's columns, where `table` does not hold them under their own names. `repeatsView` lists by
   * `_part` and `_row` the rows that repeat a key, where the run has other rows than those of `table`.
   */
  constructor(tree: StepTree, table: string, sources?: readonly Operand[], repeatsView?: string) {
    const { fields } = tree.source;
    // Columns that share a name can only be told apart by their order.
    const byOrder = !sources && sharedName(fields) !== undefined;
    const names = fields.map(({ name }, index) => (byOrder ? `_c${index}` : name));
    this.#tree = tree;
    const hasTimes = holds(tree.source, 'time') || holds(tree.output, 'time');
    this.setup = [
      "SET TIME ZONE 'UTC'",
      ...(hasTimes ? ['SET spark.sql.timeType.enabled = true'] : []),
      ...ruleSetup(tree.rules),
    ];
    this.#needsUtc =
      holds(tree.source, 'timestamp') ||
      holds(tree.source, 'variant') ||
      nodesWithin(tree).some(readsTime) ||
      tree.rules.checks.length > 0;
    this.#repeatsView = repeatsView;
    this.#from = byOrder ? `${table} AS by_order(${names.join(', ')})` : table;
    this.#scope = new Scope(new Names(names));
    this.sources = sources ?? fields.map(({ dataType }, index) => ({ sql: identifier(names[index]), type: dataType }));
    ({ values: this.values, findings: this.findings, keys: this.keys } = compile(tree, this.sources, this.#scope));
    this.#order = this.#scope.names.fresh(['input'], 'order');
  }

  /** Whether a row holds an invalid value with the given outcome. */
  has(outcome: SqlFinding['outcome']): string {
    return anyOccurs(this.findings.filter((finding) => finding.outcome === outcome));
  }

  /** A row's invalid values, as an array of `column`, `code`, `value` and `message`. */
  errors(outcome?: SqlFinding['outcome'], withPlainWords = false): string {
    const wanted = this.findings.filter(
      (finding) => finding.detail && finding.outcome && (!outcome || finding.outcome === outcome),
    );
    const namesRules = this.findings.some(({ rule }) => rule);
    const entryOf = (finding: Detailed): string =>
      errorOf(finding, namesRules, withPlainWords ? plainWordsOf(this.#tree, finding) : '');
    return wanted.length > 0 ? entries(wanted as Detailed[], entryOf) : NO_ERRORS;
  }

  /** A query over the source's columns and the named steps that it needs. */
  select(columns: readonly string[], conditions: readonly string[] = []): string {
    const selection = clause('SELECT', columns.join(',\n'));
    const tests = [...(this.#needsUtc ? [IN_UTC] : []), ...conditions];
    const filter = tests.length > 0 ? `\n${clause('WHERE', tests.join('\nAND '))}` : '';
    const words = new Set((selection + filter).match(/\w+/g));
    const keys = this.keys.some(({ repeats }) => words.has(repeats)) ? this.keys.map(({ value }) => value) : [];
    const steps = this.#scope
      .neededBy([selection, filter, ...keys].join(' '))
      .map(({ name, sql, purpose }, index, all) => {
        return `${purpose === all[index - 1]?.purpose ? '' : `${sqlComment(purpose)}\n`}${sql} AS ${name}`;
      });
    const from =
      keys.length > 0 && !this.#repeatsView
        ? `(SELECT *, monotonically_increasing_id() AS ${this.#order} FROM ${this.#from})`
        : this.#from;
    const converted = `${clause('SELECT', ['*', ...steps].join(',\n'))}\nFROM ${from}`;
    const judged = keys.length > 0 ? this.#withRepeats(converted) : converted;
    return `WITH judged AS (\n${indent(judged)}\n)\n${selection}\nFROM judged${filter}`;
  }

  accepted(): string {
    const columns = this.values.map((sql, index) => {
      const name = identifier(this.#tree.output.fields[index].name);
      return sql === name ? sql : `${sql} AS ${name}`;
    });
    return this.select(columns, [...this.#withinLimit(), ...this.#withinRuleLimits(), ...this.#isAccepted()]);
  }

  rejected(): string {
    const { fields } = this.#tree.source;
    const values = structOfEntries(this.sources.map(({ sql }, index) => [fields[index].name, sql]));
    const stopping = this.findings.filter(({ outcome }) => outcome === 'fail' || outcome === 'reject');
    const stops = anyOccurs(stopping);
    // Spark reads `FROM judged WHERE (word)` as an alias of the table, with one column.
    const test = /^\w+$/.test(stops) ? stops : call('', stops);
    return this.select([`${values} AS \`values\``, `${this.errors()} AS errors`], [test]);
  }

  /** Raises the error that `accepted` would, and gives nothing otherwise. */
  trial(): string {
    return this.select(['count(*) AS fitting'], this.#isAccepted());
  }

  /** Counts all rows, those that are rejected, and the others in which a value is rounded or cut. */
  casualties(): string {
    const changes = anyOccurs(this.findings.filter(({ counter }) => counter === 'lost'));
    return this.select([
      'count(*) AS `rows`',
      `${call('count_if', this.has('reject'))} AS not_fitting`,
      `${call('count_if', `${call('NOT ', this.has('reject'))} AND ${call('', changes)}`)} AS changed`,
    ]);
  }

  /** A query with a further column for each key, which says whether an earlier row has it. */
  #withRepeats(query: string): string {
    const view = this.#repeatsView;
    const columns = this.keys.map(
      ({ value, repeats }, nth) =>
        `${view ? `found.repeats${nth} IS TRUE` : isRepeated(value, this.#order)} AS ${repeats}`,
    );
    const join = view ? `\nLEFT JOIN ${view} AS found ON found.part = keyed._part AND found.number = keyed._row` : '';
    return `${clause('SELECT', ['keyed.*', ...columns].join(',\n'))}\nFROM (\n${indent(query)}\n) AS keyed${join}`;
  }

  #withinRuleLimits(): string[] {
    const isWritten = call('NOT ', this.has('reject'));
    return sqlLimits(this.#tree.rules.limits, this.findings, occurrences, isWritten).map((limit) =>
      call('', `SELECT ${call('assert_true', limit.holds(limit.measure), literal(limit.message))} IS NULL FROM judged`),
    );
  }

  #isAccepted(): string[] {
    const [fails, isRejected] = [this.has('fail'), this.has('reject')];
    const isKept = isRejected === 'false' ? 'true' : call('NOT ', isRejected);
    if (fails === 'false') return isKept === 'true' ? [] : [isKept];
    const message = call('concat', literal('A row does not conform: '), call('to_json', this.errors('fail')));
    return [caseOf([[fails, `${call('raise_error', message)} IS NULL`]], isKept)];
  }

  #withinLimit(): string[] {
    const { maxRejects } = this.#tree;
    if (maxRejects === undefined || this.has('reject') === 'false') return [];
    const rejected = call('count_if', this.has('reject'));
    const measure = Number.isInteger(maxRejects) ? rejected : `${rejected} / greatest(count(*), 1)`;
    const check = call(
      'assert_true',
      `${measure} <= ${maxRejects}`,
      literal('More rows were rejected than maxRejects allows.'),
    );
    return [call('', `SELECT ${check} IS NULL FROM judged`)];
  }
}
