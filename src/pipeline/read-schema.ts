import { columnOfCells } from '../columns/cells.js';
import { checkOptions, listOf, STRING_VALUE } from '../errors/options.js';
import type { Inference } from '../formats/inference/evidence.js';
import { mergeInferred } from '../formats/inference/merge.js';
import { READ_KEYS, type ReadOptions } from '../formats/read-options.js';
import type { TextBlock, TextTable } from '../formats/table.js';
import { commonType } from '../schemas/merge.js';
import { withResources } from '../storage/resources.js';
import type { StructType } from '../types/model.js';
import { fieldOf, STRING, structOf } from '../types/nodes.js';
import type { Host } from './host.js';
import { detect, openPart } from './input/open.js';
import type { Part } from './input/part.js';
import { eachPart, type Parts, partsOf } from './input/parts.js';
import { type Input, SIGNAL } from './options.js';

export interface InferOptions extends ReadOptions {
  /** Texts that stand for null, and so say nothing of a column's type. */
  readonly nullValues?: readonly string[];
  readonly signal?: AbortSignal;
}

export interface SchemaFound {
  readonly schema: StructType;
  /** What was detected, and what the inferred types would lose, each a sentence. */
  readonly notes: readonly string[];
}

interface Inferred extends SchemaFound {
  /** For each part, the options that would state how it was found to be written. */
  readonly detected: readonly ReadOptions[];
}

function firstBlocks<Layout>(table: TextTable<Layout>, most: number): TextTable<Layout> {
  async function* blocks(): AsyncGenerator<TextBlock> {
    let count = 0;
    for await (const block of table.blocks) {
      yield block;
      if (++count === most) return;
    }
  }
  return { ...table, blocks: blocks() };
}

async function inferPart(
  part: Part,
  options: InferOptions,
  host: Host,
  mostBlocks: number,
): Promise<Inferred & { readonly isTyped: boolean }> {
  const opening = {
    ...(await detect(part, host, options.inputFormat)),
    host,
    options,
    isLast: mostBlocks === Infinity,
  };
  return withResources(async (resources) => {
    const opened = await openPart(part, opening, resources);
    const detected = [opened.table.detected ?? {}];
    if (opened.kind === 'batches')
      return { schema: opened.table.schema, notes: opened.table.notes ?? [], detected, isTyped: true };
    const { nullValues } = options;
    const { schema, warnings } = await opened.reader.infer(firstBlocks(opened.table, mostBlocks), { nullValues });
    return { schema, notes: [...opened.table.notes, ...warnings], detected, isTyped: false };
  });
}

/** Partition values are text, so their types are inferred as those of a CSV file with a row for each part. */
async function inferPartitions(parts: readonly Part[], names: readonly string[]): Promise<Inference> {
  const schema = structOf(names.map((name) => fieldOf(name, STRING)));
  const rows = parts.map(({ partitions }) => names.map((name) => new Map(partitions).get(name) ?? null));
  const [{ csvWriter }, { openCsv }, { inferCsvSchema }] = await Promise.all([
    import('../formats/csv/writer.js'),
    import('../formats/csv/open.js'),
    import('../formats/csv/infer.js'),
  ]);
  const writer = csvWriter(schema, {});
  async function* text(): AsyncGenerator<Uint8Array> {
    yield writer.begin();
    yield writer.encode(columnOfCells(schema, rows));
  }
  return inferCsvSchema(await openCsv(text(), { detect: false, repeatedHeaders: 'keep', quote: '"' }), {});
}

/** With `mostBlocks`, text is judged by its start alone, and a stream can be read again afterwards. */
export async function schemaOfParts(
  { parts, notes }: Parts,
  options: InferOptions,
  host: Host,
  mostBlocks = Infinity,
): Promise<Inferred> {
  const detected: ReadOptions[] = [];
  const said = new Set(notes);
  let merged: StructType | undefined;
  for (const found of await eachPart(parts, (part) => inferPart(part, options, host, mostBlocks))) {
    for (const note of found.notes) said.add(note);
    detected.push(...found.detected);
    merged = !merged
      ? found.schema
      : found.isTyped
        ? (commonType(merged, found.schema, 'name') as StructType)
        : mergeInferred(merged, found.schema);
  }
  const fields = merged?.fields ?? [];
  const own = new Set(fields.map(({ name }) => name.toLowerCase()));
  const names = [...new Set(parts.flatMap(({ partitions }) => partitions.map(([name]) => name)))].filter(
    (name) => !own.has(name.toLowerCase()),
  );
  if (names.length === 0) return { schema: structOf(fields), notes: [...said], detected };
  const { schema, warnings } = await inferPartitions(parts, names);
  return { schema: structOf([...fields, ...schema.fields]), notes: [...said, ...warnings], detected };
}

export async function readInputSchema(input: Input, options: InferOptions, host: Host): Promise<SchemaFound> {
  checkOptions(options, { ...READ_KEYS, nullValues: listOf(STRING_VALUE), signal: SIGNAL });
  const { schema, notes } = await withResources(async (resources) =>
    schemaOfParts(await partsOf(input, host, resources, options.signal), options, host),
  );
  return { schema, notes };
}
