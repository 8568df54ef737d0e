// The work that a worker can do, and the messages that carry it. Arguments and results are plain data.

import type { Batch, Column } from '../../columns/column.js';
import type { ErrorDetails } from '../../errors/error.js';
import type { Encoded, TableWriter } from '../../formats/table.js';
import { openWriter, type WriterSpec } from '../output/writers.js';
import { attempt, type BlockJob, type ConvertedBlock } from './convert.js';
import type { Handful } from './reject-forms.js';
import { sizeOf, trimmed, viewsOf } from './sizes.js';

/** A block whose rejects take more is left to the caller, which writes them as they are made. */
const MOST_REJECT_BYTES = 6 * 2 ** 20;

/** An attempt with its rejects put into words, so that it can be sent. */
async function convert(job: BlockJob): Promise<ConvertedBlock | undefined> {
  const converted = await attempt(job);
  if (!converted) return undefined;
  const rejects: Handful[] = [];
  let bytes = 0;
  for (const handful of converted.rejects) {
    rejects.push(handful);
    bytes += sizeOf(viewsOf(handful.bodies as Column));
    if (bytes > MOST_REJECT_BYTES) return undefined;
  }
  return { ...converted, output: converted.output && trimmed(converted.output), rejects };
}

let current: { readonly id: number; readonly writer: Promise<TableWriter<Encoded>> } | undefined;

async function encode({ batch, spec }: { batch: Batch; spec: WriterSpec }): Promise<Encoded> {
  if (current?.id !== spec.id) current = { id: spec.id, writer: openWriter(spec) };
  return (await current.writer).encode(batch);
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
  readonly refusal?: { readonly code: string; readonly message: string; readonly details: ErrorDetails };
}

export function perform({ name, input }: Request): Promise<unknown> {
  return (TASKS[name] as (input: TaskInput<TaskName>) => Promise<unknown>)(input);
}
