// Takes an input through the three stages, inspect, plan and run, and writes the result.

import { checkOptions } from '../errors/options.js';
import { compiledPlan, type Plan, programOf } from '../reconcile/plan/plan.js';
import { type ResolvedPolicy, rejecting } from '../reconcile/policy/policy.js';
import type { Reject, Report } from '../reconcile/report.js';
import type { Tally } from '../reconcile/run/settle.js';
import { type Resources, withResources } from '../storage/resources.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import { unlessAborted } from './abort.js';
import type { Host } from './host.js';
import { type Parts, partsOf } from './input/parts.js';
import { inspectInput } from './inspect.js';
import { type Input, PLAN_KEYS, type PlanOptions, RUN_KEYS, type RunOptions } from './options.js';
import type { Job } from './plan.js';
import { planJob } from './plan.js';
import { rejectsIn, withValues } from './rejects/forms.js';
import { rejectSinkFor } from './rejects/sink.js';
import { reportBuilderFor, runJob } from './run.js';
import type { RunSpec } from './run-spec.js';
import { runSpecOf } from './run-spec.js';
import { destinationOf } from './sinks/destination.js';

/** Looks on at a run. Unlike `onReject`, it changes no policy. */
export interface RunObserver {
  /** A file that it will write, which must harm neither the input nor the outputs. */
  readonly path?: string;
  planned(job: Job): void;
  counted(tally: Tally): void;
  rejected(reject: Reject): void;
}

const isAllUtc = (policy: ResolvedPolicy): boolean =>
  [policy, ...Object.values(policy.columns)].every(({ timeZone = 'UTC' }) => timeZone === 'UTC');

/** The path of a file within a folder, if it lies there. */
function nameWithin(host: Host, folder?: string, file?: string): string | undefined {
  if (folder === undefined || file === undefined) return undefined;
  const start = host.storageFor(folder).join(folder, '_').slice(0, -1);
  const whole = host.storageFor(file).join(file);
  return start !== '' && whole.startsWith(start) ? whole.slice(start.length).replaceAll('\\', '/') : undefined;
}

/** `input` may be parts that are already found. */
export async function runFile(
  input: Input | Parts,
  stated: RunSpec,
  options: RunOptions,
  host: Host,
  resources: Resources,
  observer?: RunObserver,
): Promise<Report> {
  const { out, rejects, signal, onProgress, onReject } = options;
  const destination = await destinationOf(out, options, stated, host);
  const rejectsTo = rejects === undefined ? undefined : rejectSinkFor(rejects);
  if (destination.done) return destination.done;
  const { spec: fitted } = destination;
  const spec = rejectsTo || onReject ? { ...fitted, policy: rejecting(fitted.policy) } : fitted;
  const isFound = typeof input === 'object' && input !== null && 'parts' in input;
  const found = isFound ? input : await partsOf(input, host, resources, signal);
  await host.refuseOverlap(isFound ? undefined : input, found.parts, out, rejects);
  if (observer?.path !== undefined)
    await host.refuseOverlap(isFound ? undefined : input, found.parts, out, observer.path);

  const pool = host.createPool(options.threads);
  resources.defer(() => pool.close());
  const { totalBytes } = found;
  pool.expect(totalBytes ?? 0);
  const job = planJob(
    await inspectInput(found, { host, spec, options, needsEveryColumn: rejectsTo?.needsEveryColumn }),
  );
  observer?.planned(job);
  const output = destination.settle(job);
  const sink = await output.open?.({ host, pool, resources, namesZone: !isAllUtc(spec.policy) });
  const inFolder = sink?.folder && nameWithin(host, out, rejects);
  const rejectSink = await rejectsTo?.open(job, resources, inFolder ? await sink?.folder?.create(inFolder) : undefined);

  const builder = reportBuilderFor(job);
  for (const note of output.notes) builder.note(note);
  let bytes = 0;
  const onBytes = (count: number): void => {
    bytes += count;
    pool.expect(bytes);
  };
  const form = onReject || observer ? withValues(rejectSink?.form) : rejectSink?.form;
  const run = { job, builder, pool, onBytes, wantsOutput: sink !== undefined, rejects: form };
  for await (const piece of runJob(run)) {
    signal?.throwIfAborted();
    for (const chunk of piece.rejects) {
      await unlessAborted(rejectSink?.write(chunk, piece), signal);
      for (const reject of rejectsIn(chunk, piece.locationOf)) {
        observer?.rejected(reject);
        if (onReject) await unlessAborted(Promise.resolve(onReject(reject)), signal);
      }
    }
    observer?.counted(piece.tally);
    if (piece.output) await unlessAborted(sink?.write(piece.output), signal);
    onProgress?.({ rows: builder.rowsRead, bytes: Math.min(bytes, totalBytes ?? bytes), totalBytes });
  }
  const report = builder.close();
  // Both outputs are whole before either takes its name.
  for (const pending of [rejectSink, sink]) await unlessAborted(pending?.close(), signal);
  signal?.throwIfAborted();
  // The output goes first, so that a run which fails here leaves earlier rejects alone. Those within it go with it.
  // With `txn` they go first too: a load that is killed between the two would not be made again, and they would be lost.
  const order = inFolder || options.txn !== undefined ? [rejectSink, sink] : [sink, rejectSink];
  for (const pending of order) await pending?.commit();
  return output.finish?.(report) ?? report;
}

export async function reconcileInput(
  input: Input,
  target: SchemaLike,
  options: RunOptions & PlanOptions,
  host: Host,
  observer?: RunObserver,
): Promise<Report> {
  checkOptions(options, { ...RUN_KEYS, ...PLAN_KEYS });
  return withResources((resources) => runFile(input, runSpecOf(target, options), options, host, resources, observer));
}

export async function executeInput(
  plan: Plan,
  input: Input,
  options: RunOptions,
  host: Host,
  observer?: RunObserver,
): Promise<Report> {
  checkOptions(options, RUN_KEYS);
  const spec = {
    source: programOf(plan).tree.source,
    target: parseSchema(plan.target),
    policy: compiledPlan(plan).policy,
  };
  return withResources((resources) => runFile(input, spec, options, host, resources, observer));
}
