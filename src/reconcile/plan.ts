import * as z from 'zod/mini';
import { SchemacastError } from '../errors/error.js';
import { listFaults } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { StructType } from '../types/model.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import { type SparkStructJson, toSparkJson } from '../types/spark-json.js';
import { type Step, stepsOf } from './describe.js';
import type { Policy, SettledPolicy } from './policy.js';
import { settlePolicy } from './policy-schema.js';
import { prepare } from './prepare.js';
import type { Program } from './program.js';
import { validate } from './validate.js';

declare const TARGET: unique symbol;

/** How a source is made to conform to a target. It is plain JSON, to be stored, reviewed and run again. */
export interface Plan<Target extends StructType = StructType> {
  readonly version: 1;
  readonly source: SparkStructJson;
  readonly target: SparkStructJson;
  readonly policy: SettledPolicy;
  readonly steps: readonly Step[];
  /** For the type checker alone. */
  readonly [TARGET]?: Target;
}

/** The struct type that a schema argument stands for, as far as the type checker can tell. */
export type SchemaOf<Schema> = Schema extends StructType ? Schema : StructType;

const storedPlan = z.strictObject({
  version: z.literal(1),
  source: z.looseObject({}),
  target: z.looseObject({}),
  policy: z.unknown(),
  steps: z.array(z.looseObject({ path: z.string(), action: z.string(), from: z.optional(z.string()) })),
});

/** Compiled plans. `json` tells whether a plan has been changed since. */
const programs = new WeakMap<object, { readonly program: Program; readonly json?: string }>();

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) for (const item of Object.values(value)) deepFreeze(item);
  return Object.freeze(value);
}

export function planOf<Target extends StructType>(
  source: StructType,
  target: StructType,
  policy: SettledPolicy,
): Plan<Target> {
  const program = prepare(source, target, policy);
  const steps = stepsOf(program.tree);
  const made = deepFreeze({
    version: 1,
    source: toSparkJson(source),
    target: toSparkJson(target),
    policy,
    steps,
  } as const);
  programs.set(made, { program });
  return made;
}

/**
 * Plans how data of one schema becomes data of another. It reads no data, and reports all of its problems at once.
 *
 * @example
 * plan('id STRING', 'id INT NOT NULL').steps;
 * // [{ path: 'id', action: 'cast', grade: 'checked', from: 'id', source: 'string', target: 'int not null' }]
 */
export function plan<Target extends SchemaLike>(
  source: SchemaLike,
  target: Target,
  policy?: Policy,
): Plan<SchemaOf<Target>> {
  return planOf(parseSchema(source), parseSchema(target), settlePolicy(policy));
}

function compileStored(input: unknown): Program {
  const faults: string[] = [];
  const stored = validate(storedPlan, input, faults, ['plan']);
  if (!stored)
    throw new SchemacastError('INVALID_PLAN', `${listFaults('The plan has', faults)} Make it anew with plan().`);
  const { source, target } = input as Plan;
  const program = prepare(parseSchema(source), parseSchema(target), settlePolicy(stored.policy));
  // What runs must be what was reviewed, so steps that do not follow from the rest of the plan are refused.
  const essence = ({ path, action, from }: { path: string; action: string; from?: string }): string =>
    JSON.stringify([path, action, from]);
  const derived = stepsOf(program.tree);
  const longer = derived.length > stored.steps.length ? derived : stored.steps;
  const odd = longer.find(
    (_, at) => !derived[at] || !stored.steps[at] || essence(derived[at]) !== essence(stored.steps[at]),
  );
  if (!odd) return program;
  const message = `The plan's step for ${odd.path} does not follow from its schemas and policy. Change those, and make it anew with plan().`;
  throw new SchemacastError('INVALID_PLAN', printable(message), { path: odd.path });
}

/** The compiled form of a plan, which may have been through JSON. */
export function programOf(input: Plan): Program {
  const known = programs.get(input);
  if (known && (known.json === undefined || known.json === JSON.stringify(input))) return known.program;
  const program = compileStored(input);
  programs.set(input, { program, json: JSON.stringify(input) });
  return program;
}
