// The work that any thread can do. Arguments and results are plain data.

import type { Batch, Column } from '../../columns/column.js';
import { concatColumns } from '../../columns/gather.js';
import type { TableWriter, TextBlock } from '../../formats/table.js';
import { openWriter, type WriterSpec } from '../output/writers.js';
import { type ConvertedBlock, convertBlock } from './convert.js';
import { sizeOf, viewsOf } from './messages.js';
import type { Handful } from './reject-forms.js';
import { parserOf, type Setup, type TextFormat } from './setup.js';

/** A block whose rejects take more is left to the caller, which writes them as they are made. */
const MOST_REJECT_BYTES = 6 * 2 ** 20;

/** A block comes back with its result, since the guess that it starts between records may prove wrong. */
export interface Attempt {
  readonly block: TextBlock;
  readonly converted?: ConvertedBlock;
}

async function attempt({
  block,
  format,
  setup,
}: {
  block: TextBlock;
  format: TextFormat;
  setup: Setup;
}): Promise<Attempt> {
  try {
    const converted = convertBlock((await parserOf(format))(block), setup);
    const rejects: Handful[] = [];
    let bytes = 0;
    for (const handful of converted.rejects) {
      rejects.push(handful);
      bytes += sizeOf(viewsOf(handful.bodies as Column));
      if (bytes > MOST_REJECT_BYTES) return { block };
    }
    return { block, converted: { ...converted, rejects } };
  } catch {
    // The caller converts the block again from its true start, and meets the error itself if it is real.
    return { block };
  }
}

let current: { readonly id: number; readonly writer: Promise<TableWriter> } | undefined;

async function encode({ batches, spec }: { batches: readonly Batch[]; spec: WriterSpec }): Promise<Uint8Array> {
  if (current?.id !== spec.id) current = { id: spec.id, writer: openWriter(spec) };
  return (await current.writer).encode(concatColumns(batches[0].type, batches));
}

const TASKS = { attempt, encode };
export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export function perform<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskResult<Name>> {
  return (TASKS[name] as (input: TaskInput<Name>) => Promise<unknown>)(input) as Promise<TaskResult<Name>>;
}
