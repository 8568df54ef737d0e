export {
  type BreakingChange,
  type Compatibility,
  type CompatibilityLevel,
  checkCompatibility,
} from './compatibility/check.js';
export type { Contract } from './contract.js';
export { contractFromZod } from './zod/contract-from-zod.js';
export { fromZod } from './zod/from-zod.js';
export { toZod } from './zod/to-zod.js';
