import { fstatSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';

const STDOUT = 1;

export function isStdoutFile(): boolean {
  try {
    return fstatSync(STDOUT).isFile();
  } catch {
    return false;
  }
}

/**
 * Writes to standard output where that is a file. Node's own stream makes one system call and ignores how much it took,
 * so on a disk that fills up it drops the rest without an error.
 */
export function writeWhole(chunk: Uint8Array | string, _encoding: unknown, done: (error?: Error) => void): void {
  try {
    writeFileSync(STDOUT, chunk);
  } catch (error) {
    done(error as Error);
    return;
  }
  done();
}

/** Standard output as a stream that can be ended, and that finishes only once its last write has succeeded. */
export function standardOutput(): Writable {
  if (isStdoutFile()) return new Writable({ write: writeWhole });
  // A failed write is told to its callback and also emitted, which would end a process that is not listening.
  const ignore = (): void => {};
  process.stdout.once('error', ignore);
  return new Writable({
    write: (chunk, _encoding, done) => void process.stdout.write(chunk, done),
    final(done) {
      process.stdout.off('error', ignore);
      done();
    },
  });
}
