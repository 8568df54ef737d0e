// From the records that the driver finds to the source columns of a plan.

import { distinctNames } from '../columns/rows/keys.js';
import type { ErrorCode } from '../errors/codes.js';
import type { StepTree } from '../reconcile/plan/steps.js';
import { emptyAsNullColumns } from '../reconcile/plan/steps.js';
import { namesOf } from '../schemas/match.js';
import { jsonObject, memberJson } from '../sql/json.js';
import { fromJson, type Operand } from '../sql/operand.js';
import type { Scope } from '../sql/scope.js';
import { type Branch, caseOf, literal } from '../sql/text.js';
import type { SourceQuery } from './audit.js';

const NO_TEXT = 'CAST(NULL AS STRING)';

/** How the driver cuts text into records. Every text but `lineEnd` is a Java regular expression. */
export interface Framing {
  readonly firstLine: number;
  readonly footerLines?: number;
  /** Match the lines that are passed over and counted, by the reason. */
  readonly skipped?: { readonly comments?: string; readonly blankRows?: string; readonly headers?: string };
  /** Where left out, a carriage return ends a line too. */
  readonly lineEnd?: string;
  /** Matches what is no record. */
  readonly blank: string;
  /** Matches a line that leaves a quote open. Its file is then read whole, by the three that follow. */
  readonly unclosed?: string;
  /** Matches what stands before and after the records. */
  readonly preamble?: string;
  readonly record?: string;
  readonly lineBreak?: string;
}

/** How one format's records become columns. */
export interface Decoding {
  /** The file's own columns. Those of its partitions follow. */
  readonly columns: readonly string[];
  /** Whether they are in the form that `fromJson` takes. */
  readonly isJson?: boolean;
  /** Whether empty text is null in a column that is cast to another type. */
  readonly emptyIsNull?: boolean;
  /** `text` is null for a record that is whole. */
  readonly malformed?: { readonly code: ErrorCode; readonly text: string };
  /** Conditions under which Spark would not read a record as the embedded engine does, each with its reason. */
  readonly unusual: readonly Branch[];
}

export function sourceQueryOf(tree: StepTree, decoding: Decoding, scope: Scope, view: string): SourceQuery {
  const { fields } = tree.source;
  const { columns: own, malformed, isJson, emptyIsNull } = decoding;
  const operandOf = (sql: string, index: number): Operand =>
    isJson && index < own.length
      ? fromJson(sql, fields[index].dataType, tree.byRow ? 'rows' : undefined)
      : { sql, type: fields[index].dataType };
  const columns = fields.map(({ name }, index) =>
    scope.binder([name], name)('read', own[index] ?? `get(_partitions, ${index - own.length})`),
  );
  const originals = distinctNames(namesOf(fields)).map(
    (key, index) => [key, memberJson(operandOf(columns[index], index), scope.names)] as const,
  );
  const notUtf8: Branch[] = malformed ? [['NOT is_valid_utf8(_text)', 'is not UTF-8']] : [];
  const unusual = [...notUtf8, ...decoding.unusual].map(([test, reason]): Branch => [test, literal(reason)]);
  const emptyAsNull = emptyIsNull ? emptyAsNullColumns(tree) : new Set();
  const selection = [
    '_part, _file, _row, _line',
    ...columns.map((sql, index) => `${emptyAsNull.has(index) ? `nullif(${sql}, '')` : sql} AS _source${index}`),
    `${jsonObject(originals)} AS _values`,
    `${malformed?.text ?? NO_TEXT} AS _malformed`,
    `${caseOf(unusual, NO_TEXT)} AS _unusual`,
  ].join(',\n');
  const steps = scope.neededBy(selection).map(({ name, sql }) => `${sql} AS ${name}`);
  return {
    query: `SELECT ${selection}\nFROM (SELECT ${['*', ...steps].join(',\n')} FROM ${view})`,
    sources: fields.map((_, index) => operandOf(`_source${index}`, index)),
    malformed: malformed?.code,
  };
}
