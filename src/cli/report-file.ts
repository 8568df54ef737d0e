// `apply --report`: a page for every verdict, also that of a run which is refused or stopped.

import { isNonconformance } from '../errors/error.js';
import { nodeHost } from '../node/host.js';
import type { RunObserver } from '../pipeline/apply.js';
import { createOutput } from '../pipeline/sinks/writers.js';
import type { Report } from '../reconcile/report.js';
import { inputName } from '../reports/check.js';
import type { Verdict } from '../reports/html/page.js';
import { totalsOf, uncheckedSuffix } from '../reports/summary.js';
import { counted } from '../reports/text.js';
import { withResources } from '../storage/resources.js';
import { PageObserver } from './observer.js';
import { usageError } from './settings.js';

function verdictOf(input: string, report: Report): Verdict {
  const { rows, columns, table } = report;
  const nulled = Object.values(columns).reduce((all, column) => all + column.nulled, 0);
  const faults = [
    ...(rows.rejected > 0 ? [`${counted(rows.rejected, 'row')} rejected`] : []),
    ...(nulled > 0 ? [`${counted(nulled, 'invalid value')} made null`] : []),
  ];
  const outcome = table?.skipped ? 'the table has this load already' : faults.join(', ') || 'every row was written';
  const headline = `${inputName(input)}: ${outcome}${uncheckedSuffix(report)}`;
  return { isGood: faults.length === 0, headline, lines: [totalsOf({ ...report, unchecked: [] })], report };
}

/** The file is opened first, so that a place which cannot be written stops the run before it has any output. */
export function withReportFile(
  path: string,
  input: string,
  apply: (observer: RunObserver) => Promise<Report>,
): Promise<Report> {
  if (!/\.html?$/i.test(path)) throw usageError('--report writes a page, so name a file that ends in .html.');
  const observer = new PageObserver(input, path);
  return withResources(async (resources) => {
    const file = await createOutput(path, nodeHost, resources);
    async function write(verdict: Verdict): Promise<void> {
      await file.write(new TextEncoder().encode(`${observer.page(verdict)}\n`));
      await file.close();
      await file.commit();
    }
    const report = await apply(observer).catch(async (error) => {
      if (isNonconformance(error))
        await write({ isGood: false, headline: `${inputName(input)} does not conform`, problems: error.problems });
      throw error;
    });
    await write(verdictOf(input, report));
    return report;
  });
}
