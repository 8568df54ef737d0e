import type { Batch } from '../columns/column.js';
import { SchemacastError } from '../errors/error.js';
import { quote } from '../errors/quote.js';
import { batchesOf, DataFrame, frameOf } from '../frame/data-frame.js';
import { isIterable } from '../reconcile/data.js';
import type { Outcome } from '../reconcile/outcome.js';
import type { SchemaOf } from '../reconcile/plan.js';
import { sameType } from '../types/children.js';
import type { StructType } from '../types/model.js';
import type { SchemaLike } from '../types/parse.js';
import { toDDL } from '../types/print.js';
import { type Parts, partsOf } from './input/parts.js';
import { checkOptions, type Input, PLAN_KEYS, type PlanOptions, WRITE_KEYS, type WriteOptions } from './options.js';
import { sinkFor } from './output/sink.js';
import type { Sink } from './output/table-sink.js';
import { aimOf, planJob } from './pipeline/job.js';
import { Pool } from './pipeline/pool.js';
import type { Handful } from './pipeline/reject-forms.js';
import { ledgerOf, runJob } from './pipeline/run.js';
import { Resources, withResources } from './resources.js';

export async function* framesOf(parts: Parts, target: SchemaLike, options: PlanOptions): AsyncGenerator<Outcome, void> {
  const job = await planJob(parts, aimOf(target, options), options);
  const ledger = ledgerOf(job);
  const frame = (batches: readonly Batch[]): DataFrame =>
    frameOf(job.output, batches, { timeZone: job.aim.policy.timeZone });
  for await (const { output, tally, rejects, placeOf } of runJob({
    job,
    ledger,
    pool: new Pool(1),
    wantsOutput: true,
    rejects: { kind: 'values' },
  })) {
    if (!output || tally.written + tally.rejected === 0) continue;
    const placed = [...(rejects as Iterable<Handful<'values'>>)].flatMap(({ rows, bodies }) =>
      rows.map((row, nth) => ({ ...placeOf(row), ...bodies[nth] })),
    );
    yield { frame: frame([output]), rejects: placed, report: ledger.report() };
  }
  const report = ledger.close();
  if (report.rows.read === 0) yield { frame: frame([]), rejects: [], report };
}

/**
 * Reads an input batch by batch, made to conform as `reconcileStream` does. An input without rows gives one empty frame.
 *
 * @example
 * for await (const { frame, rejects } of readFrames('orders.csv', Order)) await save(frame.collect());
 */
export async function* readFrames<Target extends SchemaLike>(
  input: Input,
  target: Target,
  options: PlanOptions = {},
): AsyncGenerator<Outcome<SchemaOf<Target>>, void> {
  checkOptions(options, PLAN_KEYS);
  const resources = new Resources();
  try {
    yield* framesOf(await partsOf(input, resources), target, options) as AsyncGenerator<
      Outcome<SchemaOf<Target>>,
      void
    >;
  } finally {
    await resources.release();
  }
}

/**
 * Writes frames of one schema to a file, which appears only on success.
 *
 * @example
 * await writeFrames('orders.parquet', reconcile(rows, Order).frame);
 */
export async function writeFrames(
  out: string,
  frames: DataFrame | Iterable<DataFrame> | AsyncIterable<DataFrame>,
  options: WriteOptions = {},
): Promise<void> {
  checkOptions(options, WRITE_KEYS);
  const openSink = sinkFor(out, options);
  const all =
    isIterable(frames) || Symbol.asyncIterator in Object(frames) ? (frames as AsyncIterable<unknown>) : [frames];
  await withResources(async (resources) => {
    let first: { readonly schema: StructType; readonly sink: Sink } | undefined;
    for await (const frame of all) {
      if (!(frame instanceof DataFrame))
        throw new SchemacastError(
          'INVALID_ARGUMENT',
          'writeFrames takes DataFrames. Make one with createDataFrame or reconcile.',
        );
      const { schema } = frame;
      first ??= { schema, sink: await openSink(schema, new Pool(1), resources) };
      if (!sameType(schema, first.schema)) {
        const message = `A file has one schema, but a frame of ${quote(toDDL(schema))} follows ${quote(toDDL(first.schema))}. Reconcile them to one first.`;
        throw new SchemacastError('SCHEMA_MISMATCH', message);
      }
      for (const batch of batchesOf(frame)) await first.sink.write(batch);
    }
    if (!first)
      throw new SchemacastError(
        'INVALID_ARGUMENT',
        'There is no frame to take the schema from. Give at least one; it may be empty.',
      );
    await first.sink.close();
    await first.sink.publish();
  });
}
