import type { TaskInput, TaskName, TaskResult } from './tasks.js';

/** Threads that help the calling one. Any task may be turned down, and the caller then does it itself. */
export interface Pool {
  /** How many are running. */
  readonly workers: number;
  /** Starts the workers, if that many bytes of input are worth it. */
  expect(bytes: number): void;
  /** Gives a task to a worker, or leaves it to the caller if none has room. A result may be awaited late, or never. */
  offer<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    bytes: number,
  ): Promise<TaskResult<Name>> | undefined;
  close(): Promise<void>;
}

export const NO_WORKERS: Pool = { workers: 0, expect() {}, offer: () => undefined, async close() {} };
