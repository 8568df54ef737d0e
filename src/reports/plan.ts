// A plan's steps as a table.

import type { Grade } from '../casts/cast-rule.js';
import type { Step } from '../reconcile/plan/describe.js';
import type { Cell, Colour, Paint } from './text.js';
import { aligned } from './text.js';

const GRADE_COLOURS: Readonly<Record<Grade, Colour>> = { exact: 'green', checked: 'yellow', lossy: 'red' };
export const GRADE_LEGEND =
  'exact: no value changes. checked: some values may not fit. lossy: some may be rounded, cut or dropped.';

function rowOf({ path, action, grade, from, source = '-', target = '-', notes = [] }: Step): Cell[] {
  // The steps that follow a nested column spell out what it holds.
  const brief = (type: string): string => (action === 'nest' ? type.replace(/<.*>/s, '') : type);
  const renamed = from !== undefined && from !== path ? [`from ${from}`] : [];
  return [path, brief(source), brief(target), action, [GRADE_COLOURS[grade], grade], [...renamed, ...notes].join('; ')];
}

export function planTable(steps: readonly Step[], paint: Paint): string[] {
  const rows = steps.map(rowOf);
  const header = [
    'column',
    'source',
    'target',
    'action',
    'grade',
    ...(rows.some((row) => row.at(-1)) ? ['notes'] : []),
  ];
  return aligned([header.map((name) => ['bold', name] as const), ...rows], paint);
}
