import type { Batch } from '../columns/column.js';
import { SchemacastError } from '../errors/error.js';
import { checkOptions } from '../errors/options.js';
import { quote } from '../errors/quote.js';
import { batchesOf, DataFrame, frameOf, settingsOf } from '../frame/data-frame.js';
import { isIterable } from '../reconcile/data.js';
import type { Outcome } from '../reconcile/outcome.js';
import { Resources, withResources } from '../storage/resources.js';
import { sameType } from '../types/children.js';
import type { StructType } from '../types/model.js';
import type { SchemaLike } from '../types/parse.js';
import { toDDL } from '../types/print.js';
import { runFile } from './apply.js';
import type { Frames } from './calls.js';
import type { Host } from './host.js';
import { type Parts, partsOf } from './input/parts.js';
import { tablePart } from './input/table-part.js';
import { inspectInput } from './inspect.js';
import { type Input, PLAN_KEYS, type PlanOptions, WRITE_KEYS, type WriteOptions } from './options.js';
import { planJob } from './plan.js';
import type { RejectChunk } from './rejects/forms.js';
import { reportBuilderFor, runJob } from './run.js';
import { runSpecOf } from './run-spec.js';
import { isDeltaOutput, plainSink } from './sinks/destination.js';
import { NO_WORKERS } from './workers/pool.js';

export async function* framesOf(
  parts: Parts,
  target: SchemaLike,
  options: PlanOptions,
  host: Host,
): AsyncGenerator<Outcome, void> {
  const job = planJob(await inspectInput(parts, { host, spec: runSpecOf(target, options), options }));
  const builder = reportBuilderFor(job);
  const frame = (batches: readonly Batch[]): DataFrame =>
    frameOf(job.output, batches, { timeZone: job.spec.policy.timeZone });
  for await (const { output, tally, rejects, locationOf } of runJob({
    job,
    builder,
    pool: NO_WORKERS,
    wantsOutput: true,
    rejects: { kind: 'values' },
  })) {
    options.signal?.throwIfAborted();
    if (!output || tally.written + tally.rejected === 0) continue;
    const placed = [...(rejects as Iterable<RejectChunk<'values'>>)].flatMap(({ rows, bodies }) =>
      rows.map((row, nth) => ({ ...locationOf(row), ...bodies[nth] })),
    );
    yield { frame: frame([output]), rejects: placed, report: builder.report() };
  }
  const report = builder.close();
  if (report.rows.read === 0) yield { frame: frame([]), rejects: [], report };
}

export async function* readInputFrames(
  input: Input,
  target: SchemaLike,
  options: PlanOptions,
  host: Host,
): AsyncGenerator<Outcome, void> {
  checkOptions(options, PLAN_KEYS);
  const resources = new Resources();
  try {
    yield* framesOf(await partsOf(input, host, resources, options.signal), target, options, host);
  } finally {
    await resources.release();
  }
}

/** The frames, once each is seen to be one, with the schema of the first. */
async function* checkedFrames(frames: Frames): AsyncGenerator<DataFrame, void> {
  const all =
    isIterable(frames) || Symbol.asyncIterator in Object(frames) ? (frames as AsyncIterable<unknown>) : [frames];
  let first: StructType | undefined;
  for await (const frame of all) {
    if (!(frame instanceof DataFrame))
      throw new SchemacastError(
        'INVALID_ARGUMENT',
        'writeFrames takes DataFrames. Make one with createDataFrame or reconcile.',
      );
    const schema: StructType = frame.schema;
    first ??= schema;
    if (!sameType(schema, first)) {
      const message = `A file has one schema, but a frame of ${quote(toDDL(schema))} follows ${quote(toDDL(first))}. Reconcile them to one first.`;
      throw new SchemacastError('SCHEMA_MISMATCH', message);
    }
    yield frame;
  }
}

export async function writeFramesTo(out: string, frames: Frames, options: WriteOptions, host: Host): Promise<void> {
  checkOptions(options, WRITE_KEYS);
  const openSink = (await isDeltaOutput(out, options, host)) ? undefined : await plainSink(out, options, host);
  await host.refuseOverlap(undefined, [], out);
  await withResources(async (resources) => {
    const all = checkedFrames(frames);
    resources.defer(() => all.return());
    const { value: first } = await all.next();
    if (!first)
      throw new SchemacastError(
        'INVALID_ARGUMENT',
        'There is no frame to take the schema from. Give at least one; it may be empty.',
      );
    const [{ schema }, { timeZone }] = [first, settingsOf(first)];
    const batches = (async function* (): AsyncGenerator<Batch> {
      yield* batchesOf(first);
      for await (const frame of all) yield* batchesOf(frame);
    })();
    if (!openSink) {
      // A table has types and constraints of its own. No report is given here, so no value may change on the way.
      const parts = [tablePart(() => ({ schema, metadata: new Map(), batches }))];
      const spec = runSpecOf(schema, { policy: { timeZone, onLoss: 'invalid' } });
      await runFile({ parts, notes: [] }, spec, { ...options, out, threads: 1 }, host, resources);
      return;
    }
    const sink = await openSink(schema, { host, pool: NO_WORKERS, resources, namesZone: timeZone !== 'UTC' });
    for await (const batch of batches) await sink.write(batch);
    await sink.close();
    await sink.commit();
  });
}
