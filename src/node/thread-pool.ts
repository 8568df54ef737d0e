// Worker threads that help the calling one, once an input proves large. All the runs of a process share them.
//
// Buffers are copied to workers and back, never moved: once a thread has given up any buffer, V8 checks for that at every
// access to any other, which costs the kernels more than the copies do.

import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { currentAudience } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import type { Pool } from '../pipeline/workers/pool.js';
import type { Reply, Request, TaskInput, TaskName, TaskResult } from '../pipeline/workers/tasks.js';
import { packageFile } from './package-files.js';

/** Below this much input, starting workers costs more than they save. */
const LEAST_BYTES = 8 * 2 ** 20;
/** Each thread has a heap of its own, so memory sets the default. */
const MOST_BY_DEFAULT = 3;
/** A worker takes a task while less than this many times its size is waiting, so that it never runs dry. */
const BACKLOG = 2.5;

interface Task {
  readonly request: Request;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface WorkerSlot {
  readonly worker: Worker;
  readonly waiting: Map<number, Task>;
  /** The bytes in the tasks that are waiting. */
  load: number;
}

/** As many as the most demanding run has asked for. They end with the last run that uses them. */
const slots: WorkerSlot[] = [];
const users = new Set<ThreadPool>();
let nextTaskId = 0;

async function performHere(request: Request): Promise<unknown> {
  return (await import('../pipeline/workers/tasks.js')).perform(request);
}

function startWorker(script: string): WorkerSlot {
  const worker = new Worker(script, { execArgv: [], workerData: currentAudience() });
  const slot: WorkerSlot = { worker, waiting: new Map(), load: 0 };
  const { waiting } = slot;
  let hasAnswered = false;
  worker.on('message', ({ id, result, refusal }: Reply) => {
    hasAnswered = true;
    if (refusal) waiting.get(id)?.reject(new SchemacastError(refusal.code, refusal.message, refusal.details));
    else waiting.get(id)?.resolve(result);
    waiting.delete(id);
  });
  // The tasks of a worker that could not start are done here. Later, only the runs that had a task with it fail.
  worker.on('error', (error) => {
    if (slots.includes(slot)) slots.splice(slots.indexOf(slot), 1);
    for (const { request, resolve, reject } of waiting.values())
      if (hasAnswered) reject(error);
      else resolve(performHere(request));
  });
  return slot;
}

/** One run's use of the shared workers. */
export class ThreadPool implements Pool {
  readonly #mostWorkers: number;

  /** `threads` includes the calling one. */
  constructor(threads = Math.min(availableParallelism(), MOST_BY_DEFAULT)) {
    this.#mostWorkers = threads - 1;
  }

  get workers(): number {
    return users.has(this) ? Math.min(slots.length, this.#mostWorkers) : 0;
  }

  expect(bytes: number): void {
    if (bytes < LEAST_BYTES || this.#mostWorkers < 1 || users.has(this)) return;
    users.add(this);
    const script = packageFile('dist/node/worker.js');
    try {
      while (script && slots.length < this.#mostWorkers) slots.push(startWorker(script));
    } catch {
      // Threads are forbidden or used up here, so the calling one does the work.
    }
  }

  offer<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    bytes: number,
  ): Promise<TaskResult<Name>> | undefined {
    // An encoder keeps the memory of its largest row group, so only one worker gets one.
    const able = slots.slice(0, name === 'encode' ? Math.min(1, this.workers) : this.workers);
    const [slot] = able.sort((left, right) => left.load - right.load);
    if (!slot || slot.load >= BACKLOG * bytes) return undefined;
    slot.load += bytes;
    const result = new Promise((resolve, reject) => {
      const request = { id: nextTaskId++, name, input };
      slot.waiting.set(request.id, { request, resolve, reject });
      slot.worker.postMessage(request);
    }).finally(() => {
      slot.load -= bytes;
    });
    result.catch(() => {});
    return result as Promise<TaskResult<Name>>;
  }

  async close(): Promise<void> {
    users.delete(this);
    if (users.size === 0) await Promise.all(slots.splice(0).map(({ worker }) => worker.terminate()));
  }
}
