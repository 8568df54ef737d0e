// One run as a page that stands alone: it has no script, and loads nothing.

import type { Problem } from '../../errors/error.js';
import type { Step } from '../../reconcile/plan/describe.js';
import type { Report } from '../../reconcile/report.js';
import { uncheckedName } from '../../reconcile/rules/limits.js';
import { mainCause } from '../main-cause.js';
import { GRADE_LEGEND, planCells } from '../plan.js';
import { remarksOf } from '../summary.js';
import { counted } from '../text.js';
import { columnBars } from './columns.js';
import { type Content, html, list, row, section, table } from './markup.js';
import type { RejectSample } from './rejects.js';
import { STYLE } from './style.js';

export interface Verdict {
  readonly isGood: boolean;
  readonly headline: string;
  readonly lines?: readonly string[];
  /** What refused or stopped the run, or the limits that it broke. */
  readonly problems?: readonly Problem[];
  /** Left out where the run did not reach its end. */
  readonly report?: Report;
}

/** What a run shows that its report does not hold. */
export interface Observed {
  /** Parts with other columns or spellings have a plan of their own. Each is named by its first part. */
  readonly plans: readonly { readonly part?: string; readonly steps: readonly Step[] }[];
  readonly nulls: ReadonlyMap<string, number>;
  readonly sample: RejectSample;
}

const MOST_PLANS = 5;
const MOST_PROBLEMS = 50;

function rulesOf({ rules = {}, unchecked = [] }: Report, plans: Observed['plans']): Content {
  const steps = plans[0]?.steps.filter(({ action }) => action === 'check') ?? [];
  const checked = Object.entries(rules).map(([name, { rule, column, broken, countedOnly }]) => {
    const step = steps.find(({ path, notes = [] }) =>
      column === undefined ? path === rule : path === column && notes[0]?.split(' ')[0] === rule,
    );
    const breaches = `broken ${counted(broken, 'time')}${countedOnly ? ', only counted' : ''}`;
    return row([name, broken > 0 ? html`<span class="broken">${breaches}</span>` : 'holds', step?.notes?.join('; ')]);
  });
  const others = unchecked.map((rule) => row([uncheckedName(rule), html`<b>not checked</b>`, rule.reason]));
  return table('Rules', ['Rule', 'Result', 'Detail'], [...checked, ...others]);
}

function detectedIn({ detected = [] }: Report): Content {
  const rows = detected.map(({ column, setting, value }) =>
    row([column ?? html`<small>the file</small>`, setting, JSON.stringify(value)]),
  );
  return table('Detected settings', ['Of', 'Setting', 'Value'], rows);
}

function plansOf(plans: Observed['plans']): Content {
  const header = ['Column', 'Source', 'Target', 'Action', 'Grade', 'Notes'];
  const tables = plans
    .slice(0, MOST_PLANS)
    .map(({ part, steps }) => [
      plans.length > 1 && html`<p>For ${part} and the parts like it:</p>`,
      table('Plan', header, steps.map(planCells).map(row)),
    ]);
  const more = plans.length > MOST_PLANS && html`<p>${counted(plans.length - MOST_PLANS, 'more plan')}, not shown.</p>`;
  return plans.length > 0 && [tables, more, html`<p class="quiet">${GRADE_LEGEND}</p>`];
}

export function pageOf(verdict: Verdict, { plans, nulls, sample }: Observed): string {
  const { isGood, headline, lines = [], problems = [], report } = verdict;
  const causes = problems.slice(0, MOST_PROBLEMS).map(({ message }) => message);
  if (problems.length > MOST_PROBLEMS) causes.push(`And ${counted(problems.length - MOST_PROBLEMS, 'more problem')}.`);
  const sentences = [...lines, ...(report ? mainCause(report) : [])];
  const body = [
    html`<header class="${isGood && 'good'}"><h1>${headline}</h1>${sentences.map((line) => html`<p>${line}</p>`)}${list(causes)}</header>\n`,
    report && section('Columns', columnBars(report, nulls)),
    section('Rejected rows', sample.table(report?.rows.rejected)),
    report && section('Rules', rulesOf(report, plans)),
    report && section('Detected and noted', [detectedIn(report), list(remarksOf({ ...report, unchecked: [] }))]),
    section('Plan', plansOf(plans)),
  ];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${headline}</title>
<style>${{ markup: STYLE }}</style>
</head>
<body>
${body}</body>
</html>`.markup;
}
