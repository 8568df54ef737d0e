import { isNonconformance } from '../errors/error.js';
import { reconcileFile } from '../node/functions.js';
import type { RunOptions } from '../pipeline/options.js';
import { conformsTo, neverFailing } from '../reconcile/policy/conformance.js';
import { resolvePolicy } from '../reconcile/policy/resolve.js';
import { limitProblems, limitsOf } from '../reconcile/rules/limits.js';
import { CHECK_PRINTERS, refusalLines } from '../reports/check.js';
import type { ReportFormat } from '../reports/markup.js';
import { withProgress } from './progress.js';
import { type TargetFlags, targetOf, usageError } from './settings.js';
import { paintFor } from './terminal.js';

interface Flags extends TargetFlags, Pick<RunOptions, 'rejects' | 'threads'> {
  readonly format?: ReportFormat;
}

export async function run(input: string, flags: Flags): Promise<number> {
  const { format = 'text', rejects, threads } = flags;
  if (rejects === '-') throw usageError('The verdict goes to standard output, so name a file for --rejects.');
  const { target, options } = await targetOf(flags);
  const policy = resolvePolicy(options.policy);
  try {
    const report = await withProgress((onProgress) =>
      reconcileFile(input, target, {
        ...options,
        policy: { ...neverFailing(policy), match: options.policy?.match },
        rejects,
        threads,
        onProgress,
      }),
    );
    const conforms = conformsTo(target, policy, report);
    const problems = limitProblems(limitsOf(policy), report);
    console.log(CHECK_PRINTERS[format]({ input, conforms, report, problems }, paintFor(process.stdout)).join('\n'));
    return conforms ? 0 : 1;
  } catch (error) {
    if (format === 'text' || !isNonconformance(error)) throw error;
    console.log(refusalLines(input, error.problems, format).join('\n'));
    return 1;
  }
}
