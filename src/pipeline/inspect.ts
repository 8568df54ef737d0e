// The first stage: a look at each part before any row is converted, for its columns and for how its text spells
// numbers and dates. A part is opened once here, and once more to run.

import { padded } from '../columns/padding.js';
import { advise } from '../errors/advice.js';
import { type Problem, SchemacastError } from '../errors/error.js';
import { printable, quote } from '../errors/quote.js';
import { type ReadOptions, readOptionsIn } from '../formats/read-options.js';
import { FORMATS } from '../formats/registry.js';
import { buildTree } from '../reconcile/plan/planner.js';
import { nodesWithin } from '../reconcile/plan/steps.js';
import { withSettings } from '../reconcile/policy/columns.js';
import type { PartEvidence } from '../reconcile/spellings/sampling.js';
import { type Sampled, settleSpellings } from '../reconcile/spellings/settle.js';
import { type Resources, withResources } from '../storage/resources.js';
import type { StructType } from '../types/model.js';
import { isNested } from '../types/traits.js';
import { withPartitions } from './convert/part-spec.js';
import type { Host } from './host.js';
import type { Detected, OpenedBlocks } from './input/open.js';
import { detect, openPart } from './input/open.js';
import type { Part } from './input/part.js';
import type { Parts } from './input/parts.js';
import { eachPart } from './input/parts.js';
import { batchesIn, evidenceOf, noRows, type Sample, type SampledBatch, sampleOf } from './input/sample.js';
import { carriedSpellings, holdsRejects } from './rejects/read-back.js';
import type { RunSpec } from './run-spec.js';
import { readerHints } from './run-spec.js';

