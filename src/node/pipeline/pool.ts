import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { SchemacastError } from '../../errors/error.js';
import { movable, type Reply, type Request } from './messages.js';
import { perform, type TaskInput, type TaskName, type TaskResult } from './tasks.js';

/** Below this much input, starting workers costs more than they save. */
const LEAST_BYTES = 8 * 2 ** 20;
/** Each worker has a heap and a Parquet encoder of its own, so memory sets the default. */
const MOST_BY_DEFAULT = 4;

interface Hand {
  readonly worker: Worker;
  readonly waiting: Map<number, { resolve(result: unknown): void; reject(error: unknown): void }>;
}

/** Runs tasks on worker threads once an input proves large, and on the calling thread until then. */
export class Pool {
  readonly #threads: number;
  readonly #hands: Hand[] = [];
  #failure: unknown;
  #nextId = 0;

  constructor(threads = Math.min(availableParallelism(), MOST_BY_DEFAULT)) {
    this.#threads = threads;
  }

  get workers(): number {
    return this.#hands.length;
  }

  /** Starts the workers, if that many bytes of input are worth it. */
  expect(bytes: number): void {
    if (bytes < LEAST_BYTES || this.#threads < 2 || this.workers > 0) return;
    const script = new URL('../worker.js', import.meta.url);
    // A bundler leaves the worker's file behind.
    if (existsSync(script)) while (this.workers < this.#threads) this.#hands.push(this.#hire(script));
  }

  /** The caller gives up the buffers behind `moved`. A result may be awaited late, or never. */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    moved: readonly ArrayBufferView[] = [],
  ): Promise<TaskResult<Name>> {
    const result =
      this.workers === 0
        ? perform(name, input)
        : (this.#send({ id: this.#nextId++, name, input }, moved) as Promise<TaskResult<Name>>);
    result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    await Promise.all(this.#hands.splice(0).map(({ worker }) => worker.terminate()));
  }

  #send(request: Request, moved: readonly ArrayBufferView[]): Promise<unknown> {
    if (this.#failure) return Promise.reject(this.#failure);
    const { worker, waiting } = this.#hands.reduce((best, hand) =>
      hand.waiting.size < best.waiting.size ? hand : best,
    );
    return new Promise((resolve, reject) => {
      waiting.set(request.id, { resolve, reject });
      worker.postMessage(request, movable(moved));
    });
  }

  #hire(script: URL): Hand {
    const { worker, waiting }: Hand = { worker: new Worker(script, { execArgv: [] }), waiting: new Map() };
    worker.on('message', ({ id, result, refusal }: Reply) => {
      if (refusal) waiting.get(id)?.reject(new SchemacastError(refusal.code, refusal.message, refusal.details));
      else waiting.get(id)?.resolve(result);
      waiting.delete(id);
    });
    worker.on('error', (error) => {
      this.#failure = error;
      for (const { reject } of waiting.values()) reject(error);
    });
    return { worker, waiting };
  }
}
