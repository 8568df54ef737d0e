// A report in words, for a person to act on.

import { nearest } from '../errors/nearest.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { ColumnReport, Counter, Example, Report } from '../reconcile/report.js';
import { counted, grouped, type Paint } from './text.js';

const MOST_COLUMNS = 5;
const MOST_NAMED = 8;
/** Each filled column is compared with every dropped one, which a very wide file would make slow. */
const MOST_COMPARED = 50;

/** A column, or the malformed records, with something to mend. */
export interface ColumnSummary {
  readonly subject: string;
  readonly what: string;
  readonly invalid: number;
  readonly examples: readonly string[];
}

export function totalsOf({ rows: { read, written, rejected } }: Report): string {
  return `${counted(read, 'row')} read, ${grouped(written)} written, ${grouped(rejected)} rejected`;
}

function whatHappened({ invalid, nulled, lost }: ColumnReport): string {
  const invalids =
    invalid > 0 ? [`${grouped(invalid)} invalid${nulled > 0 ? ` (${grouped(nulled)} made null)` : ''}`] : [];
  return [...invalids, ...(lost > 0 ? [`${grouped(lost)} rounded or cut`] : [])].join(', ');
}

/** The worst first. An example names its file when that is one part of the input. */
export function columnSummaries({ columns, malformed }: Report, input: string): ColumnSummary[] {
  const inWords = ({ file, row, line, message }: Example): string =>
    printable(
      `${file === undefined || file === input ? '' : `${file}, `}${line === undefined ? `row ${row}` : `line ${line}`}: ${message}`,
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
  return malformed.count > 0 ? [records, ...summaries] : summaries;
}

/** What befell whole columns, and the report's own notes. */
export function remarksOf({ columns, notes }: Report): string[] {
  const entries = Object.entries(columns);
  const listed = (heading: string, counter: Counter, withCounts = false): string[] => {
    const names = entries
      .filter(([, column]) => (column[counter] ?? 0) > 0)
      .map(([path, column]) => (withCounts ? `${path} (${grouped(column[counter] ?? 0)})` : path));
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
    return names.length > 0 ? [`${heading}: ${names.slice(0, MOST_NAMED).join(', ')}${more}.`] : [];
  };
  const dropped = entries.filter(([, column]) => column.dropped > 0).map(([path]) => path);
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
    ...notes,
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
    shown.push(`${counted(summaries.length - MOST_COLUMNS, 'more column')}; --json lists them all.`);
  return sections(shown, remarksOf(report));
}
