import { parentPort } from 'node:worker_threads';
import type { Column } from '../columns/column.js';
import { SchemacastError } from '../errors/error.js';
import { detailsOf } from './file-errors.js';
import { movable, type Reply, type Request, viewsOf } from './pipeline/messages.js';
import { perform, type TaskName, type TaskResult } from './pipeline/tasks.js';

function viewsIn(result: TaskResult<TaskName>): ArrayBufferView[] {
  if (result instanceof Uint8Array) return [result];
  const { output, lines, rejects = [] } = result.converted ?? {};
  const columns = [...(output ? [output] : []), ...Array.from(rejects, ({ bodies }) => bodies as Column)];
  return [result.block.bytes, ...(lines ? [lines] : []), ...columns.flatMap(viewsOf)];
}

parentPort?.on('message', async ({ id, name, input }: Request) => {
  try {
    const result = await perform(name, input);
    parentPort?.postMessage({ id, result } satisfies Reply, movable(viewsIn(result)));
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    parentPort?.postMessage({
      id,
      refusal: { code: error.code, message: error.message, details: detailsOf(error) },
    } satisfies Reply);
  }
});
