// The result of checking an input, in each format.

import type { Problem } from '../errors/error.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { Report } from '../reconcile/report.js';
import type { ReportFormat, TestCase } from './markup.js';
import { junit, markdownTable, markdownText } from './markup.js';
import { columnSummaries, detailLines, remarksOf } from './summary.js';
import type { Paint } from './text.js';
import { counted, grouped } from './text.js';

export interface Checked {
  readonly input: string;
  readonly conforms: boolean;
  readonly report: Report;
}

function verdictOf({ input, conforms, report: { rows } }: Checked): string {
  const name = input === '-' ? 'The input' : input;
  return `${name} ${conforms ? 'conforms' : 'does not conform'}: ${counted(rows.read, 'row')} read, ${grouped(rows.rejected)} rejected`;
}

export const CHECK_PRINTERS: Readonly<Record<ReportFormat, (checked: Checked, paint: Paint) => string[]>> = {
  text(checked, paint) {
    return sections(
      [paint(checked.conforms ? 'green' : 'red', printable(verdictOf(checked)))],
      detailLines(checked.report, checked.input, paint),
    );
  },
  json: ({ conforms, report }) => [JSON.stringify({ conforms, ...report }, null, 2)],
  markdown(checked) {
    const rows = columnSummaries(checked.report, checked.input).map(({ subject, what, examples }) => [
      subject,
      what,
      examples,
    ]);
    const remarks = remarksOf(checked.report).map((remark) => `- ${markdownText(remark)}`);
    return sections(
      [`**${markdownText(verdictOf(checked))}**`],
      markdownTable(['Column', 'Values', 'Examples'], rows),
      remarks,
    );
  },
  junit({ input, conforms, report }) {
    const failing = conforms ? [] : columnSummaries(report, input).filter(({ invalid }) => invalid > 0);
    const cases = new Map<string, TestCase>(
      Object.keys(report.columns).map((path) => [printable(path), { name: path }]),
    );
    for (const { subject, what, examples } of failing)
      cases.set(subject, { name: subject, failure: { message: what, details: examples } });
    return junit(input, [...cases.values()]);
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
