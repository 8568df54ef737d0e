export {
  type BreakingChange,
  type Compatibility,
  type CompatibilityLevel,
  checkCompatibility,
} from './compatibility/check.js';
export type { PossibleRename } from './compatibility/renames.js';
export type { Contract } from './contract.js';
export type { TableDefinition } from './table.js';
export { contractFromZod } from './zod/contract-from-zod.js';
export { fromZod } from './zod/from-zod.js';
export { toZod, type ZodRow } from './zod/to-zod.js';
