// The limits on a whole run as SQL: numbers for each row, and conditions on their sums.

import { limitText, type RunLimits, rowCountText } from '../../reconcile/rules/limits.js';
import type { SqlFinding } from '../findings.js';

export interface SqlLimit {
  /** What one row adds to the sum. */
  readonly measure: string;
  /** An aggregate condition, given the measure or the name of a column that holds it. */
  holds(measure: string): string;
  readonly message: string;
}

const sumOf = (measure: string): string => `coalesce(sum(${measure}), 0)`;

/** `countOf` gives the times that a row has a finding, and `isWritten` is the condition for a row that is written. */
export function sqlLimits(
  { rowCount, thresholds, isStrict }: RunLimits,
  findings: readonly SqlFinding[],
  countOf: (finding: SqlFinding) => string,
  isWritten: string,
): SqlLimit[] {
  const total = (wanted: (finding: SqlFinding) => boolean): string =>
    findings.filter(wanted).map(countOf).join(' + ') || '0';
  const limits = thresholds.map(
    ({ rule, most }): SqlLimit => ({
      measure: total(({ counter, path }) => counter === 'broken' && path === rule),
      holds: (measure) => `${sumOf(measure)}${Number.isInteger(most) ? '' : ' / greatest(count(*), 1)'} <= ${most}`,
      message: `More rows break ${rule} than the ${limitText(most)} that maxViolations allows.`,
    }),
  );
  if (rowCount && rowCount.onViolation !== 'warn') {
    const { min = 0, max = Number.MAX_SAFE_INTEGER } = rowCount;
    limits.push({
      measure: `IF(${isWritten}, 1, 0)`,
      holds: (measure) => `${sumOf(measure)} BETWEEN ${min} AND ${max}`,
      message: `rowCount asks for ${rowCountText(rowCount)} rows that conform.`,
    });
  }
  if (isStrict)
    limits.push({
      measure: `IF(${isWritten}, ${total(({ counter, outcome }) => counter === 'lost' || outcome === 'null')}, 0)`,
      holds: (measure) => `${sumOf(measure)} = 0`,
      message: 'A value would change, which strict forbids.',
    });
  return limits;
}
