import { isNonconformance } from '../errors/error.js';
import { nodeHost } from '../node/host.js';
import { reconcileInput } from '../pipeline/apply.js';
import { againstTarget } from '../pipeline/calls.js';
import type { RunOptions } from '../pipeline/options.js';
import { conformsTo, neverFailing } from '../reconcile/policy/conformance.js';
import { resolvePolicy } from '../reconcile/policy/resolve.js';
import { limitProblems, limitsOf } from '../reconcile/rules/limits.js';
import { CHECK_PRINTERS, headlineOf, inputName, refusalLines, rowCountsOf } from '../reports/check.js';
import type { ReportFormat } from '../reports/markup.js';
import { withProgress } from './progress.js';
import { type TargetFlags, targetOf, usageError } from './settings.js';
import { paintFor } from './terminal.js';

interface Flags extends TargetFlags, Pick<RunOptions, 'rejects' | 'threads'> {
  readonly format?: ReportFormat | 'html';
}

export async function run(input: string, flags: Flags): Promise<number> {
  const { format = 'text', rejects, threads } = flags;
  if (rejects === '-') throw usageError('The verdict goes to standard output, so name a file for --rejects.');
  const { target, options } = await targetOf(flags);
  const policy = resolvePolicy(options.policy);
  const observer = format === 'html' ? new (await import('./observer.js')).PageObserver(input) : undefined;
  try {
    const running = { ...options, policy: { ...neverFailing(policy), match: options.policy?.match }, rejects, threads };
    const report = await withProgress((onProgress) =>
      reconcileInput(input, ...againstTarget(target, { ...running, onProgress }), nodeHost, observer),
    );
    const conforms = conformsTo(target, policy, report);
    const problems = limitProblems(limitsOf(policy), report);
    const checked = { input, conforms, report, problems };
    console.log(
      format === 'html'
        ? observer?.page({
            isGood: conforms,
            headline: headlineOf(checked),
            lines: [rowCountsOf(report)],
            problems,
            report,
          })
        : CHECK_PRINTERS[format](checked, paintFor(process.stdout)).join('\n'),
    );
    return conforms ? 0 : 1;
  } catch (error) {
    if (format === 'text' || !isNonconformance(error)) throw error;
    const { problems } = error;
    console.log(
      format === 'html'
        ? observer?.page({ isGood: false, headline: `${inputName(input)} does not conform`, problems })
        : refusalLines(input, problems, format).join('\n'),
    );
    return 1;
  }
}
