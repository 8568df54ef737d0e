// What passes between the pool and its workers.

import type { Column } from '../../columns/column.js';
import type { ErrorDetails } from '../../errors/error.js';
import type { TaskInput, TaskName } from './tasks.js';

/** Below this size a copy is cheap, and a buffer may be a constant that many columns share. */
const LEAST_MOVED_BYTES = 2 ** 14;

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

export function viewsOf({ validity, data, offsets, children }: Column): ArrayBufferView[] {
  return [...(validity ? [validity] : []), data, offsets, ...children.flatMap(viewsOf)];
}

export function sizeOf(views: readonly ArrayBufferView[]): number {
  return views.reduce((sum, { byteLength }) => sum + byteLength, 0);
}

/** The buffers to move to another thread in place of copying them. */
export function movable(views: readonly ArrayBufferView[]): ArrayBuffer[] {
  const buffers = new Set(views.map(({ buffer }) => buffer as ArrayBuffer));
  return [...buffers].filter(({ byteLength }) => byteLength >= LEAST_MOVED_BYTES);
}
