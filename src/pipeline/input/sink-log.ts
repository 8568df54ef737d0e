// The folder that a Structured Streaming query writes holds the files of failed batches too. Its log lists the others.

import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { printable } from '../../errors/quote.js';
import { percentDecoded } from '../../storage/partitions.js';
import type { Storage } from '../../storage/storage.js';
import type { Part } from './part.js';

export const SINK_LOG = '_spark_metadata';
const BATCH_NAME = /^\d+(\.compact)?$/;

function damaged(log: string, cause: string): SchemacastError {
  const message = `${log} is the log of a streaming query, and ${cause}. Without it, the files of failed batches cannot be told from the rest. Restore it, or remove it to read every file.`;
  return new SchemacastError('FAILED_READ_FILE', printable(message));
}

async function* linesOf(storage: Storage, path: string, log: string): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of storage.stream(path)) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = lines.pop() ?? '';
    if (rest.length > LIMITS.recordBytes) throw damaged(log, 'a line of it does not end');
    yield* lines;
  }
  yield rest;
}

/** The last batch that repeats all before it, and those that follow. */
async function currentBatches(storage: Storage, log: string): Promise<string[]> {
  const names = (await storage.list(log, (name) => BATCH_NAME.test(name))).map(({ name }) => name);
  names.sort((left, right) => Number.parseInt(left, 10) - Number.parseInt(right, 10));
  const compacted = names.findLastIndex((name) => name.endsWith('.compact'));
  const current = names.slice(Math.max(compacted, 0));
  const first = compacted < 0 ? 0 : Number.parseInt(current[0], 10);
  const gap = current.findIndex((name, at) => Number.parseInt(name, 10) !== first + at);
  if (gap >= 0) throw damaged(log, `it lacks batch ${first + gap}`);
  return current;
}

function entryOf(line: string): { readonly path?: unknown; readonly size?: unknown; readonly action?: unknown } {
  try {
    return Object(JSON.parse(line));
  } catch {
    return {};
  }
}

const lastName = (path: string): string => path.replace(/^.*[\\/]/s, '');

/**
 * Those of a folder's files that its log lists. The log holds URLs, which go stale when the folder is copied, so files
 * are known by their names: each has a UUID.
 */
export async function committedFiles(storage: Storage, folder: string, files: readonly Part[]): Promise<Part[]> {
  const log = storage.join(folder, SINK_LOG);
  const listed = new Set<string>();
  for (const batch of await currentBatches(storage, log)) {
    let version: string | undefined;
    for await (const line of linesOf(storage, storage.join(log, batch), log)) {
      if (version === undefined) version = line.trim();
      else if (version === 'v1' && line.trim() !== '') {
        const { path, size, action } = entryOf(line);
        if (typeof path !== 'string') throw damaged(log, `batch ${batch} is damaged`);
        const name = percentDecoded(lastName(path));
        if (action === 'delete') listed.delete(name);
        else if (size !== 0) listed.add(name);
      }
    }
    if (version !== 'v1') throw damaged(log, `batch ${batch} is not of version 1`);
  }
  const committed = files.filter(({ name = '' }) => listed.has(lastName(name)));
  for (const { name = '' } of committed) listed.delete(lastName(name));
  const [absent] = listed;
  if (absent === undefined) return committed;
  const message = `${log} lists the file ${absent}, which ${folder} lacks. Restore the file, or remove the log to read those that are there.`;
  throw new SchemacastError('PATH_NOT_FOUND', printable(message));
}
