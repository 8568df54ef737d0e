// A report in words, for a person to act on.

import { nearest } from '../errors/nearest.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { ColumnReport, Counter, Example, Report } from '../reconcile/report.js';
import { ROW_COUNT, uncheckedName } from '../reconcile/rules/limits.js';
import { mainCause } from './main-cause.js';
import { counted, grouped, type Paint } from './text.js';

const MOST_COLUMNS = 5;
const MOST_NAMED = 8;
/** Each filled column is compared with every dropped one, which a very wide file would make slow. */
const MOST_COMPARED = 50;

/** A column, a rule, or the malformed records, with something to mend. */
export interface ColumnSummary {
  readonly subject: string;
  readonly what: string;
  readonly invalid: number;
  readonly examples: readonly string[];
}

/** What follows every verdict on a contract with rules that are not enforced. */
export function uncheckedSuffix({ unchecked = [] }: Report): string {
  return unchecked.length > 0 ? `; ${counted(unchecked.length, 'rule')} not checked` : '';
}

export function totalsOf(report: Report): string {
  const { read, written, rejected } = report.rows;
  return `${counted(read, 'row')} read, ${grouped(written)} written, ${grouped(rejected)} rejected${uncheckedSuffix(report)}`;
}

function whatHappened({ invalid, nulled, lost }: ColumnReport): string {
  const invalids =
    invalid > 0 ? [`${grouped(invalid)} invalid${nulled > 0 ? ` (${grouped(nulled)} made null)` : ''}`] : [];
  return [...invalids, ...(lost > 0 ? [`${grouped(lost)} rounded or cut`] : [])].join(', ');
}

/** An example names its file when that is one part of the input. */
function exampleText({ file, sheet, row, line, message }: Example, input: string): string {
  return printable(
    `${file === undefined || file === input ? '' : `${file}, `}${sheet === undefined ? '' : `sheet ${sheet}, `}${line === undefined || sheet !== undefined ? `row ${line ?? row}` : `line ${line}`}: ${message}`,
  );
}

/** The rules that were broken. */
export function ruleSummaries({ rules = {} }: Report, input: string): ColumnSummary[] {
  return Object.entries(rules)
    .filter(([, { broken }]) => broken > 0)
    .map(([name, { broken, countedOnly, examples }]) => ({
      subject: printable(name),
      what: name === ROW_COUNT ? 'not met' : `broken ${counted(broken, 'time')}${countedOnly ? ', only counted' : ''}`,
      invalid: countedOnly ? 0 : broken,
      examples: examples.map((example) => exampleText(example, input)),
    }));
}

/** The worst first. A rule that makes values invalid is shown under their column, and any other on its own. */
export function columnSummaries(report: Report, input: string): ColumnSummary[] {
  const { columns, malformed } = report;
  const inWords = (example: Example): string => exampleText(example, input);
  const apart = Object.entries(report.rules ?? {}).filter(
    ([, { column, countedOnly }]) => column === undefined || countedOnly,
  );
  const summaries = Object.entries(columns)
    .filter(([, { invalid, lost }]) => invalid + lost > 0)
    .sort(([, left], [, right]) => right.invalid - left.invalid || right.lost - left.lost)
    .map(([path, column]) => ({
      subject: printable(path),
      what: whatHappened(column),
      invalid: column.invalid,
      examples: column.examples.map(inWords),
    }));
  const records = {
    subject: 'records',
    what: `${grouped(malformed.count)} malformed`,
    invalid: malformed.count,
    examples: malformed.examples.map(inWords),
  };
  const rules = ruleSummaries({ ...report, rules: Object.fromEntries(apart) }, input);
  const worstFirst = [...summaries, ...rules].sort((left, right) => right.invalid - left.invalid);
  return malformed.count > 0 ? [records, ...worstFirst] : worstFirst;
}

const SKIPPED_LINES: Readonly<Record<keyof NonNullable<Report['skipped']>, string>> = {
  above: 'above the table',
  footer: 'of footer',
  comments: 'of comment',
  blankRows: 'of only delimiters',
  headers: 'of repeated header',
};

function skippedRemark(skipped: Report['skipped'] = {}): string[] {
  const counts = Object.entries(SKIPPED_LINES).flatMap(([reason, words]) => {
    const lines = skipped[reason as keyof typeof skipped];
    return lines ? [`${counted(lines, 'line')} ${words}`] : [];
  });
  return counts.length > 0 ? [`Skipped: ${counts.join(', ')}.`] : [];
}

/** What befell whole columns, and the report's own notes. */
export function remarksOf({ columns, skipped, notes, unchecked = [] }: Report): string[] {
  const entries = Object.entries(columns);
  const listed = (heading: string, counter: Counter, withCounts = false): string[] => {
    const names = entries
      .filter(([, column]) => (column[counter] ?? 0) > 0)
      .map(([path, column]) => (withCounts ? `${path} (${grouped(column[counter] ?? 0)})` : path));
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
    return names.length > 0 ? [`${heading}: ${names.slice(0, MOST_NAMED).join(', ')}${more}.`] : [];
  };
  // `v.*` stands for keys that have no column, so `from` cannot name it.
  const dropped = entries.filter(([path, column]) => column.dropped > 0 && !path.endsWith('.*')).map(([path]) => path);
  const filled = entries.filter(([, column]) => column.filled > 0);
  const slips = filled.slice(0, MOST_COMPARED).flatMap(([path]) => {
    const near = nearest(path, dropped);
    return near ? [`${path} is not in the source. Did you mean ${near}? Name it with \`from\` in a contract.`] : [];
  });
  return [
    ...listed('Not in the source, so null or the default', 'filled'),
    ...listed('Not in the target, so dropped', 'dropped'),
    ...slips.slice(0, MOST_NAMED),
    ...listed('Rescued into _rescued_data', 'rescued'),
    ...listed('Trimmed', 'trimmed', true),
    ...listed('Read as null', 'markedNull', true),
    ...listed('Nulls replaced', 'replaced', true),
    ...skippedRemark(skipped),
    ...notes,
    ...unchecked.map((rule) => `Not checked: ${uncheckedName(rule)}. ${rule.reason}`),
  ].map(printable);
}

export function detailLines(report: Report, input: string, paint: Paint): string[] {
  const summaries = columnSummaries(report, input);
  const shown = summaries
    .slice(0, MOST_COLUMNS)
    .flatMap(({ subject, what, invalid, examples }) => [
      `${paint('bold', subject)}: ${paint(invalid > 0 ? 'red' : 'yellow', what)}`,
      ...examples.map((example) => `  ${example}`),
    ]);
  if (summaries.length > MOST_COLUMNS)
    shown.push(
      `${counted(summaries.length - MOST_COLUMNS, 'more column')}${report.rules ? ' or rules' : ''}; --json lists them all.`,
    );
  return sections(mainCause(report), shown, remarksOf(report));
}
