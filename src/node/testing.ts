// `schemacast/testing` as `require` loads it. The other form awaits fast-check, which `require` cannot do.

import { createRequire } from 'node:module';
import { type FastCheck, type RowArbitrary, rowArbitraryWith } from '../testing/row-arbitrary.js';

export { assertDataFrameEqual, assertSchemaEqual } from '../testing/assertions.js';
export { matchers, toBeCompatibleWith, toConformTo } from '../testing/matchers.js';

function installed(): FastCheck | undefined {
  try {
    return createRequire(import.meta.url)('fast-check');
  } catch {
    return undefined;
  }
}

export const rowArbitrary: RowArbitrary = (schema) => rowArbitraryWith(installed(), schema);
