// From what Spark found to the tallies that a builder takes, in the embedded engine's own words.

import type { Conversion } from '../casts/convert.js';
import { columnOfCells } from '../columns/cells.js';
import type { ErrorCode } from '../errors/codes.js';
import { quote } from '../errors/quote.js';
import type { SkippedLines } from '../formats/table.js';
import type { RejectError } from '../reconcile/report.js';
import { breachMessage, subjectOf } from '../reconcile/rules/rule.js';
import { explainInvalid, explainLoss, explainNull, explainRepeatedKey } from '../reconcile/run/explain.js';
import type { Explain } from '../reconcile/run/findings.js';
import type { Tally } from '../reconcile/run/settle.js';
import type { Detailed, SqlFinding } from '../sql/findings.js';
import { STRING } from '../types/nodes.js';

export interface Spot {
  /** The number of the input's part. */
  readonly _part: number;
  readonly _row: number;
  readonly _line: number | null;
}

export interface FoundValue {
  /** The number of a finding of the audit. */
  readonly finding: number;
  readonly code: ErrorCode;
  readonly value: string | null;
  readonly result: string | null;
}

export interface FoundRow extends Spot {
  readonly details: readonly FoundValue[];
}

export interface Totals {
  readonly written: number;
  readonly rejected: number;
  readonly malformed: number;
  /** By finding. */
  readonly inAll: readonly number[];
  readonly inWritten: readonly number[];
  /** The first record that Spark would not read as the embedded engine does. */
  readonly unusual: (Spot & { readonly reason: string }) | null;
}

/** The results of an audit's queries. */
export interface Found {
  readonly totals: readonly [Totals];
  readonly examples: readonly FoundRow[];
  readonly skipped?: SkippedLines;
  readonly firsts: readonly (FoundRow & { readonly verdict: 'fail' | 'reject' })[];
}

export function countsOf(findings: readonly SqlFinding[], { inAll, inWritten }: Totals): Tally['counts'] {
  return findings.flatMap(({ path, counter, outcome }, index): Tally['counts'] => [
    [path, counter, (counter === 'invalid' || counter === 'broken' ? inAll : inWritten)[index]],
    ...(counter === 'invalid' && outcome === 'null' ? [[path, 'nulled', inWritten[index]] as const] : []),
  ]);
}

function explainerOf({ detail: { node, reason, explain } }: Detailed, { code, value, result }: FoundValue): Explain {
  const source = columnOfCells(STRING, [value]);
  if (explain) return () => [explain(value)];
  if (value === null) return explainNull;
  if (reason !== undefined) return () => [{ code, value, message: `${quote(value)} ${reason}.` }];
  if (node?.kind !== 'cast') return explainRepeatedKey(source, 'UTC');
  if (result !== null) return explainLoss(node, source, columnOfCells(STRING, [result]));
  const conversion: Conversion = { column: source, invalid: null, lost: null, codeAt: () => code };
  return explainInvalid(node, source, conversion);
}

export function errorOf(finding: SqlFinding, found: FoundValue): RejectError {
  const { rule } = finding;
  const { code, value } = found;
  if (rule) return { ...subjectOf(rule), code, value, message: breachMessage(rule, code, value ?? '') };
  const [explanation] = explainerOf(finding as Detailed, found)([0]);
  return { column: finding.path, ...explanation };
}
