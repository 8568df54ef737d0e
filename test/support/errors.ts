import { expect } from 'vitest';
import { SchemacastError } from '../../src/errors/error.js';

/** The SchemacastError that `work` throws. */
export function errorOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(SchemacastError);
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** What `work` returns, or `{ error: code }` as Spark's recorded answers have it. Any other error than ours is let through. */
export function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    return { error: error.code };
  }
}
