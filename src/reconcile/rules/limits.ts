// What a policy asks of a run as a whole, and can only be judged from its report.

import type { Problem } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import type { Check, RowCount, Severity, UncheckedRule, UniqueKey } from '../policy/rules.js';
import type { Report } from '../report.js';

export const ROW_COUNT = 'rowCount';

export interface RunLimits {
  /** Its `onViolation` is settled. */
  readonly rowCount?: RowCount;
  /** Rules that may be broken up to a count, or below 1 a share of the rows read. */
  readonly thresholds: readonly { readonly rule: string; readonly most: number }[];
  readonly isStrict: boolean;
  readonly unchecked: readonly UncheckedRule[];
}

/** A check or key in its long form, with its name in reports and its `onViolation` settled. */
export type Named<Stated extends Severity> = Stated & { readonly rule: string };

export function tableRulesOf({ checks = {}, unique = [], onViolation }: ResolvedPolicy): {
  checks: Named<Check>[];
  keys: Named<UniqueKey>[];
} {
  const taken = new Set([ROW_COUNT]);
  const named = <Stated extends Severity>(wanted: string, stated: Stated): Named<Stated> => {
    let rule = wanted;
    for (let nth = 2; taken.has(rule); nth++) rule = `${wanted} #${nth}`;
    taken.add(rule);
    return { onViolation, ...stated, rule };
  };
  return {
    checks: Object.entries(checks).map(([name, check]) =>
      named(name, typeof check === 'string' ? { condition: check } : check),
    ),
    keys: unique
      .map((key): UniqueKey => ('columns' in key ? key : { columns: key }))
      .map((key) => named(`unique(${key.columns.join(', ')})`, key)),
  };
}

export function limitsOf(policy: ResolvedPolicy): RunLimits {
  const { checks, keys } = tableRulesOf(policy);
  return {
    rowCount: policy.rowCount && { onViolation: policy.onViolation, ...policy.rowCount },
    thresholds: [...checks, ...keys]
      .filter(({ maxViolations, onViolation }) => maxViolations !== undefined && onViolation !== 'warn')
      .map(({ rule, maxViolations }) => ({ rule, most: Number(maxViolations) })),
    isStrict: policy.strict === true,
    unchecked: policy.unchecked ?? [],
  };
}

export function rowCountText({ min, max }: RowCount): string {
  if (min === undefined) return max === undefined ? 'any number' : `at most ${max}`;
  return max === undefined ? `at least ${min}` : `${min} to ${max}`;
}

export function breaksRowCount({ min = 0, max = Infinity }: RowCount, written: number): boolean {
  return written < min || written > max;
}

/** Whether a count is over a limit, which is a count too, or below 1 a share of the rows read. */
export function exceeds(limit: number, count: number, read: number): boolean {
  return (limit < 1 ? count / read : count) > limit;
}

export const limitText = (limit: number): string =>
  Number.isInteger(limit) ? String(limit) : `${Number((limit * 100).toPrecision(12))}%`;

export function uncheckedName({ rule, column }: UncheckedRule): string {
  return column === undefined ? rule : `${rule} on ${column}`;
}

export function uncheckedProblems({ isStrict, unchecked }: RunLimits): Problem[] {
  return (isStrict ? unchecked : []).map((each) => ({
    code: 'UNCHECKED_RULE',
    path: uncheckedName(each),
    message: printable(`The rule ${uncheckedName(each)} is not checked, which \`strict\` forbids: ${each.reason}`),
  }));
}

function changeProblems({ columns }: Report): Problem[] {
  return Object.entries(columns)
    .filter(([, { lost, nulled }]) => lost + nulled > 0)
    .map(([path, { lost, nulled, examples }]) => ({
      code: 'VALUE_CHANGED',
      path,
      message: printable(
        `column ${path}: ${lost + nulled} of its values would change, which \`strict\` forbids. ${examples[0]?.message ?? ''}`,
      ).trimEnd(),
    }));
}

/** The limits that a finished run breaks. Each problem's path is the name of a rule, or of a column. */
export function limitProblems(limits: RunLimits, report: Report): Problem[] {
  const { rowCount, thresholds, isStrict } = limits;
  const { read, written } = report.rows;
  const problems: Problem[] = [];
  if (rowCount && rowCount.onViolation !== 'warn' && breaksRowCount(rowCount, written)) {
    const message = `The count of rows that conform is ${written}, and \`rowCount\` asks for ${rowCountText(rowCount)}.`;
    problems.push({ code: 'ROW_COUNT_VIOLATION', path: ROW_COUNT, message });
  }
  for (const { rule, most } of thresholds) {
    const { broken = 0, examples = [] } = report.rules?.[rule] ?? {};
    if (!exceeds(most, broken, read)) continue;
    const first = examples[0] ? ` The first is row ${examples[0].row}: ${examples[0].message}` : '';
    const message = `${broken} of ${read} rows break ${rule}, and \`maxViolations\` allows ${limitText(most)}.${first}`;
    problems.push({ code: 'TOO_MANY_VIOLATIONS', path: rule, message: printable(message) });
  }
  return [...problems, ...(isStrict ? changeProblems(report) : []), ...uncheckedProblems(limits)];
}
