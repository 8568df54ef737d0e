// The second stage: one compiled plan for each part, and one schema for the output of them all.

import { SchemacastError } from '../errors/error.js';
import { checkOptions } from '../errors/options.js';
import { problemsError } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import { FORMATS } from '../formats/registry.js';
import type { Plan } from '../reconcile/plan/plan.js';
import { planOf } from '../reconcile/plan/plan.js';
import { prepare } from '../reconcile/plan/prepare.js';
import { nothingMatches } from '../reconcile/plan/problems.js';
import { requireSource } from '../reconcile/plan/source-check.js';
import type { StepTree } from '../reconcile/plan/steps.js';
import { keepingPolicy } from '../reconcile/policy/columns.js';
import { expectedSource } from '../reconcile/policy/expected-source.js';
import type { Program } from '../reconcile/run/program.js';
import { commonType } from '../schemas/merge.js';
import { inFile } from '../storage/errors.js';
import { withResources } from '../storage/resources.js';
import { sameType } from '../types/children.js';
import type { StructType } from '../types/model.js';
import type { SchemaLike } from '../types/parse.js';
import type { Host } from './host.js';
import { partsOf } from './input/parts.js';
import type { InspectedPart, Inspection } from './inspect.js';
import { inspectInput } from './inspect.js';
import type { Input, PlanOptions, WriteOptions } from './options.js';
import { PLAN_KEYS } from './options.js';
import type { RunSpec } from './run-spec.js';
import { runSpecOf } from './run-spec.js';
import { destinationOf } from './sinks/destination.js';

export interface PlannedPart extends InspectedPart {
  readonly source: StructType;
  readonly target: StructType;
  readonly program: Program;
}

/** All that can be known of a run before its first row. */
export interface Job extends Inspection {
  readonly parts: readonly PlannedPart[];
  readonly output: StructType;
}

/** A text file that shares no column with the target is the wrong file, or was misread. All of it would be dropped. */
function requireSomeMatch({ detected }: InspectedPart, { children, extras }: StepTree): void {
  const dropped = extras.filter(({ action }) => action === 'drop');
  const isText = FORMATS[detected.format].holdsText;
  const isUsed = children.some((node) => 'source' in node);
  if (isText && dropped.length > 0 && children.length > 0 && !isUsed)
    throw problemsError('The plan has', [nothingMatches(children, dropped)]);
}

/** Parts with the same columns and spellings share one program. */
function planParts(parts: readonly InspectedPart[], spec: RunSpec, target: StructType): PlannedPart[] {
  const programs = new Map<string, Program>();
  return parts.map((found) => {
    try {
      const source = found.source ?? spec.source ?? expectedSource(spec.target, spec.policy);
      if (spec.source) requireSource(spec.source, source);
      const policy = target === spec.target ? found.policy : keepingPolicy(spec.target, target, found.policy);
      const key = JSON.stringify([source, policy]);
      const program = programs.get(key) ?? prepare(source, target, policy);
      programs.set(key, program);
      requireSomeMatch(found, program.tree);
      return { ...found, source, target, policy, program };
    } catch (error) {
      throw inFile(error, found.part.name);
    }
  });
}

export function planJob(inspection: Inspection): Job {
  const { spec } = inspection;
  let parts = planParts(inspection.parts, spec, spec.target);
  const outputs = parts.map(({ program }) => program.tree.output);
  // Under `extra: keep` the parts may give different columns, and one output needs one schema.
  if (outputs.some((output) => !sameType(output, outputs[0])))
    parts = planParts(
      parts,
      spec,
      outputs.reduce((left, right) => commonType(left, right, spec.policy.match) as StructType),
    );
  const notes = new Set([...inspection.notes, ...parts.flatMap((part) => [...part.notes, ...part.hints.values()])]);
  return { ...inspection, parts, output: parts[0].program.tree.output, notes: [...notes] };
}

/** Inspects and plans all of an input, with every key of its JSON files, and runs nothing. `load` is where it would go. */
export async function planInput(
  input: Input,
  target: SchemaLike,
  options: PlanOptions,
  host: Host,
  load: WriteOptions & { readonly out?: string } = {},
): Promise<Job> {
  checkOptions(options, PLAN_KEYS);
  return withResources(async (resources) => {
    const { spec, settle } = await destinationOf(load.out, load, runSpecOf(target, options), host);
    const parts = await partsOf(input, host, resources, options.signal);
    const job = planJob(await inspectInput(parts, { host, spec, options, needsEveryColumn: true }));
    return { ...job, notes: [...job.notes, ...settle(job).notes] };
  });
}

/** The first part for each plan that a job has. */
export function distinctParts({ parts }: Job): PlannedPart[] {
  const distinct: PlannedPart[] = [];
  const alike = (left: PlannedPart, right: PlannedPart): boolean =>
    sameType(left.source, right.source) && JSON.stringify(left.policy) === JSON.stringify(right.policy);
  for (const part of parts) if (!distinct.some((earlier) => alike(earlier, part))) distinct.push(part);
  return distinct;
}

export function onlyPlan<Target extends StructType>(job: Job): Plan<Target> {
  const [{ part, source, target, policy }, other] = distinctParts(job);
  if (!other) return planOf(source, target, policy);
  const message = `${part.name} and ${other.part.name} differ in their columns or spellings, so no one plan fits both. Plan each on its own.`;
  throw new SchemacastError('CANNOT_MERGE_SCHEMAS', printable(message));
}
