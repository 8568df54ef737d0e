// The SQL of a run. One pass judges every record; the output, the rejects and the report are all read from its result.

import { WHOLE_RECORD } from '../reconcile/plan/expected.js';
import type { StepTree } from '../reconcile/plan/steps.js';
import { MOST_EXAMPLES } from '../reconcile/report.js';
import { GENERAL_HINTS } from '../reconcile/run/hint.js';
import { type Detailed, entries, occurrences, type SqlFinding } from '../sql/findings.js';
import { jsonObject, jsonString } from '../sql/json.js';
import { type Operand, structOfEntries } from '../sql/operand.js';
import { plainFields, Queries } from '../sql/queries.js';
import { sqlLimits } from '../sql/rules/limits.js';
import { isRepeated } from '../sql/rules/rules.js';
import { call, caseOf, identifier, literal } from '../sql/text.js';

/** In a list of details, the number that stands for a record that could not be split into columns. */
export const MALFORMED = -1;
const NO_TEXT = 'CAST(NULL AS STRING)';
/** The view in which the driver keeps the result of `repeats`. */
const REPEATS = 'repeats';
const PLACE = '_part, _row, _line';

/**
 * A query with a row for each record. Beside the source's columns it has the record's place (`_part`, `_file`, `_row`,
 * `_line`), its `_values` as JSON, its text as `_malformed` if it has no columns, and `_unusual` if it must be refused.
 */
export interface SourceQuery {
  readonly query: string;
  readonly sources: readonly Operand[];
  /** The code for a malformed record. */
  readonly malformed?: string;
  /** The spellings that were found, as JSON, for each reject to carry. */
  readonly spellings?: string;
}

export interface Audit {
  readonly findings: readonly SqlFinding[];
  /** `judged` is to be kept as a view, from which the others read. */
  readonly sql: Readonly<Record<'judged' | 'totals' | 'examples' | 'firsts' | 'accepted' | 'rejects', string>>;
  /** Queries whose rows are gathered from all groups: each record's keys, and what it adds to the limits of rules. */
  readonly keys: string;
  readonly measures: string;
}

function detailsOf(findings: readonly SqlFinding[]): string {
  const detail = (finding: number, code = NO_TEXT, value = NO_TEXT, result = NO_TEXT): string =>
    structOfEntries(Object.entries({ finding: String(finding), code, value, result }));
  const detailed = findings.filter((finding): finding is Detailed => finding.detail !== undefined);
  const entryOf = (finding: Detailed): string =>
    detail(findings.indexOf(finding), finding.detail.code, finding.detail.value, finding.detail.result);
  const ofValues = detailed.length > 0 ? entries(detailed, entryOf) : 'array()';
  return call('IF', '_malformed IS NULL', ofValues, call('array', detail(MALFORMED, NO_TEXT, '_malformed')));
}

/** A line of a rejects file. */
function rejectOf(queries: Queries, { malformed = '', spellings }: SourceQuery): string {
  const asJson = (errors: string): string => call('to_json', errors, "map('ignoreNullFields', 'false')");
  // An error that is about no rule has no such key.
  const withoutNullRule = (json: string): string =>
    queries.findings.some(({ rule }) => rule) ? call('replace', json, literal('"rule":null,'), "''") : json;
  const message = literal('The record cannot be split into columns.');
  const broken = structOfEntries(
    Object.entries({
      column: NO_TEXT,
      code: literal(malformed),
      value: '_malformed',
      message,
      ...plainFields(WHOLE_RECORD, literal(GENERAL_HINTS.record)),
    }),
  );
  return jsonObject([
    ['file', jsonString('_file')],
    ['row', 'string(_row)'],
    ['line', 'string(_line)'],
    ['values', "IF(_malformed IS NULL, _values, '{}')"],
    [
      'errors',
      call(
        'IF',
        '_malformed IS NULL',
        withoutNullRule(asJson(queries.errors(undefined, true))),
        asJson(call('array', broken)),
      ),
    ],
    ['spellings', spellings === undefined ? NO_TEXT : literal(spellings)],
  ]);
}

