// Our own contracts: a schema, and any keys of a policy.

import type { Contract } from '../contracts/contract.js';
import type { Members } from '../errors/described.js';
import { isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import type { KeySpec } from '../errors/options.js';
import { ANYTHING, check, either, objectOf, recordOf, STRING_VALUE } from '../errors/options.js';
import { listMessages } from '../errors/problems.js';
import { POLICY_KEYS } from '../reconcile/policy/keys.js';
import { resolvePolicy } from '../reconcile/policy/resolve.js';
import type { SchemaLike } from '../types/parse.js';
import { parseSchema } from '../types/parse.js';

export const CONTRACT = objectOf(
  {
    $schema: STRING_VALUE,
    schema: {
      ...either('DDL text or Spark JSON', STRING_VALUE, recordOf(ANYTHING)),
      meaning: 'The target, as DDL text or Spark JSON',
    } as KeySpec,
    ...POLICY_KEYS,
  },
  ['schema'],
);

export function readNativeContract(document: Members): Contract {
  const messages: string[] = [];
  // A column's settings are checked with the policy, so that a fault in them has the policy's code.
  const { columns, ...general } = document;
  check(CONTRACT, isObject(columns) ? general : document, { path: [], messages });
  if (messages.length > 0) throw new SchemacastError('INVALID_CONTRACT', listMessages('The contract has', messages));
  const { $schema: _editorHint, schema, ...policy } = document;
  const contract = { schema: parseSchema(schema as SchemaLike), policy: resolvePolicy(policy) };
  // A stated `match` turns off the search for loose names, so the default can be read here, but is not passed on.
  Object.defineProperty(contract.policy, 'match', { enumerable: policy.match !== undefined });
  return contract;
}
