// The part of a report that is about rules.

import { type Example, MOST_EXAMPLES, type Report, type RuleReport } from '../report.js';
import { breaksRowCount, ROW_COUNT, type RunLimits } from './limits.js';
import { allRules, type Rules, ruleName } from './rule.js';

type Entry = Omit<RuleReport, 'broken' | 'examples'> & { broken: number; examples: Example[] };

export class RuleCounts {
  readonly #entries = new Map<string, Entry>();
  limits: RunLimits = { thresholds: [], isStrict: false, unchecked: [] };

  /** Gives each rule its entry, so that the report also lists those that hold. */
  open(rules: Rules): void {
    this.limits = rules.limits;
    for (const { rule, column, outcome } of allRules(rules)) {
      const name = ruleName({ rule, column });
      if (this.#entries.has(name)) continue;
      const place = column === undefined ? {} : { column };
      this.#entries.set(name, { rule, ...place, countedOnly: outcome === 'warn', broken: 0, examples: [] });
    }
  }

  add(name: string, count: number): void {
    const entry = this.#entries.get(name);
    if (entry) entry.broken += count;
  }

  /** Takes an example, and says whether its rule made the value invalid. */
  show(name: string, example: Example): boolean {
    const entry = this.#entries.get(name);
    if (entry && entry.examples.length < MOST_EXAMPLES) entry.examples.push(example);
    return entry?.countedOnly === false;
  }

  /** Nothing for a policy without rules. The count of rows is judged only once it is given. */
  report(written?: number): Pick<Report, 'rules' | 'unchecked'> {
    const { rowCount, unchecked } = this.limits;
    const entries = Array.from(this.#entries, ([name, entry]): [string, RuleReport] => [
      name,
      { ...entry, examples: [...entry.examples] },
    ]);
    if (rowCount) {
      const broken = Number(written !== undefined && breaksRowCount(rowCount, written));
      entries.push([ROW_COUNT, { rule: ROW_COUNT, countedOnly: true, broken, examples: [] }]);
    }
    return entries.length + unchecked.length > 0 ? { rules: Object.fromEntries(entries), unchecked } : {};
  }
}
