import type { Step } from '../plan/describe.js';
import { ROW_COUNT, rowCountText, uncheckedName } from './limits.js';
import { allRules, type Rules } from './rule.js';

/** A step for each rule, in the order in which they are judged. Those that are not enforced come last. */
export function ruleSteps(rules: Rules): Step[] {
  const { rowCount, unchecked } = rules.limits;
  const step = (path: string, statement: string, isCountedOnly: boolean): Step => ({
    path,
    action: 'check',
    grade: isCountedOnly ? 'exact' : 'checked',
    notes: isCountedOnly ? [statement, 'only counted'] : [statement],
  });
  return [
    ...allRules(rules).map(({ rule, column = rule, statement, outcome }) =>
      step(column, statement, outcome === 'warn'),
    ),
    ...(rowCount ? [step(ROW_COUNT, rowCountText(rowCount), rowCount.onViolation === 'warn')] : []),
    ...unchecked.map(
      (each): Step => ({ path: uncheckedName(each), action: 'unchecked', grade: 'exact', notes: [each.reason] }),
    ),
  ];
}
