// Reads the start of a part for the evidence of its spellings, and for columns that it names loosely.

import { type Batch, blankColumn } from '../../columns/column.js';
import { padded } from '../../columns/padding.js';
import { BLOCK_BYTES } from '../../formats/text/blocks.js';
import { parseInOrder } from '../../formats/text/records.js';
import { withSettings } from '../../reconcile/policy/columns.js';
import { looseSources } from '../../reconcile/spellings/names.js';
import { type PartEvidence, weighSample } from '../../reconcile/spellings/sampling.js';
import { settleSpellings } from '../../reconcile/spellings/settle.js';
import type { StructType } from '../../types/model.js';
import { withPartitions } from '../convert/part-spec.js';
import { rowParser } from '../rejects/read-back.js';
import type { RunSpec } from '../run-spec.js';
import type { Opened } from './open.js';
import type { Part } from './part.js';

/** How far to read on while a column's spelling is still open, as with dates whose days are all below 13. */
const MOST_SAMPLED_BLOCKS = 16;
/** A reader of whole batches does not say which is the last, but no other is as small as this. */
const FEWEST_ROWS_BEFORE_LAST = 1000;

export interface SampledBatch {
  readonly batch: Batch;
  readonly isLast: boolean;
}

export interface Sample {
  /** The columns that occur in it. */
  readonly source: StructType;
  readonly batches: readonly Batch[];
  readonly hasMore: boolean;
}

export const noRows = (schema: StructType): Batch => blankColumn(schema, 0, null);

export async function* batchesIn(opened: Opened, { partitions, isSample }: Part): AsyncGenerator<SampledBatch> {
  if (opened.kind === 'batches') {
    for await (const batch of opened.table.batches)
      yield { batch: withPartitions(batch, partitions), isLast: batch.length < FEWEST_ROWS_BEFORE_LAST };
    return;
  }
  const parse = rowParser(opened.reader, opened.table.layout);
  let isLast = false;
  const blocks = parseInOrder(opened.table, (block) => {
    const parsed = parse(block);
    // A sample is cut at about a block's length, so a much shorter one is the whole file.
    const mayGoOn = isSample === true && block.bytes.length > BLOCK_BYTES / 2;
    isLast = block.isLast && parsed.consumed === block.bytes.length && !mayGoOn;
    return parsed;
  });
  for await (const { batch } of blocks) yield { batch: withPartitions(batch, partitions), isLast };
}

export const mayDetect = ({ source, policy }: RunSpec): boolean => !source && policy.detect !== false;

/** The sources that loose names give, and the evidence of spellings under them. */
export function evidenceOf(
  { source, batches, hasMore }: Sample,
  spec: RunSpec,
  delimiter: string | undefined,
): { readonly sources: ReadonlyMap<string, string>; readonly evidence: PartEvidence } {
  const { target } = spec;
  const isOn = mayDetect(spec) && batches.length > 0;
  const sources = isOn && spec.matchesLoosely ? looseSources(source, target, spec.policy) : new Map<string, string>();
  const policy = withSettings(target, spec.policy, new Map(Array.from(sources, ([path, from]) => [path, { from }])));
  return { sources, evidence: weighSample(isOn ? batches : [], target, policy, { delimiter, hasMore }) };
}

/** Reads until the part alone settles its spellings, and leaves the other batches for the caller. */
export async function sampleOf(
  input: AsyncIterator<SampledBatch>,
  empty: StructType,
  weigh: (sample: Sample) => ReturnType<typeof evidenceOf>,
  target: StructType,
): Promise<{ readonly sample: Sample; readonly weighed: ReturnType<typeof evidenceOf> }> {
  let sample: Sample = { source: empty, batches: [], hasMore: true };
  // The whole sample is weighed anew, and so only each time that it has doubled.
  for (let size = 1; ; size *= 2) {
    while (sample.hasMore && sample.batches.length < size) {
      const { done, value } = await input.next();
      if (done) break;
      const { source, batches } = sample;
      sample = {
        source: batches.length > 0 ? padded(noRows(value.batch.type), source).type : value.batch.type,
        batches: [...batches, value.batch],
        hasMore: !value.isLast,
      };
    }
    const weighed = weigh(sample);
    const isEmpty = sample.batches.every(({ length }) => length === 0);
    const isFull = !sample.hasMore || sample.batches.length < size || size >= MOST_SAMPLED_BLOCKS;
    if (isFull || (!isEmpty && !settleSpellings([weighed.evidence], target)[0].isOpen)) return { sample, weighed };
  }
}
