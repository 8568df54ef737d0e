// A plan's steps as a table.

import type { Grade } from '../casts/cast-rule.js';
import type { Step } from '../reconcile/plan/describe.js';
import type { Cell, Colour, Paint } from './text.js';
import { aligned } from './text.js';

const GRADE_COLOURS: Readonly<Record<Grade, Colour>> = { exact: 'green', checked: 'yellow', lossy: 'red' };
export const GRADE_LEGEND =
  'exact: no value changes. checked: some values may not fit. lossy: some may be rounded, cut or dropped.';

export function planCells({ path, action, grade, from, source = '-', target = '-', notes = [] }: Step): string[] {
  // The steps that follow a nested column spell out what it holds.
  const brief = (type: string): string => (action === 'nest' ? type.replace(/<.*>/s, '') : type);
  const renamed = from !== undefined && from !== path ? [`from ${from}`] : [];
  return [path, brief(source), brief(target), action, grade, [...renamed, ...notes].join('; ')];
}

const GRADE_CELL = 4;

const rowOf = (step: Step): Cell[] =>
  planCells(step).map((text, nth) => (nth === GRADE_CELL ? [GRADE_COLOURS[step.grade], text] : text));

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
