export {
  type BreakingChange,
  type Compatibility,
  type CompatibilityLevel,
  checkCompatibility,
} from './compatibility/check.js';
export { parseContract } from './contract.js';
export type { Contract } from './contract-like.js';
export { fromZod } from './zod/from-zod.js';
export { toZod } from './zod/to-zod.js';
