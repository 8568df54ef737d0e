// From the records that the driver finds to the source columns of a plan.

import { distinctNames, namesOf } from '../../reconcile/match.js';
import type { StepTree } from '../../reconcile/steps.js';
import { jsonObject, jsonOf, jsonString } from '../../sql/json.js';
import type { Operand } from '../../sql/operand.js';
import type { Scope } from '../../sql/scope.js';
import { type Branch, call, caseOf, literal } from '../../sql/text.js';
import { isText } from '../../types/children.js';
import type { Reading } from './audit.js';

const NO_TEXT = 'CAST(NULL AS STRING)';

/** How the driver cuts text into records. All but the first two are Java regular expressions. */
export interface Framing {
  readonly firstLine: number;
  /** Where left out, a carriage return ends a line too. */
  readonly lineEnd?: string;
  /** Matches what is no record. */
  readonly blank: string;
  /** Matches a line that leaves a quote open. Its file is then read whole, by the three that follow. */
  readonly unclosed?: string;
  readonly preamble?: string;
  readonly record?: string;
  readonly lineBreak?: string;
}

/** How one format's records become columns. */
export interface Decoding {
  /** The file's own columns. Those of its partitions follow. */
  readonly columns: readonly Operand[];
  /** `text` is null for a record that is whole. */
  readonly malformed?: { readonly code: string; readonly text: string };
  /** Conditions under which Spark would not read a record as the embedded engine does, each with its reason. */
  readonly unusual: readonly Branch[];
}

/** Whether no step keeps a column as text or bytes, so that a quoted empty CSV field is null in it. */
function isTyped({ children }: StepTree, index: number): boolean {
  const targets = children.flatMap((node) =>
    node.kind === 'cast' && node.source.index === index ? node.field.dataType : [],
  );
  return targets.length > 0 && targets.every((type) => !isText(type) && type.kind !== 'binary');
}

export function readingOf(
  tree: StepTree,
  decoding: Decoding,
  scope: Scope,
  view: string,
  emptyIsNull: boolean,
): Reading {
  const { fields } = tree.source;
  const { columns: own, malformed } = decoding;
  const columns = fields.map(({ name, dataType: type }, index): Operand => {
    const { sql, flaw } = own[index] ?? { sql: `get(_partitions, ${index - own.length})` };
    const bind = scope.binder([name], name);
    return {
      type,
      sql: bind('read', sql),
      flaw: flaw && { ...flaw, when: bind('flawed', flaw.when), original: bind('original', flaw.original) },
    };
  });
  const keys = distinctNames(namesOf(fields));
  const originals = columns.map((column, index) => {
    const json = call('coalesce', jsonOf(column, scope.names), "'null'");
    return [
      keys[index],
      column.flaw ? call('IF', column.flaw.when, jsonString(column.flaw.original), json) : json,
    ] as const;
  });
  const notUtf8: Branch[] = malformed ? [['NOT is_valid_utf8(_text)', 'is not UTF-8']] : [];
  const unusual = [...notUtf8, ...decoding.unusual].map(([test, reason]): Branch => [test, literal(reason)]);
  const selection = [
    '_part, _file, _row, _line',
    ...columns.map(
      ({ sql }, index) => `${emptyIsNull && isTyped(tree, index) ? `nullif(${sql}, '')` : sql} AS _source${index}`,
    ),
    ...columns.flatMap(({ flaw }, index) => (flaw ? `IF(${flaw.when}, ${flaw.original}, NULL) AS _flaw${index}` : [])),
    `${jsonObject(originals)} AS _values`,
    `${malformed?.text ?? NO_TEXT} AS _malformed`,
    `${caseOf(unusual, NO_TEXT)} AS _unusual`,
  ].join(',\n');
  const steps = scope.neededBy(selection).map(({ name, sql }) => `${sql} AS ${name}`);
  return {
    query: `SELECT ${selection}\nFROM (SELECT ${['*', ...steps].join(',\n')} FROM ${view})`,
    sources: columns.map(({ type, flaw }, index) => ({
      sql: `_source${index}`,
      type,
      flaw: flaw && { ...flaw, when: `(_flaw${index} IS NOT NULL)`, original: `_flaw${index}` },
    })),
    malformed: malformed?.code,
  };
}
