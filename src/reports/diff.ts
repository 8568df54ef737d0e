// The changes between schemas and what they break, in each format.

import { changeText, renameLine, signOf } from '../contracts/change-text.js';
import type { BreakingChange, CompatibilityLevel } from '../contracts/compatibility/check.js';
import { levelInWords } from '../contracts/compatibility/check.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { Comparison, Step } from '../pipeline/gate/compare.js';
import { asJson } from '../reconcile/policy/defaults.js';
import type { Change } from '../schemas/diff.js';
import { structOf } from '../types/nodes.js';
import { formatPath, parsePath } from '../types/path.js';
import { toSparkJson } from '../types/spark-json.js';
import type { ReportFormat, TestCase } from './markup.js';
import { junit, markdownTable, markdownText } from './markup.js';
import type { Cell, Colour, Paint } from './text.js';
import { aligned, counted } from './text.js';

const COLOURS: Readonly<Record<string, Colour>> = { '+': 'green', '-': 'red', '~': 'yellow' };

export interface Shown {
  /** Without a required level, both directions are compared, and neither fails the command. */
  readonly isRequired: boolean;
  /** There are more than two versions, so each step is shown under its own heading. */
  readonly hasSteps: boolean;
}

export const uncheckedSuffix = (count: number): string => (count > 0 ? `; ${counted(count, 'rule')} not checked` : '');

export function directionsText(breaks: (direction: string) => boolean): string {
  const answer = (direction: string): string => (breaks(direction) ? 'no' : 'yes');
  return `Backward compatible: ${answer('backward')}. Forward compatible: ${answer('forward')}`;
}

function verdictOf({
  isRequired,
  compatible,
  level,
  breaking,
  changes,
  differs,
  unchecked,
}: Comparison & Shown): string {
  const end = `${uncheckedSuffix(unchecked.length)}.`;
  if (isRequired) return `The change is ${compatible ? '' : 'not '}${levelInWords(level)}${end}`;
  if (changes.length + breaking.length === 0)
    return `The schemas are the same${differs ? ', and the policies differ' : ''}.`;
  return directionsText((direction) => breaking.some((each) => each.direction === direction)) + end;
}

/** A line of the report: a change, or a rule that breaks where no field has changed. */
interface Line {
  readonly path: string;
  readonly sign: string;
  readonly text: string;
  readonly effect: string;
}

function linesOf({ changes, breaking }: Step, level: CompatibilityLevel): Line[] {
  const byPath = new Map<string, BreakingChange[]>();
  for (const each of breaking) if (!byPath.get(each.path)?.push(each)) byPath.set(each.path, [each]);
  const effectOf = (breaks: readonly BreakingChange[]): string => {
    const broken = breaks.map(({ direction }) => (level.startsWith('additive') ? 'additive' : direction));
    return broken.length > 0 ? `breaks ${[...new Set(broken)].join(' and ')}` : '';
  };
  const shown = new Set<BreakingChange>();
  const ofChanges = changes.map((change) => {
    const { path, from, kind } = change;
    const breakKind = kind === 'added' || kind === 'removed' ? 'required' : kind;
    const own = [...(byPath.get(path) ?? []), ...(byPath.get(from) ?? [])].filter((each) => each.kind === breakKind);
    for (const each of own) shown.add(each);
    return { path, sign: signOf(change), text: changeText(change), effect: effectOf(own) };
  });
  const ofRules = Array.from(byPath).flatMap(([path, breaks]) => {
    const rules = breaks.filter((each) => each.kind === 'rule' && !shown.has(each));
    return rules.length > 0 ? [{ path, sign: '~', text: 'rule changed', effect: effectOf(rules) }] : [];
  });
  return [...ofChanges, ...ofRules];
}

/** A row for each line, under a row for each field that it lies within. */
function treeRows(lines: readonly Line[]): Cell[][] {
  const shown = new Set<string>();
  return lines.flatMap((line) => {
    const path = parsePath(line.path);
    const label = (sign: string, depth: number): string => `${sign} ${'  '.repeat(depth)}${path[depth]}`;
    const ancestors = path.slice(0, -1).map((_, depth) => formatPath(path.slice(0, depth + 1)));
    const parents = ancestors.flatMap((ancestor, depth) => (shown.has(ancestor) ? [] : [[label(' ', depth)]]));
    for (const each of [...ancestors, line.path]) shown.add(each);
    return [...parents, [[COLOURS[line.sign], label(line.sign, path.length - 1)], line.text, ['red', line.effect]]];
  });
}

