import type { Policy } from '../reconcile/policy/policy.js';
import type { StructType } from '../types/model.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';

/** A target schema, and how data is made to conform to it. */
export interface Contract {
  readonly schema: StructType;
  readonly policy: Policy;
}

export function asContract(given: SchemaLike | Contract): Contract {
  if (typeof given !== 'object' || given === null || !('schema' in given))
    return { schema: parseSchema(given), policy: {} };
  return { schema: parseSchema(given.schema), policy: given.policy };
}
