// Settles everything about a run that can be known before its first row: the parts, their plans, and the output schema.

import { problemsError } from '../../errors/problems.js';
import { expectedSource } from '../../reconcile/expected.js';
import { keepingPolicy, unite } from '../../reconcile/keeping.js';
import { namesOf } from '../../reconcile/match.js';
import { nothingMatches } from '../../reconcile/plan-problems.js';
import { settlePolicy } from '../../reconcile/policy-schema.js';
import { prepare } from '../../reconcile/prepare.js';
import { withSpellings } from '../../reconcile/sampling.js';
import { requireSource } from '../../reconcile/source-check.js';
import type { StepTree } from '../../reconcile/steps.js';
import { sameType } from '../../types/children.js';
import type { StructType } from '../../types/model.js';
import { parseSchema, type SchemaLike } from '../../types/parse.js';
import { eachPart } from '../input/each-part.js';
import type { Parts } from '../input/parts.js';
import type { PlanOptions, ReadOptions } from '../options.js';
import { type Aim, type Survey, survey } from './survey.js';

export interface PlannedPart extends Survey {
  readonly source: StructType;
  readonly target: StructType;
  readonly tree: StepTree;
}

export interface Job {
  readonly aim: Aim;
  readonly options: ReadOptions;
  readonly parts: readonly PlannedPart[];
  readonly output: StructType;
  readonly notes: readonly string[];
}

/** The target, and the policy with what the reading options imply. */
export function aimOf(schema: SchemaLike, options: PlanOptions): Aim {
  const target = parseSchema(schema);
  const policy = withSpellings(target, settlePolicy(options.policy), options);
  const isUnnamed = options.header === false && !namesOf(target.fields).some((name) => /^_c\d+$/.test(name));
  return { target, policy: isUnnamed ? { ...policy, match: 'position' } : policy };
}

/** A text file that shares no column with the target is the wrong file, or was misread. All of it would be dropped. */
function requireSomeMatch({ detected }: Survey, { children, extras }: StepTree): void {
  const dropped = extras.filter(({ action }) => action === 'drop');
  const isText = !['parquet', 'arrow', 'arrows'].includes(detected.format);
  const isUsed = children.some((node) => 'source' in node);
  if (isText && dropped.length > 0 && children.length > 0 && !isUsed)
    throw problemsError('The plan has', [nothingMatches(children, dropped)]);
}

function planPart(found: Survey, aim: Aim, target = aim.target): PlannedPart {
  const source = found.source ?? aim.source ?? expectedSource(aim.target, aim.policy);
  if (aim.source) requireSource(aim.source, source);
  const policy = target === aim.target ? found.policy : keepingPolicy(aim.target, target, found.policy);
  const { tree } = prepare(source, target, policy);
  requireSomeMatch(found, tree);
  return { ...found, source, target, policy, tree };
}

/** With `whole`, each part's source has every column that occurs in it. */
export async function planJob({ parts, notes }: Parts, aim: Aim, options: ReadOptions, whole = false): Promise<Job> {
  const isWhole = whole || aim.policy.extra === 'keep';
  let planned = await eachPart(parts, async (part) => planPart(await survey(part, aim, options, isWhole), aim));
  const outputs = planned.map(({ tree }) => tree.output);
  if (outputs.some((output) => !sameType(output, outputs[0]))) {
    const united = outputs.reduce((left, right) => unite(left, right, aim.policy.match) as StructType);
    planned = planned.map((part) => planPart(part, aim, united));
  }
  const said = planned.flatMap(({ findings, hints }) => [...findings, ...hints.values()]);
  return { aim, options, parts: planned, output: planned[0].tree.output, notes: [...new Set([...notes, ...said])] };
}
