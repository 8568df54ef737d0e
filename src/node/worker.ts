import { parentPort } from 'node:worker_threads';
import { SchemacastError } from '../errors/error.js';
import { detailsOf } from './file-errors.js';
import { perform, type Reply, type Request } from './pipeline/tasks.js';

async function replyTo(request: Request): Promise<Reply> {
  const { id } = request;
  try {
    return { id, result: await perform(request) };
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    return { id, refusal: { code: error.code, message: error.message, details: detailsOf(error) } };
  }
}

parentPort?.on('message', async (request: Request) => parentPort?.postMessage(await replyTo(request)));
