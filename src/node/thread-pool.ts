import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { currentAudience } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import type { Pool } from '../pipeline/workers/pool.js';
import type { Reply, Request, TaskInput, TaskName, TaskResult } from '../pipeline/workers/tasks.js';

/** Below this much input, starting workers costs more than they save. */
const LEAST_BYTES = 8 * 2 ** 20;
/** Each thread has a heap of its own, so memory sets the default. */
const MOST_BY_DEFAULT = 3;
/** A worker takes a task while less than this many times its size is waiting, so that it never runs dry. */
const BACKLOG = 2.5;

interface WorkerSlot {
  readonly worker: Worker;
  readonly waiting: Map<number, { resolve(result: unknown): void; reject(error: unknown): void }>;
  /** The bytes in the tasks that are waiting. */
  load: number;
}

/**
 * Worker threads that help the calling one, once an input proves large.
 *
 * Buffers are copied to them and back, never moved: once a thread has given up any buffer, V8 checks for that at every
 * access to any other, which costs the kernels more than the copies do.
 */
export class ThreadPool implements Pool {
  readonly #threads: number;
  readonly #slots: WorkerSlot[] = [];
  #failure: unknown;
  #nextId = 0;

  /** `threads` includes the calling one. */
  constructor(threads = Math.min(availableParallelism(), MOST_BY_DEFAULT)) {
    this.#threads = threads;
  }

  get workers(): number {
    return this.#slots.length;
  }

  expect(bytes: number): void {
    if (bytes < LEAST_BYTES || this.#threads < 2 || this.workers > 0) return;
    const script = new URL('./worker.js', import.meta.url);
    // A bundler leaves the worker's file behind.
    if (existsSync(script)) while (this.workers < this.#threads - 1) this.#slots.push(this.#startWorker(script));
  }

  offer<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    bytes: number,
  ): Promise<TaskResult<Name>> | undefined {
    // An encoder keeps the memory of its largest row group, so only one worker gets one.
    const able = name === 'encode' ? this.#slots.slice(0, 1) : this.#slots;
    const [slot] = able.toSorted((left, right) => left.load - right.load);
    if (!slot || slot.load >= BACKLOG * bytes) return undefined;
    slot.load += bytes;
    const result = this.#send(slot, { id: this.#nextId++, name, input }).finally(() => {
      slot.load -= bytes;
    });
    result.catch(() => {});
    return result as Promise<TaskResult<Name>>;
  }

  async close(): Promise<void> {
    await Promise.all(this.#slots.splice(0).map(({ worker }) => worker.terminate()));
  }

  #send({ worker, waiting }: WorkerSlot, request: Request): Promise<unknown> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      waiting.set(request.id, { resolve, reject });
      worker.postMessage(request);
    });
  }

  #startWorker(script: URL): WorkerSlot {
    const slot: WorkerSlot = {
      worker: new Worker(script, { execArgv: [], workerData: currentAudience() }),
      waiting: new Map(),
      load: 0,
    };
    const { worker, waiting } = slot;
    worker.on('message', ({ id, result, refusal }: Reply) => {
      if (refusal) waiting.get(id)?.reject(new SchemacastError(refusal.code, refusal.message, refusal.details));
      else waiting.get(id)?.resolve(result);
      waiting.delete(id);
    });
    worker.on('error', (error) => {
      this.#failure = error;
      for (const { reject } of waiting.values()) reject(error);
    });
    return slot;
  }
}
