import { parentPort, workerData } from 'node:worker_threads';
import { setAudience } from '../errors/advice.js';
import { detailsOf, SchemacastError } from '../errors/error.js';
import { perform, type Reply, type Request } from '../pipeline/workers/tasks.js';

async function replyTo(request: Request): Promise<Reply> {
  const { id } = request;
  try {
    return { id, result: await perform(request) };
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    return { id, refusal: { code: error.code, message: error.message, details: detailsOf(error) } };
  }
}

setAudience(workerData);
parentPort?.on('message', async (request: Request) => parentPort?.postMessage(await replyTo(request)));
