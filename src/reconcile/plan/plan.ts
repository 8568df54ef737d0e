import { isObject } from '../../errors/described.js';
import { SchemacastError } from '../../errors/error.js';
import { ANYTHING, check, listOf, objectOf, oneOf, satisfying } from '../../errors/options.js';
import { listMessages } from '../../errors/problems.js';
import { printable } from '../../errors/quote.js';
import type { SparkStructJson, StructType } from '../../types/model.js';
import { parseSchema, type SchemaLike } from '../../types/parse.js';
import { toSparkJson } from '../../types/spark-json.js';
import type { Policy, ResolvedPolicy } from '../policy/policy.js';
import { resolvePolicy } from '../policy/resolve.js';
import { contractOf, type Target } from '../policy/target.js';
import type { Program } from '../run/program.js';
import { type Step, stepsOf } from './describe.js';
import { withoutIgnoredSources } from './ignored-sources.js';
import { misstatedStep } from './misstated.js';
import { prepare } from './prepare.js';
import type { StepTree } from './steps.js';

declare const TARGET: unique symbol;

/** How a source is made to conform to a target. It is plain JSON, to be stored, reviewed and run again. */
export interface Plan<Schema extends StructType = StructType> {
  readonly version: 1;
  readonly source: SparkStructJson;
  readonly target: SparkStructJson;
  readonly policy: ResolvedPolicy;
  readonly steps: readonly Step[];
  /** For the type checker alone. */
  readonly [TARGET]?: Schema;
}

/** The struct type that a schema argument stands for, as far as the type checker can tell. */
export type SchemaOf<Schema> = Schema extends StructType
  ? Schema
  : Schema extends { readonly schema: infer Own extends StructType }
    ? Own
    : StructType;

const OBJECT = satisfying('an object', isObject);
const isStep = (step: unknown): boolean =>
  isObject(step) && typeof step.path === 'string' && typeof step.action === 'string';
const STORED_PLAN = objectOf(
  {
    version: oneOf(1),
    source: OBJECT,
    target: OBJECT,
    policy: ANYTHING,
    steps: listOf(satisfying('a step with a path and an action', isStep)),
  },
  ['version', 'source', 'target', 'steps'],
);

interface Compiled {
  readonly program: Program;
  readonly policy: ResolvedPolicy;
}

/** Compiled plans. `json` tells whether a plan has been changed since. */
const programs = new WeakMap<object, Compiled & { readonly json?: string }>();

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) for (const item of Object.values(value)) deepFreeze(item);
  return Object.freeze(value);
}

export function planOf<Schema extends StructType>(
  source: StructType,
  target: StructType,
  policy: ResolvedPolicy,
): Plan<Schema> {
  const program = prepare(source, target, policy);
  const steps = stepsOf(program.tree);
  const made = deepFreeze({
    version: 1,
    source: toSparkJson(source),
    target: toSparkJson(target),
    policy,
    steps,
  } as const);
  programs.set(made, { program, policy });
  return made;
}

/**
 * Plans how data of one schema becomes data of another. It reads no data, and reports all of its problems at once.
 *
 * @example
 * plan('id STRING', 'id INT NOT NULL').steps;
 * // [{ path: 'id', action: 'cast', grade: 'checked', from: 'id', source: 'string', target: 'int not null' }]
 */
export function plan<Given extends Target>(source: SchemaLike, target: Given, policy?: Policy): Plan<SchemaOf<Given>> {
  const from = parseSchema(source);
  const contract = contractOf(target, policy);
  return planOf(from, contract.schema, resolvePolicy(contract.policy));
}

function compileStored(input: unknown): Compiled {
  const messages: string[] = [];
  check(STORED_PLAN, input, { path: ['plan'], messages });
  if (messages.length > 0)
    throw new SchemacastError('INVALID_PLAN', `${listMessages('The plan has', messages)} Make it anew with plan().`);
  const stored = input as Plan;
  const [source, target, policy] = [
    parseSchema(stored.source),
    parseSchema(stored.target),
    resolvePolicy(stored.policy),
  ];
  const compile = (under: ResolvedPolicy): Compiled => {
    const program = prepare(source, target, under);
    const odd = misstatedStep(stored.steps, stepsOf(program.tree));
    if (!odd) return { program, policy: under };
    const message = `The plan's step for ${odd.path} ${odd.fault}. Steps are not to be edited: make the plan anew with plan().`;
    throw new SchemacastError('INVALID_PLAN', printable(message), { path: odd.path });
  };
  try {
    return compile(policy);
  } catch (error) {
    const older = withoutIgnoredSources(target, policy, stored.steps);
    try {
      if (older) return compile(older);
    } catch {
      // Then it was no plan of that time, and the first error says what is wrong with it.
    }
    throw error;
  }
}

/** A plan, which may have been through JSON, as it runs. */
export function compiledPlan(input: Plan): Compiled {
  const known = programs.get(input);
  if (known && (known.json === undefined || known.json === JSON.stringify(input))) return known;
  const compiled = compileStored(input);
  programs.set(input, { ...compiled, json: JSON.stringify(input) });
  return compiled;
}

export const programOf = (input: Plan): Program => compiledPlan(input).program;

/** A plan, validated, as the tree that the executor runs. */
export function stepTree(plan: Plan): StepTree {
  return programOf(plan).tree;
}
