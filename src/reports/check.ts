// The result of checking an input, in each format.

import type { Problem } from '../errors/error.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { Report } from '../reconcile/report.js';
import { uncheckedName } from '../reconcile/rules/limits.js';
import type { ReportFormat, TestCase } from './markup.js';
import { junit, markdownTable, markdownText } from './markup.js';
import { columnSummaries, detailLines, remarksOf, ruleSummaries, uncheckedSuffix } from './summary.js';
import type { Paint } from './text.js';
import { counted, grouped } from './text.js';

export interface Checked {
  readonly input: string;
  readonly conforms: boolean;
  readonly report: Report;
  /** The limits on the whole input that it breaks, such as `rowCount`. */
  readonly problems?: readonly Problem[];
}

export const inputName = (input: string): string => (input === '-' ? 'The input' : input);

export const headlineOf = ({ input, conforms, report }: Checked): string =>
  `${inputName(input)} ${conforms ? 'conforms' : 'does not conform'}${uncheckedSuffix(report)}`;

export const rowCountsOf = ({ rows }: Report): string =>
  `${counted(rows.read, 'row')} read, ${grouped(rows.rejected)} rejected`;

const verdictOf = (checked: Checked): string => `${headlineOf(checked)}: ${rowCountsOf(checked.report)}`;

const problemLines = ({ problems = [] }: Checked): string[] => problems.map(({ message }) => message);

export const CHECK_PRINTERS: Readonly<Record<ReportFormat, (checked: Checked, paint: Paint) => string[]>> = {
  text(checked, paint) {
    return sections(
      [paint(checked.conforms ? 'green' : 'red', printable(verdictOf(checked)))],
      problemLines(checked),
      detailLines(checked.report, checked.input, paint),
    );
  },
  json: ({ conforms, report, problems = [] }) => [
    JSON.stringify({ conforms, ...report, ...(problems.length > 0 && { problems }) }, null, 2),
  ],
  markdown(checked) {
    const rows = columnSummaries(checked.report, checked.input).map(({ subject, what, examples }) => [
      subject,
      what,
      examples,
    ]);
    const remarks = [...problemLines(checked), ...remarksOf(checked.report)].map(
      (remark) => `- ${markdownText(remark)}`,
    );
    return sections(
      [`**${markdownText(verdictOf(checked))}**`],
      markdownTable(['Column', 'Values', 'Examples'], rows),
      remarks,
    );
  },
  junit({ input, conforms, report, problems = [] }) {
    const summaries = [...columnSummaries(report, input), ...ruleSummaries(report, input)];
    const failing = conforms ? [] : summaries.filter(({ invalid }) => invalid > 0);
    const cases = new Map<string, TestCase>(
      Object.keys({ ...report.columns, ...report.rules }).map((path) => [printable(path), { name: path }]),
    );
    for (const { subject, what, examples } of failing)
      cases.set(subject, { name: subject, failure: { message: what, details: examples } });
    for (const { code, path = code, message } of problems)
      if (code !== 'UNCHECKED_RULE') cases.set(printable(path), { name: path, failure: { message } });
    const isStrict = problems.some(({ code }) => code === 'UNCHECKED_RULE');
    const unchecked = (report.unchecked ?? []).map(
      (rule): TestCase => ({
        name: uncheckedName(rule),
        ...(isStrict ? { failure: { message: `Not checked: ${rule.reason}` } } : { skipped: rule.reason }),
      }),
    );
    return junit(input, [...cases.values(), ...unchecked]);
  },
};

/** Columns that cannot be planned are a verdict too, and a pipeline expects it in the format that it asked for. */
export function refusalLines(
  input: string,
  problems: readonly Problem[],
  format: Exclude<ReportFormat, 'text'>,
): string[] {
  if (format === 'json') return [JSON.stringify({ conforms: false, problems }, null, 2)];
  if (format === 'junit')
    return junit(
      input,
      problems.map(({ path = 'schema', message }) => ({ name: path, failure: { message } })),
    );
  return [
    `**${markdownText(`${input} does not conform`)}**`,
    '',
    ...problems.map(({ message }) => `- ${markdownText(message)}`),
  ];
}
