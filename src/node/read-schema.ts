import { Readable } from 'node:stream';
import * as z from 'zod/mini';
import { columnOfCells } from '../columns/cells.js';
import { inferCsvSchema } from '../formats/csv/infer.js';
import { openCsv } from '../formats/csv/open.js';
import { csvWriter } from '../formats/csv/writer.js';
import type { Inference } from '../formats/inference/evidence.js';
import { mergeInferred } from '../formats/inference/merge.js';
import { inferJsonSchema } from '../formats/json/infer.js';
import type { TextBlock, TextTable } from '../formats/table.js';
import { unite } from '../reconcile/keeping.js';
import type { StructType } from '../types/model.js';
import { fieldOf, STRING, structOf } from '../types/nodes.js';
import { detect } from './input/detect.js';
import { eachPart } from './input/each-part.js';
import { openPart } from './input/open.js';
import type { Part } from './input/part.js';
import { type Parts, partsOf } from './input/parts.js';
import { checkOptions, type Input, READ_KEYS, type ReadOptions } from './options.js';
import { withResources } from './resources.js';

export interface InferOptions extends ReadOptions {
  /** Texts that stand for null, and so say nothing of a column's type. */
  readonly nullValues?: readonly string[];
}

export interface SchemaFound {
  readonly schema: StructType;
  /** What was detected, and what the inferred types would lose, each a sentence. */
  readonly notes: readonly string[];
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
  mostBlocks: number,
): Promise<SchemaFound & { readonly isTyped: boolean }> {
  const opening = { ...(await detect(part, options.inputFormat)), options, isLast: mostBlocks === Infinity };
  return withResources(async (resources) => {
    const opened = await openPart(part, opening, resources);
    if (opened.kind === 'typed') return { schema: opened.table.schema, notes: [], isTyped: true };
    const { nullValues } = options;
    const { schema, warnings } = await (opened.kind === 'csv'
      ? inferCsvSchema(firstBlocks(opened.table, mostBlocks), { nullValues })
      : inferJsonSchema(firstBlocks(opened.table, mostBlocks), { nullValues }));
    return { schema, notes: [...opened.table.findings, ...warnings], isTyped: false };
  });
}

/** Partition values are text, so their types are inferred as those of a CSV file with a row for each part. */
async function inferPartitions(parts: readonly Part[], names: readonly string[]): Promise<Inference> {
  const schema = structOf(names.map((name) => fieldOf(name, STRING)));
  const rows = parts.map(({ partitions }) => names.map((name) => new Map(partitions).get(name) ?? null));
  const writer = csvWriter(schema, {});
  const text = Readable.from([writer.begin(), writer.encode(columnOfCells(schema, rows))]);
  return inferCsvSchema(await openCsv(text, { delimiter: ',', skipLines: 0, encoding: 'utf-8' }), {});
}

/** With `mostBlocks`, text is judged by its start alone, and a stream can be read again afterwards. */
export async function schemaOfParts(
  { parts, notes }: Parts,
  options: InferOptions,
  mostBlocks = Infinity,
): Promise<SchemaFound> {
  const said = new Set(notes);
  let merged: StructType | undefined;
  for (const found of await eachPart(parts, (part) => inferPart(part, options, mostBlocks))) {
    for (const note of found.notes) said.add(note);
    merged = !merged
      ? found.schema
      : found.isTyped
        ? (unite(merged, found.schema, 'name') as StructType)
        : mergeInferred(merged, found.schema);
  }
  const fields = merged?.fields ?? [];
  const own = new Set(fields.map(({ name }) => name.toLowerCase()));
  const names = [...new Set(parts.flatMap(({ partitions }) => partitions.map(([name]) => name)))].filter(
    (name) => !own.has(name.toLowerCase()),
  );
  if (names.length === 0) return { schema: structOf(fields), notes: [...said] };
  const { schema, warnings } = await inferPartitions(parts, names);
  return { schema: structOf([...fields, ...schema.fields]), notes: [...said, ...warnings] };
}

/**
 * The schema of an input: as Parquet and Arrow state it, or inferred from all the rows of CSV and JSON.
 *
 * @example
 * const { schema, notes } = await readSchema('orders.csv');
 */
export async function readSchema(input: Input, options: InferOptions = {}): Promise<SchemaFound> {
  checkOptions(options, { ...READ_KEYS, nullValues: z.optional(z.array(z.string())) });
  return withResources(async (resources) => schemaOfParts(await partsOf(input, resources), options));
}
