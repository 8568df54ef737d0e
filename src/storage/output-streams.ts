// A caller's stream as an output. Only a commit ends it, so its reader never takes half an output for the whole.

import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import type { Encoded } from '../formats/table.js';
import type { PendingFile } from './storage.js';

/** What is used of Node's `Writable`, which an HTTP response has too. */
export interface NodeWritable {
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): boolean;
  end(callback: () => void): unknown;
  destroy(error?: Error): unknown;
  on(event: 'error' | 'close' | 'drain', listener: (error?: Error) => void): unknown;
  readonly destroyed?: boolean;
  readonly writableEnded?: boolean;
}

/** A Node `Writable`, or a web `WritableStream`. */
export type OutputStream = NodeWritable | WritableStream<Uint8Array>;

export interface StreamFile extends PendingFile {
  /** Destroys the stream, with the reason for its reader, unless it was committed. */
  fail(reason: unknown): void;
}

const piecesOf = (bytes: Encoded): Uint8Array[] => [bytes].flat().filter(({ length }) => length > 0);

export function isOutputStream(value: unknown): value is OutputStream {
  const has = (name: string): boolean => typeof Object(value)[name] === 'function';
  return has('getWriter') || ['write', 'end', 'destroy', 'on'].every(has);
}

function writeError(name: string, cause?: unknown): SchemacastError {
  const reason = cause === undefined ? 'it was closed before all was written' : (Object(cause).message ?? cause);
  return new SchemacastError('FAILED_WRITE_FILE', printable(`Cannot write to ${name}: ${reason}.`), { cause });
}

function webStreamFile(stream: WritableStream<Uint8Array>, name: string): StreamFile {
  if (stream.locked)
    throw new SchemacastError('INVALID_ARGUMENT', `Cannot write to ${name}: something else has locked it.`);
  const writer = stream.getWriter();
  const failure = (cause: unknown): never => {
    throw writeError(name, cause);
  };
  let lastWrite: Promise<void> = Promise.resolve();
  return {
    async write(bytes) {
      for (const piece of piecesOf(bytes)) {
        await writer.ready.catch(failure);
        lastWrite = writer.write(piece);
        // A failure is met at the next write, or on closing.
        lastWrite.catch(() => {});
      }
    },
    close: () => lastWrite.catch(failure),
    commit: () => writer.close().catch(failure),
    async abort() {},
    // Not awaited: it waits for a write under way, which a stalled reader may never take.
    fail: (reason) => void writer.abort(reason).catch(() => {}),
  };
}

function nodeStreamFile(stream: NodeWritable, name: string): StreamFile {
  let failure = stream.destroyed || stream.writableEnded ? writeError(name) : undefined;
  let [unwritten, isFull, hasFinished] = [0, false, false];
  let wake = (): void => {};

  function breakOff(cause?: unknown): void {
    failure ??= writeError(name, cause);
    wake();
  }

  async function until(isSo: () => boolean): Promise<void> {
    while (!failure && !isSo())
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    if (failure && !hasFinished) throw failure;
  }

  function onWritten(error?: Error | null): void {
    unwritten--;
    if (error) breakOff(error);
    else wake();
  }

  // These stay, since an error without a listener would end the process.
  stream.on('error', breakOff);
  stream.on('close', () => breakOff());
  stream.on('drain', () => {
    isFull = false;
    wake();
  });

  return {
    async write(bytes) {
      for (const piece of piecesOf(bytes)) {
        await until(() => !isFull);
        unwritten++;
        isFull = !stream.write(piece, onWritten);
      }
    },
    close: () => until(() => unwritten === 0),
    async commit() {
      // As with `pipe`, standard output and standard error stay open.
      if ('_isStdio' in stream) hasFinished = true;
      else
        stream.end((error?: Error | null) => {
          hasFinished = !error;
          if (error) breakOff(error);
          else wake();
        });
      await until(() => hasFinished);
    },
    async abort() {},
    fail(reason) {
      if (!hasFinished && !('_isStdio' in stream)) stream.destroy(reason as Error);
    },
  };
}

/** `name` is what messages call the stream. It may be committed more than once. */
export function streamFile(stream: OutputStream, name: string): StreamFile {
  const file = 'getWriter' in stream ? webStreamFile(stream, name) : nodeStreamFile(stream, name);
  let ending: Promise<void> | undefined;
  return {
    ...file,
    commit() {
      ending ??= file.commit();
      return ending;
    },
  };
}
