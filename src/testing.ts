export { assertDataFrameEqual, assertSchemaEqual } from './contracts/testing/assertions.js';
export { matchers, type SchemaMatchers, toBeCompatibleWith, toConformTo } from './contracts/testing/matchers.js';
export { rowArbitrary } from './contracts/testing/row-arbitrary.js';
