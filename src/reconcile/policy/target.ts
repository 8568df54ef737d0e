// What data is made to conform to: a schema, or a contract, which brings a policy with it.

import { isObject } from '../../errors/described.js';
import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { quote } from '../../errors/quote.js';
import type { StructType } from '../../types/model.js';
import { parseSchema, type SchemaLike } from '../../types/parse.js';
import type { Policy } from './policy.js';

/** A schema in any of its forms, or a contract. */
export type Target = SchemaLike | { readonly schema: SchemaLike; readonly policy?: Policy };

const CONTRACT_KEYS = ['schema', 'policy', 'table', 'notes'];
/** How many levels of a policy key are merged. Any other key is replaced whole. */
const MERGED_LEVELS = new Map([
  ['columns', 2],
  ['read', 1],
  ['checks', 1],
]);

/** Lays one value over another. What is not an object where one is due is passed on, for the policy's checker to refuse. */
function overlaid(lower: unknown, upper: unknown, levels: number, isPolicy = false): unknown {
  if (upper === undefined) return lower;
  if (lower === undefined || levels === 0 || !isObject(upper)) return upper;
  if (!isObject(lower)) return lower;
  const members = new Map(Object.entries(lower));
  for (const [key, value] of Object.entries(upper))
    members.set(key, overlaid(members.get(key), value, isPolicy ? (MERGED_LEVELS.get(key) ?? 0) : levels - 1));
  return Object.fromEntries(members);
}

/** The schema and the policy of a call. A key of `policy` overrides only that key, so a column keeps its other rules. */
export function contractOf(target: Target, policy?: Policy): { readonly schema: StructType; readonly policy?: Policy } {
  if (!isObject(target) || !('schema' in target)) return { schema: parseSchema(target as SchemaLike), policy };
  // A contract file has its policy's keys at the top. Taken as an object, it would lose them all.
  const stray = Object.keys(target).find((key) => !CONTRACT_KEYS.includes(key));
  if (stray !== undefined) {
    const cure =
      didYouMean(stray, CONTRACT_KEYS) || ' Put it under policy, or read a contract file with parseContract.';
    throw new SchemacastError(
      'INVALID_CONTRACT',
      `A contract object has a schema and a policy, but no ${quote(stray)}.${cure}`,
    );
  }
  return {
    schema: parseSchema(target.schema as SchemaLike),
    policy: overlaid(target.policy, policy, 1, true) as Policy | undefined,
  };
}
