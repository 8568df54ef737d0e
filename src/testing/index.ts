import { type RowArbitrary, rowArbitraryWith } from './row-arbitrary.js';

export {
  assertDataFrameEqual,
  assertSchemaEqual,
  type DataFrameEqualOptions,
  type SchemaEqualOptions,
} from './assertions.js';
export { matchers, type SchemaMatchers, toBeCompatibleWith, toConformTo } from './matchers.js';

// An optional peer dependency: the rest of this entry works without it.
const installed = await import('fast-check').catch(() => undefined);

/**
 * A fast-check generator of a schema's rows, in which two values in three lie on a boundary. Given a contract, each
 * row keeps all its rules but `unique` and `rowCount`.
 *
 * @example
 * fc.assert(fc.property(rowArbitrary(Order), (order) => consumer.accepts(order)));
 */
export const rowArbitrary: RowArbitrary = (schema) => rowArbitraryWith(installed, schema);