export function auditOf(tree: StepTree, reading: SourceQuery, view: string): Audit {
  const queries = new Queries(tree, `(${reading.query})`, reading.sources, REPEATS);
  const { findings } = queries;
  const verdict = caseOf([
    ['_malformed IS NOT NULL', tree.onInvalid === 'fail' ? "'fail'" : "'reject'"],
    [queries.has('fail'), "'fail'"],
    [queries.has('reject'), "'reject'"],
  ]);
  const judged = queries.select([
    PLACE,
    '_unusual',
    '_malformed IS NOT NULL AS is_malformed',
    `${verdict} AS verdict`,
    ...queries.values.map((sql, index) => `${sql} AS value${index}`),
    ...findings.map((finding, index) => `IF(_malformed IS NULL, ${occurrences(finding)}, 0) AS count${index}`),
    `${detailsOf(findings)} AS details`,
    `${call('IF', "verdict = 'reject'", rejectOf(queries, reading), 'NULL')} AS reject`,
  ]);
  const sums = (filter: string): string =>
    call('array', ...findings.map((_, index) => `coalesce(sum(count${index})${filter}, 0)`));
  const totals = [
    'count_if(verdict IS NULL) AS written',
    "count_if(verdict = 'reject') AS rejected",
    "count_if(verdict = 'fail') AS failed",
    'count_if(is_malformed) AS malformed',
    `${sums('')} AS inAll`,
    `${sums(' FILTER (WHERE verdict IS NULL)')} AS inWritten`,
    `min(struct(${PLACE}, _unusual AS reason)) FILTER (WHERE _unusual IS NOT NULL) AS unusual`,
  ];
  // An invalid value or a broken rule is an example wherever it is, and a changed one only in a row that is written.
  const invalid = [MALFORMED, ...findings.flatMap(({ outcome, rule }, index) => (outcome || rule ? [index] : []))];
  const ranked = `SELECT ${PLACE}, nth, detail, row_number() OVER (PARTITION BY detail.finding ORDER BY ${PLACE}, nth) AS rank
FROM ${view} LATERAL VIEW posexplode(details) AS nth, detail
WHERE verdict IS NULL OR detail.finding IN (${invalid.join(', ')})`;
  const output = tree.output.fields.map(({ name }, index) => `value${index} AS ${identifier(name)}`);
  const keys = queries.keys.map(({ value }, nth) => `IF(_malformed IS NULL, ${value}, NULL) AS key${nth}`);
  const limits = sqlLimits(
    tree.rules.limits,
    findings,
    (finding) => `count${findings.indexOf(finding)}`,
    'verdict IS NULL',
  );
  return {
    findings,
    keys: queries.select(['_part AS part', '_row AS number', ...keys]),
    measures: `SELECT ${limits.map(({ measure }, nth) => `${measure} AS measure${nth}`).join(', ')} FROM ${view}`,
    sql: {
      judged,
      totals: `SELECT ${totals.join(', ')} FROM ${view}`,
      examples: `SELECT ${PLACE}, array(detail) AS details FROM (${ranked}) WHERE rank <= ${MOST_EXAMPLES} ORDER BY ${PLACE}, nth`,
      firsts: `SELECT verdict, first.* FROM (SELECT verdict, min(struct(${PLACE}, details)) AS first FROM ${view} WHERE verdict IS NOT NULL GROUP BY verdict)`,
      accepted: `SELECT ${output.join(', ')} FROM ${view} WHERE verdict IS NULL`,
      rejects: `SELECT reject FROM ${view} WHERE verdict = 'reject'`,
    },
  };
}

/** The queries that span all the groups of a run. Each is left out where no rule needs it. */
export interface RunQueries {
  /** The records that repeat a key. It is run before any group is judged. */
  readonly repeats?: string;
  /** One boolean: whether the run is within the limits of its rules, and so may be written. */
  readonly withinLimits?: string;
}

export function runQueriesOf({ rules }: StepTree, audits: readonly Pick<Audit, 'keys' | 'measures'>[]): RunQueries {
  const ofAll = (query: 'keys' | 'measures'): string =>
    `(${audits.map((audit) => `SELECT * FROM (${audit[query]})`).join(' UNION ALL ')})`;
  const names = rules.keys.map((_, nth) => `repeats${nth}`);
  const flags = names.map((name, nth) => `${isRepeated(`key${nth}`, 'part, number')} AS ${name}`);
  const tests = sqlLimits(rules.limits, [], String, 'true').map(({ holds }, nth) => holds(`measure${nth}`));
  return {
    ...(names.length > 0 && {
      repeats: `SELECT * FROM (SELECT part, number, ${flags.join(', ')} FROM ${ofAll('keys')}) WHERE ${names.join(' OR ')}`,
    }),
    ...(tests.length > 0 && { withinLimits: `SELECT ${tests.join(' AND ')} FROM ${ofAll('measures')}` }),
  };
}
