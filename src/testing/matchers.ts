import type {} from 'expect';
import { changeLine, renameLine } from '../contracts/change-text.js';
import { checkCompatibility, levelInWords } from '../contracts/compatibility/check.js';
import type { Contract } from '../contracts/contract.js';
import { SchemacastError } from '../errors/error.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import { DataFrame } from '../frame/data-frame.js';
import type { Data } from '../reconcile/data.js';
import { conformsTo, neverFailing } from '../reconcile/policy/conformance.js';
import type { Policy } from '../reconcile/policy/policy.js';
import { resolvePolicy } from '../reconcile/policy/resolve.js';
import { contractOf } from '../reconcile/policy/target.js';
import { reconcile } from '../reconcile/reconcile.js';
import { limitProblems, limitsOf } from '../reconcile/rules/limits.js';
import { uncheckedSuffix } from '../reports/summary.js';
import type { SchemaLike } from '../types/parse.js';
import { valueText } from './value-text.js';

const MOST_ROWS = 10;

type Earlier = Parameters<typeof checkCompatibility>[0];
type Level = Parameters<typeof checkCompatibility>[2];

interface MatcherResult {
  readonly pass: boolean;
  readonly message: () => string;
}

const result = (pass: boolean, lines: readonly string[]): MatcherResult => ({ pass, message: () => lines.join('\n') });

/**
 * Passes when data would be written whole and unchanged. A failure shows the columns or the rows at fault.
 *
 * @example
 * expect(rows).toConformTo(Order);
 */
export function toConformTo(received: Data, target: SchemaLike | Contract, policy: Policy = {}): MatcherResult {
  const contract = contractOf(target, policy);
  const stated = resolvePolicy(contract.policy);
  // Nobody reads the warnings of a test that passes.
  const settled =
    stated.onLoss === 'warn' && policy.onLoss === undefined ? { ...stated, onLoss: 'invalid' as const } : stated;
  try {
    const { rejects, report } = reconcile(received, contract.schema, neverFailing(settled));
    if (conformsTo(contract.schema, settled, report))
      return result(true, [
        `Expected the data not to conform, but its ${report.rows.read} rows do${uncheckedSuffix(report)}.`,
      ]);
    const rows = rejects
      .slice(0, MOST_ROWS)
      .flatMap(({ row, values, errors }) => [
        `row ${row}: ${valueText(values)}`,
        ...errors.map(({ column, message }) =>
          printable(column === null ? `  ${message}` : `  column ${column}: ${message}`),
        ),
      ]);
    const more = rejects.length > MOST_ROWS ? [`and ${rejects.length - MOST_ROWS} more`] : [];
    const heading = rejects.length > 0 ? [`${rejects.length} of ${report.rows.read} rows do not conform.`] : [];
    const limits = limitProblems(limitsOf(settled), report).map(({ message }) => message);
    return result(false, sections(heading, limits, [...rows, ...more]));
  } catch (error) {
    if (!(error instanceof SchemacastError) || !error.problems) throw error;
    return result(false, ["The data's columns do not conform.", '', ...error.problems.map(({ message }) => message)]);
  }
}

/**
 * Passes when a schema, or a frame's, can follow earlier ones. A failure shows the diff and what it breaks.
 *
 * @example
 * expect(NextOrder).toBeCompatibleWith(Order, 'backward');
 */
export function toBeCompatibleWith(
  received: SchemaLike | Contract | DataFrame,
  earlier: Earlier,
  level?: Level,
): MatcherResult {
  const found = checkCompatibility(earlier, received instanceof DataFrame ? received.schema : received, level);
  const name = levelInWords(found.level);
  const groups = [
    found.changes.map(changeLine),
    found.breaking.map(({ message }) => message),
    found.possibleRenames.map(renameLine),
  ];
  const heading = found.compatible ? `Expected the schema not to be ${name}, but it is.` : `The schema is not ${name}.`;
  return result(found.compatible, sections([heading], ...groups));
}

/**
 * Both matchers, for vitest or Jest.
 *
 * @example
 * expect.extend(matchers);
 */
export const matchers = { toConformTo, toBeCompatibleWith };

export interface SchemaMatchers<Result = void> {
  toConformTo(target: SchemaLike | Contract, policy?: Policy): Result;
  toBeCompatibleWith(earlier: Earlier, level?: Level): Result;
}

// The assertions of vitest and of Jest's globals both extend this interface.
declare global {
  namespace jest {
    interface Matchers<R, T> extends SchemaMatchers<R> {}
  }
}

// That of @jest/globals extends this one.
declare module 'expect' {
  interface Matchers<R, T> extends SchemaMatchers<R> {}
}
