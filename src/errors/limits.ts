import { SchemacastError } from './error.js';

/** Bounds well above real use. Past one, input is refused with `LIMIT_EXCEEDED`. */
export const LIMITS = Object.freeze({
  /** Bytes in one CSV or JSON record. */
  recordBytes: 64 * 2 ** 20,
  /** Fields in one struct, the top level included. */
  columns: 20_000,
  /** Levels of struct, array and map. */
  depth: 100,
  /** Characters in the text of a schema, a contract or a plan. */
  schemaLength: 16 * 2 ** 20,
});

export function tooDeep(): SchemacastError {
  const message = `Types may nest ${LIMITS.depth} levels deep, and this one is deeper. Flatten it.`;
  return new SchemacastError('LIMIT_EXCEEDED', message);
}

/** For more bytes or items than 32-bit offsets reach. */
export function columnTooLarge(): SchemacastError {
  return new SchemacastError('LIMIT_EXCEEDED', 'A column of one batch may hold 2 GiB of values. Use smaller batches.');
}
