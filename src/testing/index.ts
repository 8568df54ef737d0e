export { assertDataFrameEqual, assertSchemaEqual } from './assertions.js';
export { matchers, type SchemaMatchers, toBeCompatibleWith, toConformTo } from './matchers.js';
export { rowArbitrary } from './row-arbitrary.js';
