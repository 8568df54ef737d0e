// Failures to read or write, as errors that name the file and the cure.

import { detailsOf, SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'a part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied. Check who may use it',
  EPERM: 'permission is denied. Check who may use it',
  EROFS: 'the file system is read-only. Choose another place',
  ENOSPC: 'the disk is full. Free some space, or choose another place',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another place',
  EFBIG: 'it would pass the largest file size allowed. Choose another place',
  ENAMETOOLONG: 'a name in the path is too long. Choose a shorter one',
  ELOOP: 'its links lead in a circle. Check the path',
  ENOTEMPTY: 'something else has put files there. Remove them, or choose another place',
  EEXIST: 'something else has taken that name. Remove it, or choose another place',
  EMFILE: 'too many files are open. Raise the limit, as with `ulimit -n`',
  EPIPE: 'its reader has closed the pipe. Let the reader take all of it, or name a file',
  EIO: 'the device reports an error. Check the disk or the connection, and try again',
  ESTALE: 'it was replaced on the file server. Try again',
  Z_BUF_ERROR: 'its gzip data is cut short. Fetch the file again',
  Z_DATA_ERROR: 'its gzip data is damaged. Fetch the file again',
};

export const systemCode = (error: unknown): string | undefined => (error as { code?: string } | undefined)?.code;

/** Node says `EBUSY: resource busy or locked, rename 'a' -> 'b'`, where the paths may be temporary ones of ours. */
const inWords = ({ message }: Error): string => /^[A-Z\d]+: ([^,]+)/.exec(message)?.[1] ?? message;

/** A failure of the system as an error of ours. Any other error is returned as it is. */
export function fileError(error: unknown, verb: 'read' | 'write', path: string): unknown {
  // Under Jest, Node's errors are no instances of the test's own Error.
  if (!('errno' in Object(error))) return error;
  const code = systemCode(error) ?? '';
  const message = printable(`Cannot ${verb} ${path}: ${REASONS[code] ?? inWords(error as Error)}.`);
  const unreadable = code === 'ENOENT' ? 'PATH_NOT_FOUND' : 'FAILED_READ_FILE';
  return new SchemacastError(verb === 'read' ? unreadable : 'FAILED_WRITE_FILE', message, { cause: error });
}

/** An error with the file that it arose in, where its message does not name that already. */
export function inFile(error: unknown, path: string | undefined): unknown {
  if (!(error instanceof SchemacastError)) return fileError(error, 'read', path ?? 'the input');
  if (path === undefined || error.message.includes(printable(path))) return error;
  return new SchemacastError(error.code, `${printable(path)}: ${error.message}`, { ...detailsOf(error), cause: error });
}
