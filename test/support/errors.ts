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
