import type { Model } from '../dialects/models.js';
import type { ContractOptions } from '../dialects/options.js';
import { printable } from '../errors/quote.js';
import { nodeHost } from '../node/host.js';
import { distinctParts, onlyPlan, planInput } from '../pipeline/plan.js';
import { type RunSpec, runSpecOf } from '../pipeline/run-spec.js';
import { isDeltaOutput } from '../pipeline/sinks/destination.js';
import { stepsOf } from '../reconcile/plan/describe.js';
import { planOf } from '../reconcile/plan/plan.js';
import { GRADE_LEGEND, planTable } from '../reports/plan.js';
import { modelOfOperand } from './operand.js';
import { readOptionsOf, type TargetFlags, targetOf, usageError } from './settings.js';
import { paintFor, safeOnTerminal, warn } from './terminal.js';

interface Flags extends TargetFlags {
  readonly as?: 'table' | 'json' | 'sql';
  readonly out?: string;
  readonly evolve?: boolean;
  readonly sourceModel?: string;
  readonly sourceFormat?: ContractOptions['schemaFormat'];
}

/** Plans from a schema, with no data to look at. */
async function printSchemaPlan(source: Model, { target, policy }: RunSpec, flags: Flags): Promise<number> {
  if (flags.out !== undefined || flags.evolve)
    throw usageError(
      'A load into a table is planned from data, and the input is a schema. Leave out --out and --evolve.',
    );
  const { schema, notes = [] } = source.withOrigins ? { schema: source.withOrigins() } : source.read();
  const plan = planOf(schema, target, policy);
  const paint = paintFor(process.stdout);
  warn(notes);
  if (flags.as === 'json') console.log(safeOnTerminal(JSON.stringify(plan, null, 2)));
  else if (flags.as === 'sql') console.log(safeOnTerminal((await import('../sql/script.js')).sqlScript(plan)));
  else console.log(`${planTable(plan.steps, paint).join('\n')}\n\n${paint('dim', GRADE_LEGEND)}`);
  return 0;
}

export async function run(input: string, flags: Flags): Promise<number> {
  const { target, options } = await targetOf(flags);
  const sourceOptions = { model: flags.sourceModel, schemaFormat: flags.sourceFormat, platform: flags.platform };
  const source = await modelOfOperand(input, sourceOptions, readOptionsOf(flags));
  if (source) return printSchemaPlan(source, runSpecOf(target, options), flags);
  const { evolve, out = evolve ? flags.schema : undefined } = flags;
  if (out !== undefined && !(await isDeltaOutput(out, {}, nodeHost)))
    throw usageError('plan takes --out and --evolve for a Delta table that exists. Name its folder with --out.');
  const load = out === undefined ? {} : { out, evolve, mode: 'append' as const };
  const job = await planInput(input, target, options, nodeHost, load);
  if (flags.as === 'json') console.log(safeOnTerminal(JSON.stringify(onlyPlan(job), null, 2)));
  else if (flags.as === 'sql') console.log(safeOnTerminal((await import('../sql/script.js')).sqlScript(onlyPlan(job))));
  else {
    const paint = paintFor(process.stdout);
    const parts = distinctParts(job);
    for (const { part, program } of parts) {
      if (parts.length > 1) console.log(printable(`Parts like ${part.name}:`));
      console.log(`${planTable(stepsOf(program.tree), paint).join('\n')}\n`);
    }
    console.log([paint('dim', GRADE_LEGEND), ...job.notes.map(printable)].join('\n'));
    return 0;
  }
  warn(job.notes);
  return 0;
}