export interface InspectedPart extends Sampled {
  readonly part: Part;
  readonly detected: Detected;
  /** The options that would state how it was found to be written. */
  readonly read?: ReadOptions;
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

/** A part on its own, before the parts inform each other. */
interface Weighed extends Pick<InspectedPart, 'part' | 'detected' | 'read' | 'source'> {
  readonly evidence: PartEvidence;
  readonly notes?: readonly string[];
  /** By column: the spellings that came with a file of rejects, and the sources that were found by loose names. */
  readonly carried?: Sampled['adopted'];
  readonly sources?: ReadonlyMap<string, string>;
}

/** Whether a key that first occurs late in a JSON file could change the plan for the rows before it. */
function needsEveryKey(source: StructType, { target, policy }: RunSpec, part: Part): boolean {
  const problems: Problem[] = [];
  const nodes = nodesWithin(buildTree(source, target, policy, problems));
  // A plain null is right either way and only its count is at stake, which is not worth copying a stream to disk.
  const fills = nodes.some((node) => node.kind === 'fill' && (node.value !== null || part.size !== undefined));
  return problems.length > 0 || fills || nodes.some(({ kind, field }) => kind !== 'nest' && isNested(field.dataType));
}

async function everyKey(batches: AsyncIterable<SampledBatch>, start: StructType): Promise<StructType> {
  let schema = start;
  for await (const { batch } of batches) schema = padded(noRows(batch.type), schema).type;
  return schema;
}

/** A contract's `read` is about its feed. Rejects that come back are in our own form, and are read by `given` alone. */
async function detectRejects(
  part: Part,
  { host, spec }: InspectOptions,
  given: ReadOptions,
): Promise<Detected | undefined> {
  if (spec.policy.detect !== false && Object.keys(spec.policy.read ?? {}).every((key) => key in given))
    return undefined;
  try {
    const detected = { ...(await detect(part, host, given.inputFormat)), ownOptions: given };
    if (!FORMATS[detected.format].output?.rejectsAs) return undefined;
    const opening = { ...detected, host, options: given, isLast: false };
    return await withResources(async (resources) =>
      holdsRejects(await openPart(part, opening, resources)) ? detected : undefined,
    );
  } catch (error) {
    // What cannot be read without the contract is no file of rejects.
    if (error instanceof SchemacastError) return undefined;
    throw error;
  }
}

async function weighPart(
  part: Part,
  detected: Detected,
  inspecting: InspectOptions,
  resources: Resources,
): Promise<Weighed> {
  const { host, options, needsEveryColumn } = inspecting;
  const { holdsText, columnsVary } = FORMATS[detected.format];
  const opening = { ...detected, host, options, ...readerHints(inspecting.spec), isLast: false };
  const opened = await openPart(part, opening, resources);
  const { target, policy, source: fixed } = inspecting.spec;
  if (!holdsText) {
    const source = withPartitions(noRows(opened.table.schema), part.partitions).type;
    return { part, detected, source, evidence: { policy, clues: {}, columns: [], unused: [] } };
  }

  let carried: Sampled['adopted'] = new Map();
  if (!fixed && holdsRejects(opened)) {
    await part.file();
    const records = await openPart(part, { ...opening, ...opened.reader.rejects?.recordHints }, resources);
    carried = await carriedSpellings(records as OpenedBlocks, target, policy);
  }
  const spec = { ...inspecting.spec, policy: withSettings(target, policy, carried) };
  const batches = batchesIn(opened, part);
  resources.defer(() => void batches.return(undefined).catch(() => {}));
  const delimiter = opened.kind === 'blocks' ? opened.table.delimiter : undefined;
  const weigh = (sample: Sample): ReturnType<typeof evidenceOf> => evidenceOf(sample, spec, delimiter);
  const { sample, weighed } = await sampleOf(batches, opened.table.schema, weigh, target);
  const found = { ...weighed, part, detected, carried, read: opened.table.detected, notes: opened.table.notes };

  if (!columnsVary) return { ...found, source: sample.source };
  if (sample.batches.every(({ length }) => length === 0)) return found;
  if (fixed) return { ...found, source: padded(noRows(sample.source), fixed).type };
  const hasLooseNames = weighed.sources.size > 0;
  if (!needsEveryColumn && policy.extra !== 'keep' && !hasLooseNames && !needsEveryKey(sample.source, spec, part))
    return { ...found, source: sample.source };
  // A stream is read again to run, and all of it will not fit in memory.
  await part.file();
  const source = await everyKey(batches, sample.source);
  // A later record may have the very name that seemed to be missing.
  return { ...found, ...(hasLooseNames && weigh({ ...sample, source })), source };
}

function inspected(
  { evidence: _, carried = new Map(), sources = new Map(), notes = [], ...found }: Weighed,
  settled: Sampled,
): InspectedPart {
  const [adopted, guessed] = [new Map(settled.adopted), new Map(settled.guessed)];
  const said: string[] = [];
  for (const [path, from] of sources) {
    guessed.set(path, { from, ...guessed.get(path) });
    said.push(
      `Column ${path}: read from ${quote(from)}, whose name is much the same. If not, ${advise('match', 'name')}.`,
    );
  }
  for (const [path, settings] of carried) {
    adopted.set(path, { ...settings, ...adopted.get(path) });
    said.push(`Column ${path}: read as in the rejects' source, by ${JSON.stringify(settings)}.`);
  }
  return { ...found, ...settled, adopted, guessed, notes: [...notes, ...said.map(printable), ...settled.notes] };
}

export async function inspectInput({ parts, notes }: Parts, given: InspectOptions): Promise<Inspection> {
  // A stored plan keeps how its file was read, and the options of this run come first.
  const stated = readOptionsIn(given.options);
  const inspecting = { ...given, options: { ...given.options, ...given.spec.policy.read, ...stated } };
  const weighed = await eachPart(parts, async (part) => {
    const detected =
      (await detectRejects(part, given, stated)) ?? (await detect(part, given.host, inspecting.options.inputFormat));
    return withResources((resources) => weighPart(part, detected, inspecting, resources));
  });
  const settled = settleSpellings(
    weighed.map(({ evidence }) => evidence),
    given.spec.target,
  );
  return { ...inspecting, parts: weighed.map((part, nth) => inspected(part, settled[nth])), notes };
}
