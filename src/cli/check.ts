import type { Problem } from '../errors/error.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { RunOptions } from '../node/options.js';
import { reconcileFile } from '../node/reconcile-file.js';
import { conformsTo, persevering } from '../reconcile/conformance.js';
import { settlePolicy } from '../reconcile/policy-schema.js';
import type { Report } from '../reconcile/report.js';
import { isVerdict } from './failure.js';
import { junit, markdownTable, markdownText, type ReportFormat, type TestCase } from './markup.js';
import { withProgress } from './progress.js';
import { type TargetFlags, targetOf, usageError } from './settings.js';
import { detailLines, remarksOf, troublesOf } from './summary.js';
import { counted, grouped, paintFor } from './terminal.js';

interface Flags extends TargetFlags, Pick<RunOptions, 'rejects' | 'threads'> {
  readonly format?: ReportFormat;
}

interface Checked {
  readonly input: string;
  readonly conforms: boolean;
  readonly report: Report;
}

function verdictOf({ input, conforms, report: { rows } }: Checked): string {
  const name = input === '-' ? 'The input' : input;
  return `${name} ${conforms ? 'conforms' : 'does not conform'}: ${counted(rows.read, 'row')} read, ${grouped(rows.rejected)} rejected`;
}

const PRINTERS: Readonly<Record<ReportFormat, (checked: Checked) => string[]>> = {
  text(checked) {
    const paint = paintFor(process.stdout);
    return sections(
      [paint(checked.conforms ? 'green' : 'red', printable(verdictOf(checked)))],
      detailLines(checked.report, checked.input, paint),
    );
  },
  json: ({ conforms, report }) => [JSON.stringify({ conforms, ...report }, null, 2)],
  markdown(checked) {
    const rows = troublesOf(checked.report, checked.input).map(({ subject, what, examples }) => [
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
    const failing = conforms ? [] : troublesOf(report, input).filter(({ invalid }) => invalid > 0);
    const cases = new Map<string, TestCase>(
      Object.keys(report.columns).map((path) => [printable(path), { name: path }]),
    );
    for (const { subject, what, examples } of failing)
      cases.set(subject, { name: subject, failure: { message: what, details: examples } });
    return junit(input, [...cases.values()]);
  },
};

/** Columns that cannot be planned are a verdict too, and a pipeline expects it in the format that it asked for. */
function refusalLines(input: string, problems: readonly Problem[], format: Exclude<ReportFormat, 'text'>): string[] {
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

export async function run(input: string, flags: Flags): Promise<number> {
  const { format = 'text', rejects, threads } = flags;
  if (rejects === '-') throw usageError('The verdict goes to standard output, so name a file for --rejects.');
  const { target, options } = await targetOf(flags);
  const policy = settlePolicy(options.policy);
  try {
    const report = await withProgress((onProgress) =>
      reconcileFile(input, target, { ...options, policy: persevering(policy), rejects, threads, onProgress }),
    );
    const conforms = conformsTo(target, policy, report);
    console.log(PRINTERS[format]({ input, conforms, report }).join('\n'));
    return conforms ? 0 : 1;
  } catch (error) {
    if (format === 'text' || !isVerdict(error)) throw error;
    console.log(refusalLines(input, error.problems, format).join('\n'));
    return 1;
  }
}
