import { SchemacastError } from '../../errors/error.js';
import { inFile } from '../file-errors.js';
import type { Part } from './part.js';

/** Does `work` on each part in turn. An error names its part, and an empty part is passed over unless all are. */
export async function eachPart<Result>(
  parts: readonly Part[],
  work: (part: Part) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const part of parts) {
    try {
      results.push(await work(part));
    } catch (error) {
      const isEmpty = error instanceof SchemacastError && error.code === 'EMPTY_INPUT';
      if (!isEmpty || (results.length === 0 && part === parts.at(-1))) throw inFile(error, part.name);
    }
  }
  return results;
}
