// A first look at a part, before any row is converted: its columns, and how its text spells numbers and dates.

import { type Batch, blankColumn } from '../../columns/column.js';
import { concatColumns } from '../../columns/gather.js';
import type { Problem } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { parseInOrder } from '../../formats/text/records.js';
import { expectedSource } from '../../reconcile/expected.js';
import { padded } from '../../reconcile/padding.js';
import { buildTree } from '../../reconcile/planner.js';
import type { SettledPolicy } from '../../reconcile/policy.js';
import { adoptSpellings, type Sampled, withSettings } from '../../reconcile/sampling.js';
import { nodesWithin } from '../../reconcile/steps.js';
import { isNested, sameType } from '../../types/children.js';
import type { StructType } from '../../types/model.js';
import { type Detected, detect } from '../input/detect.js';
import { type OpenedText, type Opening, openPart } from '../input/open.js';
import type { Part } from '../input/part.js';
import type { ReadOptions } from '../options.js';
import { withResources } from '../resources.js';
import { carriedSpellings, mayCarrySpellings, REJECT_RECORD } from './carried-spellings.js';
import { formatOf } from './pieces.js';
import { parserOf, withPartitions } from './setup.js';

/** How far to read on while a column's spelling is still open, as with dates whose days are all below 13. */
const MOST_SAMPLED_BLOCKS = 16;

/** What a run is asked to do. */
export interface Aim {
  readonly target: StructType;
  readonly policy: SettledPolicy;
  /** The source of a stored plan. No other is accepted, and no spelling is looked for. */
  readonly source?: StructType;
}

export interface Survey extends Sampled {
  readonly part: Part;
  readonly detected: Detected;
  /** Undefined for JSON with no records, which says nothing of columns. */
  readonly source?: StructType;
}

/** Opens a part once more, to read all of it. */
type Reopen = (hopes?: Pick<Opening, 'expected' | 'match'>) => Promise<OpenedText>;

/** What a reader is told to look for. */
export function hopesOf({ target, policy }: Aim): Pick<Opening, 'expected' | 'match'> {
  return { expected: expectedSource(target, policy), match: policy.match };
}

const noRows = (schema: StructType): Batch => blankColumn(schema, 0, null);

const unsampled = ({ policy }: Aim): Sampled => ({ policy, adopted: new Map(), findings: [], hints: new Map() });

/** Whether a key that first occurs late in a JSON file could change the plan for the rows before it. */
function needsEveryKey(source: StructType, { target, policy }: Aim, part: Part): boolean {
  const problems: Problem[] = [];
  const nodes = nodesWithin(buildTree(source, target, policy, problems));
  // A plain null is right either way and only its count is at stake, which is not worth copying a stream to disk.
  const fills = nodes.some((node) => node.kind === 'fill' && (node.value !== null || part.size !== undefined));
  return problems.length > 0 || fills || nodes.some(({ kind, field }) => kind !== 'nest' && isNested(field.dataType));
}

async function* batchesOf(opened: OpenedText, part: Part): AsyncGenerator<Batch> {
  for await (const { batch } of parseInOrder(opened.table, await parserOf(formatOf(opened))))
    yield withPartitions(batch, part.partitions);
}

async function sample(batches: AsyncIterable<Batch>, aim: Aim): Promise<Sampled & { readonly seen?: Batch }> {
  let sampled = unsampled(aim);
  let seen: Batch | undefined;
  let blocks = 0;
  for await (const batch of batches) {
    const next: Batch = seen ? padded(batch, seen.type) : batch;
    const earlier = seen && padded(seen, next.type);
    seen = earlier && sameType(earlier.type, next.type) ? concatColumns(next.type, [earlier, next]) : next;
    if (!aim.source) sampled = adoptSpellings(seen, aim.target, aim.policy);
    if (++blocks === MOST_SAMPLED_BLOCKS || (seen.length > 0 && sampled.hints.size === 0)) break;
  }
  return { ...sampled, seen };
}

/** As `sample`, for rejects that come back: the spellings that they carry come first. */
async function sampleRejects(part: Part, aim: Aim, reopen: Reopen): ReturnType<typeof sample> {
  const records = await reopen({ expected: REJECT_RECORD, match: 'exact' });
  const carried = await carriedSpellings(records, aim.target, aim.policy);
  const policy = withSettings(aim.target, aim.policy, carried);
  const sampled = await sample(batchesOf(await reopen(), part), { ...aim, policy });
  const said = Array.from(carried, ([path, settings]) =>
    printable(`Column ${path}: read as in the rejects' source, by ${JSON.stringify(settings)}.`),
  );
  return { ...sampled, adopted: new Map([...carried, ...sampled.adopted]), findings: [...said, ...sampled.findings] };
}

async function everyKey(batches: AsyncIterable<Batch>, start: StructType): Promise<StructType> {
  let schema = start;
  for await (const batch of batches) schema = padded(noRows(batch.type), schema).type;
  return schema;
}

/** With `whole`, the source has every key of a JSON file, at the cost of reading it twice. */
export async function survey(part: Part, aim: Aim, options: ReadOptions, whole: boolean): Promise<Survey> {
  const detected = await detect(part, options.inputFormat);
  const opening = { ...detected, options, ...hopesOf(aim), isLast: false };
  return withResources(async (resources) => {
    const opened = await openPart(part, opening, resources);
    if (opened.kind === 'typed') {
      const source = withPartitions(noRows(opened.table.schema), part.partitions).type;
      return { part, detected, source, ...unsampled(aim) };
    }
    const reopen: Reopen = async (hopes) => {
      await part.file();
      return (await openPart(part, { ...opening, ...(opened.kind === 'json' && hopes) }, resources)) as OpenedText;
    };
    const { seen = noRows(opened.table.schema), ...sampled } = await (!aim.source && mayCarrySpellings(opened)
      ? sampleRejects(part, aim, reopen)
      : sample(batchesOf(opened, part), aim));
    const found = { ...sampled, part, detected, findings: [...opened.table.findings, ...sampled.findings] };
    if (opened.kind === 'csv') return { ...found, source: seen.type };
    if (seen.length === 0) return found;
    if (aim.source) return { ...found, source: padded(noRows(seen.type), aim.source).type };
    if (!whole && !needsEveryKey(seen.type, aim, part)) return { ...found, source: seen.type };
    return { ...found, source: await everyKey(batchesOf(await reopen(), part), seen.type) };
  });
}
