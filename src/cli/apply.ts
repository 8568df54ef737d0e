import { SchemacastError } from '../errors/error.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import { nodeHost } from '../node/host.js';
import type { RunObserver } from '../pipeline/apply.js';
import { executeInput, reconcileInput } from '../pipeline/apply.js';
import { againstTarget } from '../pipeline/calls.js';
import type { RunOptions } from '../pipeline/options.js';
import { readText } from '../pipeline/read-contract.js';
import type { Plan } from '../reconcile/plan/plan.js';
import type { Report } from '../reconcile/report.js';
import { detailLines, totalsOf } from '../reports/summary.js';
import { inFile, systemCode } from '../storage/errors.js';
import { withProgress } from './progress.js';
import { policyOf, readOptionsOf, spellingsOf, type TargetFlags, targetOf, usageError } from './settings.js';
import { paintFor } from './terminal.js';

interface Flags
  extends TargetFlags,
    Pick<RunOptions, 'rejects' | 'outputFormat' | 'excel' | 'partitionBy' | 'mode' | 'evolve' | 'txn' | 'threads'> {
  readonly out: string;
  readonly plan?: string;
  readonly json?: boolean;
  readonly report?: string;
  readonly engine?: 'embedded' | 'spark';
  readonly master?: string;
  readonly conf?: readonly string[];
}

async function readPlan(path: string): Promise<Plan> {
  try {
    return JSON.parse(await readText(path, nodeHost));
  } catch (error) {
    const notJson = new SchemacastError('INVALID_PLAN', 'It is not JSON. Make a plan with `schemacast plan --json`.');
    throw inFile(error instanceof SyntaxError ? notJson : error, path);
  }
}

async function embedded(input: string, flags: Flags, observer?: RunObserver): Promise<Report> {
  const { out, rejects, outputFormat, excel, partitionBy, mode, evolve, txn, threads } = flags;
  const writing = { out, rejects, outputFormat, excel, partitionBy, mode, evolve, txn, threads };
  if (flags.master !== undefined || flags.conf)
    throw usageError('--master and --conf are for Spark. Add --engine spark.');
  if (flags.plan === undefined) {
    const { target, options } = await targetOf(flags);
    return withProgress((onProgress) =>
      reconcileInput(input, ...againstTarget(target, { ...options, ...writing, onProgress }), nodeHost, observer),
    );
  }
  if (Object.keys({ ...policyOf(flags), ...spellingsOf(flags) }).length > 0)
    throw usageError('A stored plan holds its own policy and spellings. Pass those flags to `schemacast plan`.');
  const plan = await readPlan(flags.plan);
  return withProgress((onProgress) =>
    executeInput(plan, input, { ...readOptionsOf(flags), ...writing, onProgress }, nodeHost, observer),
  );
}

async function onSpark(input: string, flags: Flags): Promise<Report> {
  if (flags.plan !== undefined || flags.excel || flags.partitionBy)
    throw usageError('--plan, --excel and --partition-by are for the embedded engine. Leave them out, or --engine.');
  if (flags.report !== undefined)
    throw usageError(
      '--report shows rejected rows, which Spark keeps on its cluster. Use --json, or leave out --engine.',
    );
  const { applyOnSpark } = await import('../spark/apply.js');
  const { target, options } = await targetOf(flags);
  const { out, rejects, outputFormat, mode, evolve, txn, master, conf } = flags;
  return applyOnSpark(input, target, { ...options, out, rejects, outputFormat, mode, evolve, txn, master, conf });
}

async function onEngine(input: string, flags: Flags): Promise<Report> {
  if (flags.engine === 'spark') return onSpark(input, flags);
  if (flags.report === undefined) return embedded(input, flags);
  const { withReportFile } = await import('./report-file.js');
  return withReportFile(flags.report, input, (observer) => embedded(input, flags, observer));
}

function whereItWent({ rows, table }: Report, { out, rejects, report }: Flags): string[] {
  const kept = rejects === undefined ? 'The rejected rows were not kept; --rejects keeps them.' : `Rejects: ${rejects}`;
  return [
    ...(out === '-' ? [] : [`Output:  ${out}${table ? `, at version ${table.version}` : ''}`]),
    ...(rows.rejected > 0 && rejects !== '-' ? [kept] : []),
    ...(report === undefined ? [] : [`Report:  ${report}`]),
  ].map(printable);
}

/** Under any name, standard output that holds data has no room for the summary. */
const asDash = (path: string): string => (/^\/dev\/(stdout|fd\/1)$/.test(path) ? '-' : path);

const isClosedPipe = (error: unknown): boolean => error instanceof Error && systemCode(error.cause) === 'EPIPE';

export async function run(input: string, given: Flags): Promise<number> {
  const flags = { ...given, out: asDash(given.out), rejects: given.rejects && asDash(given.rejects) };
  const onStdout = [flags.out === '-', flags.rejects === '-', flags.json].filter(Boolean).length;
  if (onStdout > 1)
    throw usageError('Standard output can hold one of --out -, --rejects - and --json. Name a file for the other.');
  const report = await onEngine(input, flags).catch((error) => {
    // A reader that has seen enough, such as `head`, is no failure, unless the rows were to go elsewhere.
    if (flags.out !== '-' || !isClosedPipe(error)) throw error;
  });
  if (!report) return 0;
  if (flags.json) console.log(JSON.stringify(report, null, 2));
  const stream = onStdout > 0 ? process.stderr : process.stdout;
  const paint = paintFor(stream);
  const lines = sections(
    [paint('bold', totalsOf(report)), ...whereItWent(report, flags)],
    detailLines(report, input, paint),
  );
  stream.write(`${lines.join('\n')}\n`);
  return 0;
}
