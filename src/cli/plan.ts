import type { Grade } from '../casts/rule.js';
import { printable } from '../errors/quote.js';
import { distinctParts, onlyPlan, surveyInput } from '../node/plan-file.js';
import { type Step, stepsOf } from '../reconcile/describe.js';
import { type TargetFlags, targetOf } from './settings.js';
import { aligned, type Cell, type Colour, type Paint, paintFor, warn } from './terminal.js';

const GRADE_COLOURS: Readonly<Record<Grade, Colour>> = { exact: 'green', checked: 'yellow', lossy: 'red' };
const LEGEND = 'exact: no value changes. checked: some values may not fit. lossy: some may be rounded, cut or dropped.';

interface Flags extends TargetFlags {
  readonly as?: 'table' | 'json' | 'sql';
}

function rowOf({ path, action, grade, from, source = '-', target = '-', notes = [] }: Step): Cell[] {
  // The steps that follow a nested column spell out what it holds.
  const brief = (type: string): string => (action === 'nest' ? type.replace(/<.*>/s, '') : type);
  const renamed = from !== undefined && from !== path ? [`from ${from}`] : [];
  return [path, brief(source), brief(target), action, [GRADE_COLOURS[grade], grade], [...renamed, ...notes].join('; ')];
}

function tableOf(steps: readonly Step[], paint: Paint): string[] {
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

export async function run(input: string, flags: Flags): Promise<number> {
  const { target, options } = await targetOf(flags);
  const job = await surveyInput(input, target, options);
  if (flags.as === 'json') console.log(JSON.stringify(onlyPlan(job), null, 2));
  else if (flags.as === 'sql') console.log((await import('../sql/script.js')).sqlScript(onlyPlan(job)));
  else {
    const paint = paintFor(process.stdout);
    const parts = distinctParts(job);
    for (const { part, tree } of parts) {
      if (parts.length > 1) console.log(printable(`Parts like ${part.name}:`));
      console.log(`${tableOf(stepsOf(tree), paint).join('\n')}\n`);
    }
    console.log([paint('dim', LEGEND), ...job.notes.map(printable)].join('\n'));
    return 0;
  }
  warn(job.notes);
  return 0;
}
