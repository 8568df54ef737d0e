// An abort ends a run at once, also while it waits for a stream that has gone quiet.

import type { Part } from './input/part.js';

/** Settles as `work` does, or with the signal's reason if that comes first. */
export function unlessAborted<Result>(
  work: Promise<Result> | Result,
  signal: AbortSignal | undefined,
): Promise<Result> {
  if (!signal) return Promise.resolve(work);
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}

export async function* untilAborted<Item>(items: AsyncIterable<Item>, signal: AbortSignal): AsyncGenerator<Item> {
  signal.throwIfAborted();
  const iterator = items[Symbol.asyncIterator]();
  try {
    for (;;) {
      const { done, value } = await unlessAborted(iterator.next(), signal);
      if (done) return;
      yield value;
    }
  } finally {
    // Not awaited: it waits in line behind a read that may never end.
    iterator.return?.().catch(() => {});
  }
}

/** The same part, of which every read fails once the signal is given. */
export function abortable(part: Part, signal: AbortSignal): Part {
  return {
    ...part,
    bytes: (isLast) => untilAborted(part.bytes(isLast), signal),
    file: () => unlessAborted(part.file(), signal),
  };
}
