import type { Policy } from '../reconcile/policy/policy.js';
import type { StructType } from '../types/model.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import type { TableDefinition } from './table.js';

/** A target schema, and how data is made to conform to it. */
export interface Contract<Schema extends StructType = StructType> {
  readonly schema: Schema;
  readonly policy: Policy;
  /** What the table is beside its schema, when the contract was read from a table or from its definition. */
  readonly table?: TableDefinition;
  /** What was assumed or left out in reading another dialect, or that the schema was taken from data. Each is a sentence. */
  readonly notes?: readonly string[];
}

export function asContract(given: SchemaLike | Contract): Contract {
  if (typeof given !== 'object' || given === null || !('schema' in given))
    return { schema: parseSchema(given), policy: {} };
  return { schema: parseSchema(given.schema), policy: given.policy };
}
