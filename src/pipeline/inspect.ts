// The first stage: a look at each part before any row is converted, for its columns and for how its text spells
// numbers and dates. A part is opened once here, and once more to run.

import type { Batch } from '../columns/column.js';
import { blankColumn } from '../columns/column.js';
import { concatColumns } from '../columns/gather.js';
import { padded } from '../columns/padding.js';
import type { Problem } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { type ReadOptions, readOptionsIn } from '../formats/read-options.js';
import { FORMATS } from '../formats/registry.js';
import { parseInOrder } from '../formats/text/records.js';
import { buildTree } from '../reconcile/plan/planner.js';
import { nodesWithin } from '../reconcile/plan/steps.js';
import { withSettings } from '../reconcile/policy/columns.js';
import type { Sampled } from '../reconcile/spellings/sampling.js';
import { adoptSpellings } from '../reconcile/spellings/sampling.js';
import { type Resources, withResources } from '../storage/resources.js';
import { sameType } from '../types/children.js';
import type { StructType } from '../types/model.js';
import { isNested } from '../types/traits.js';
import { withPartitions } from './convert/part-spec.js';
import type { Host } from './host.js';
import type { Detected, Opened, OpenedBlocks } from './input/open.js';
import { detect, openPart } from './input/open.js';
import type { Part } from './input/part.js';
import type { Parts } from './input/parts.js';
import { eachPart } from './input/parts.js';
import { carriedSpellings, holdsRejects, rowParser } from './rejects/read-back.js';
import type { RunSpec } from './run-spec.js';
import { readerHints } from './run-spec.js';

/** How far to read on while a column's spelling is still ambiguous, as with dates whose days are all below 13. */
const MOST_SAMPLED_BLOCKS = 16;

export interface InspectedPart extends Sampled {
  readonly part: Part;
  readonly detected: Detected;
  /** Undefined for JSON with no records, which says nothing of columns. */
  readonly source?: StructType;
}

export interface InspectOptions {
  readonly host: Host;
  readonly spec: RunSpec;
  readonly options: ReadOptions;
  /** Whether each part's source must have every column that occurs in it, though that means reading all of a JSON file. */
  readonly needsEveryColumn?: boolean;
}

export interface Inspection extends InspectOptions {
  readonly parts: readonly InspectedPart[];
  readonly notes: readonly string[];
}

const noRows = (schema: StructType): Batch => blankColumn(schema, 0, null);

const unsampled = ({ policy }: RunSpec): Sampled => ({ policy, adopted: new Map(), notes: [], hints: new Map() });

/** Whether a key that first occurs late in a JSON file could change the plan for the rows before it. */
function needsEveryKey(source: StructType, { target, policy }: RunSpec, part: Part): boolean {
  const problems: Problem[] = [];
  const nodes = nodesWithin(buildTree(source, target, policy, problems));
  // A plain null is right either way and only its count is at stake, which is not worth copying a stream to disk.
  const fills = nodes.some((node) => node.kind === 'fill' && (node.value !== null || part.size !== undefined));
  return problems.length > 0 || fills || nodes.some(({ kind, field }) => kind !== 'nest' && isNested(field.dataType));
}

async function* batchesIn(opened: Opened, { partitions }: Part): AsyncGenerator<Batch> {
  if (opened.kind === 'batches')
    for await (const batch of opened.table.batches) yield withPartitions(batch, partitions);
  else
    for await (const { batch } of parseInOrder(opened.table, rowParser(opened.reader, opened.table.layout)))
      yield withPartitions(batch, partitions);
}

/** Reads until the spellings are settled, and leaves the other batches for the caller. */
async function sample(batches: AsyncIterator<Batch>, spec: RunSpec): Promise<Sampled & { readonly seen?: Batch }> {
  let sampled = unsampled(spec);
  let seen: Batch | undefined;
  for (let blocks = 0; blocks < MOST_SAMPLED_BLOCKS; blocks++) {
    const { done, value: batch } = await batches.next();
    if (done) break;
    const next: Batch = seen ? padded(batch, seen.type) : batch;
    const earlier = seen && padded(seen, next.type);
    seen = earlier && sameType(earlier.type, next.type) ? concatColumns(next.type, [earlier, next]) : next;
    if (!spec.source && spec.policy.detect !== false) sampled = adoptSpellings(seen, spec.target, spec.policy);
    if (seen.length > 0 && sampled.hints.size === 0) break;
  }
  return { ...sampled, seen };
}

/** As `sample`, with the spellings that a file of rejects carries put first. */
async function sampleAfter(
  carried: Sampled['adopted'],
  batches: AsyncIterator<Batch>,
  spec: RunSpec,
): ReturnType<typeof sample> {
  const sampled = await sample(batches, { ...spec, policy: withSettings(spec.target, spec.policy, carried) });
  const notes = Array.from(carried, ([path, settings]) =>
    printable(`Column ${path}: read as in the rejects' source, by ${JSON.stringify(settings)}.`),
  );
  return { ...sampled, adopted: new Map([...carried, ...sampled.adopted]), notes: [...notes, ...sampled.notes] };
}

async function everyKey(batches: AsyncIterable<Batch>, start: StructType): Promise<StructType> {
  let schema = start;
  for await (const batch of batches) schema = padded(noRows(batch.type), schema).type;
  return schema;
}

async function inspectPart(
  part: Part,
  { host, spec, options, needsEveryColumn }: InspectOptions,
  resources: Resources,
): Promise<InspectedPart> {
  const detected = await detect(part, host, options.inputFormat);
  const { holdsText, columnsVary } = FORMATS[detected.format];
  const opening = { ...detected, host, options, ...readerHints(spec), isLast: false };
  const opened = await openPart(part, opening, resources);
  if (!holdsText)
    return {
      part,
      detected,
      source: withPartitions(noRows(opened.table.schema), part.partitions).type,
      ...unsampled(spec),
    };

  let carried: Sampled['adopted'] = new Map();
  if (!spec.source && holdsRejects(opened)) {
    await part.file();
    const records = await openPart(part, { ...opening, ...opened.reader.rejects?.recordHints }, resources);
    carried = await carriedSpellings(records as OpenedBlocks, spec.target, spec.policy);
  }
  const batches = batchesIn(opened, part);
  resources.defer(() => void batches.return(undefined).catch(() => {}));
  const { seen = noRows(opened.table.schema), ...sampled } = await sampleAfter(carried, batches, spec);
  const found = { ...sampled, part, detected, notes: [...(opened.table.notes ?? []), ...sampled.notes] };

  if (!columnsVary) return { ...found, source: seen.type };
  if (seen.length === 0) return found;
  if (spec.source) return { ...found, source: padded(noRows(seen.type), spec.source).type };
  if (!needsEveryColumn && spec.policy.extra !== 'keep' && !needsEveryKey(seen.type, spec, part))
    return { ...found, source: seen.type };
  // A stream is read again to run, and all of it will not fit in memory.
  await part.file();
  return { ...found, source: await everyKey(batches, seen.type) };
}

export async function inspectInput({ parts, notes }: Parts, given: InspectOptions): Promise<Inspection> {
  // A stored plan keeps how its file was read, and the options of this run come first.
  const read = { ...given.spec.policy.read, ...readOptionsIn(given.options) };
  const options = { ...given, options: { ...given.options, ...read } };
  const inspected = await eachPart(parts, (part) =>
    withResources((resources) => inspectPart(part, options, resources)),
  );
  return { ...options, parts: inspected, notes };
}
