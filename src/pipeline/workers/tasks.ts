// The work that a worker can do, and the messages that carry it. Arguments and results are plain data.

import type { Batch, Column } from '../../columns/column.js';
import type { ErrorCode } from '../../errors/codes.js';
import type { ErrorDetails } from '../../errors/error.js';
import type { BlockReader } from '../../formats/reader.js';
import type { FormatName } from '../../formats/registry.js';
import { FORMATS } from '../../formats/registry.js';
import type { Encoded, TableWriter, TextBlock } from '../../formats/table.js';
import { type ConvertedBlock, PartConverter } from '../convert/convert.js';
import type { PartSpec } from '../convert/part-spec.js';
import { type RejectChunk, valuesIn } from '../rejects/forms.js';
import { rowParser } from '../rejects/read-back.js';
import { openWriter, type WriterSpec } from '../sinks/writers.js';
import { sizeOf, trimmed, viewsOf } from './sizes.js';

/** A block whose rejects take more is left to the caller, which writes them as they are made. */
const MOST_REJECT_BYTES = 6 * 2 ** 20;
const USUAL_REJECT_BYTES = 1024;

interface BlockTask {
  readonly block: TextBlock;
  readonly format: FormatName;
  readonly layout: unknown;
  readonly spec: PartSpec;
}

/** Several runs may share a worker, so it keeps the compiled plans and the writers of the last few specs. */
const MOST_KEPT = 8;
const converters = new Map<number, PartConverter>();
const writers = new Map<number, Promise<TableWriter<Encoded>>>();

function kept<Item>(items: Map<number, Item>, id: number, make: () => Item): Item {
  const item = items.get(id) ?? make();
  items.set(id, item);
  if (items.size > MOST_KEPT) items.delete(Math.min(...items.keys()));
  return item;
}

/** Values of a class, such as a variant's decimals, cannot be sent at all. */
function bytesToSend(chunk: RejectChunk): number {
  const encoded = Array.isArray(chunk.bodies) ? 0 : sizeOf(viewsOf(chunk.bodies as Column));
  try {
    return encoded + (structuredClone(valuesIn(chunk))?.length ?? 0) * USUAL_REJECT_BYTES;
  } catch {
    return Infinity;
  }
}

/** An attempt at a block, with its rejects put into words so that they can be sent. */
async function convert({ block, format, layout, spec }: BlockTask): Promise<ConvertedBlock | undefined> {
  const reader = (await FORMATS[format].reader()) as BlockReader;
  const converter = kept(converters, spec.id, () => new PartConverter(spec));
  const converted = converter.attempt(block, rowParser(reader, layout));
  if (!converted) return undefined;
  const rejects: RejectChunk[] = [];
  let bytes = 0;
  for (const chunk of converted.rejects) {
    rejects.push(chunk);
    bytes += bytesToSend(chunk);
    if (bytes > MOST_REJECT_BYTES) return undefined;
  }
  return { ...converted, output: converted.output && trimmed(converted.output), rejects };
}

async function encode({ batch, spec }: { batch: Batch; spec: WriterSpec }): Promise<Encoded> {
  return (await kept(writers, spec.id, () => openWriter(spec))).encode(batch);
}

const TASKS = { convert, encode };
export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface Request {
  readonly id: number;
  readonly name: TaskName;
  readonly input: TaskInput<TaskName>;
}

export interface Reply {
  readonly id: number;
  readonly result?: unknown;
  /** A SchemacastError, which a copy between threads would strip of its class and fields. */
  readonly refusal?: { readonly code: ErrorCode; readonly message: string; readonly details: ErrorDetails };
}

export function perform({ name, input }: Request): Promise<unknown> {
  return (TASKS[name] as (input: TaskInput<TaskName>) => Promise<unknown>)(input);
}
