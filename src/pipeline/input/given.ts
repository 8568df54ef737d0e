// An input that the caller holds, and does not name: bytes, a Blob, or a stream of either kind.

import { SchemacastError } from '../../errors/error.js';
import type { RandomAccess } from '../../formats/table.js';
import { accessToBlob, accessToBytes, memoryStorage } from '../../storage/memory.js';
import type { Resources } from '../../storage/resources.js';
import type { Host } from '../host.js';
import { filePart, type Part, streamPart } from './part.js';

/** Kinds are told by their members, since Jest and frames in a page each have classes of their own. */
const hasMethod = (value: unknown, name: string | symbol): boolean => typeof Object(value)[name] === 'function';

/** Not every browser can iterate a stream. */
export function chunksOf(stream: ReadableStream<Uint8Array>): AsyncIterable<Uint8Array> {
  return {
    [Symbol.asyncIterator]() {
      const reader = stream.getReader();
      return {
        next: () => reader.read() as Promise<IteratorResult<Uint8Array>>,
        return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
      };
    },
  };
}

function heldPart(file: RandomAccess, name?: string): Part {
  return { ...filePart(memoryStorage(new Map([['', file]])), '', file.size), name };
}

export function givenPart(input: unknown, host: Host, resources: Resources): Part {
  if (ArrayBuffer.isView(input))
    return heldPart(accessToBytes(new Uint8Array(input.buffer, input.byteOffset, input.byteLength)));
  if (/^(Shared)?ArrayBuffer$/.test(Object(input)[Symbol.toStringTag]))
    return heldPart(accessToBytes(new Uint8Array(input as ArrayBuffer)));
  if (hasMethod(input, 'arrayBuffer') && hasMethod(input, 'slice')) {
    // A File's name tells its format, as a path does.
    const name = (input as File).name || undefined;
    return heldPart(accessToBlob(input as Blob, name), name);
  }
  if (hasMethod(input, 'getReader')) {
    if ((input as ReadableStream).locked)
      throw new SchemacastError(
        'INVALID_ARGUMENT',
        'The input stream is locked: something else is reading it, or has.',
      );
    return streamPart(chunksOf(input as ReadableStream<Uint8Array>), host, resources);
  }
  if (hasMethod(input, Symbol.asyncIterator)) return streamPart(input as AsyncIterable<Uint8Array>, host, resources);
  throw new SchemacastError('INVALID_ARGUMENT', 'The input must be a path, "-", bytes, a Blob or a stream of bytes.');
}