function changeJson(change: Change): object {
  const fields = Object.entries(change).map(([key, value]) => [
    key,
    typeof value === 'object' ? toSparkJson(structOf([value])).fields[0] : value,
  ]);
  return Object.fromEntries(fields);
}

const headingOf = ({ from, to, breaking }: Step): string =>
  printable(`From ${from} to ${to}${breaking.length > 0 ? ', which breaks' : ''}`);
const messagesOf = ({ breaking }: Pick<Step, 'breaking'>): string[] => breaking.map(({ message }) => message);
const uncheckedLines = ({ unchecked }: Comparison): string[] =>
  unchecked.map(({ rule, column, reason }) =>
    printable(`Not checked: ${rule}${column ? ` of ${column}` : ''}. ${reason}`),
  );

/** What changed in one table and what that breaks, without a verdict. */
export function changesAsText(comparison: Comparison, { hasSteps }: Shown, paint: Paint): string[] {
  const steps = comparison.steps.flatMap((step) => [
    [
      ...(hasSteps ? [paint('bold', headingOf(step))] : []),
      ...aligned(treeRows(linesOf(step, comparison.level)), paint),
    ],
    messagesOf(step),
  ]);
  return sections(
    ...steps,
    comparison.possibleRenames.map(renameLine),
    comparison.differs ? uncheckedLines(comparison) : [],
  );
}

export function changesAsMarkdown(comparison: Comparison, { hasSteps }: Shown): string[] {
  const listed = (remarks: readonly string[]): string[] => remarks.map((remark) => `- ${markdownText(remark)}`);
  const last = comparison.steps.at(-1);
  const closing = [
    ...comparison.possibleRenames.map(renameLine),
    ...(comparison.differs ? uncheckedLines(comparison) : []),
  ];
  return sections(
    ...comparison.steps.flatMap((step) => [
      hasSteps ? [`#### ${markdownText(headingOf(step))}`] : [],
      markdownTable(
        ['Column', 'Change', 'Effect'],
        linesOf(step, comparison.level).map(({ path, text, effect }) => [path, text, effect]),
      ),
      listed([...messagesOf(step), ...(step === last ? closing : [])]),
    ]),
  );
}

export function changesAsJson({
  compatible,
  level,
  changes,
  breaking,
  possibleRenames,
  unchecked,
}: Comparison): object {
  const witnessed = breaking.map((each) => ({ ...each, witness: asJson(each.witness), row: asJson(each.row) }));
  return {
    compatible,
    level,
    changes: changes.map(changeJson),
    breaking: witnessed,
    possibleRenames,
    ...(unchecked.length > 0 && { unchecked }),
  };
}

/** A case for each place that changed or breaks, and a skipped one for each rule that is not checked. */
export function changesAsCases({ changes, breaking, unchecked }: Comparison, { isRequired }: Shown): TestCase[] {
  const failures = new Map<string, string[]>(changes.map(({ path }) => [path, []]));
  for (const { path, message } of isRequired ? breaking : [])
    if (!failures.get(path)?.push(message)) failures.set(path, [message]);
  const cases = Array.from(failures, ([name, details]) => ({
    name,
    failure: details.length > 0 ? { message: details[0], details } : undefined,
  }));
  return [
    ...(cases.length > 0 ? cases : [{ name: 'schema' }]),
    ...unchecked.map(({ rule, column, reason }) => ({ name: column ? `${column}: ${rule}` : rule, skipped: reason })),
  ];
}

export const verdictColour = (compatible: boolean, isRequired: boolean): Colour =>
  compatible ? 'green' : isRequired ? 'red' : 'yellow';

export const DIFF_PRINTERS: Readonly<Record<ReportFormat, (comparison: Comparison & Shown, paint: Paint) => string[]>> =
  {
    text: (comparison, paint) =>
      sections(changesAsText(comparison, comparison, paint), [
        paint(verdictColour(comparison.compatible, comparison.isRequired), verdictOf(comparison)),
      ]),
    json: (comparison) => [JSON.stringify(changesAsJson(comparison), null, 2)],
    markdown: (comparison) => sections([`**${verdictOf(comparison)}**`], changesAsMarkdown(comparison, comparison)),
    junit: (comparison) => junit(`${comparison.level} compatibility`, changesAsCases(comparison, comparison)),
  };
