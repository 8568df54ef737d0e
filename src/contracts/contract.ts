import { parseDocument, visit } from 'yaml';
import * as z from 'zod/mini';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { listFaults } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { Policy } from '../reconcile/policy.js';
import { policySchema, settlePolicy } from '../reconcile/policy-schema.js';
import { validate } from '../reconcile/validate.js';
import type { StructType } from '../types/model.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';

/** A target schema, and how data is made to conform to it. */
export interface Contract {
  readonly schema: StructType;
  readonly policy: Policy;
}

export interface ContractOptions {
  /** Which of a file's several models or tables to take. */
  readonly model?: string;
}

export const contractSchema = z.strictObject({
  $schema: z.optional(z.string()),
  schema: z
    .union([z.string(), z.looseObject({})], 'DDL text or Spark JSON')
    .check(z.describe('The target, as DDL text or Spark JSON.')),
  ...policySchema.shape,
});

const invalid = (message: string, cause?: unknown): SchemacastError =>
  new SchemacastError('INVALID_CONTRACT', message, { cause });

/** YAML or JSON as plain data. Markers, names and formats stay as typed, and so does a default's number, if a double would change it. */
function parseYaml(text: string): unknown {
  if (text.length > LIMITS.schemaLength)
    throw new SchemacastError(
      'LIMIT_EXCEEDED',
      `A contract may have ${LIMITS.schemaLength} characters, and this one has ${text.length}.`,
    );
  try {
    const document = parseDocument(text, { merge: true, logLevel: 'error' });
    if (document.errors.length > 0) throw document.errors[0];
    visit(document, {
      Scalar(_key, node, ancestors) {
        const isWithin = (keys: RegExp): boolean =>
          ancestors.some((pair) => 'key' in pair && keys.test(String(pair.key)));
        const isChangedNumber = typeof node.value === 'number' && String(node.value) !== node.source;
        if (isWithin(/^(nullValues|from|format)$/) || (isChangedNumber && isWithin(/^default$/)))
          node.value = node.source ?? node.value;
      },
    });
    return document.toJS();
  } catch (error) {
    const [reason] = String((error as Error).message).split(/:?\n/);
    throw invalid(`The contract is not valid YAML or JSON: ${printable(reason)}.`, error);
  }
}

/**
 * Reads the text of a contract: YAML or JSON with `schema` and any policy keys, or a schema in Spark JSON.
 *
 * @example
 * const { schema, policy } = parseContract('schema: id INT NOT NULL\nonInvalid: reject');
 */
export function parseContract(text: string, _options: ContractOptions = {}): Contract {
  const document = parseYaml(text);
  if (typeof document !== 'object' || document === null || Array.isArray(document))
    throw invalid('A contract must be an object with the key `schema`, such as `schema: id INT, name STRING`.');
  if ('fields' in document && !('schema' in document))
    return { schema: parseSchema(document as SchemaLike), policy: settlePolicy() };
  const faults: string[] = [];
  if (!validate(contractSchema, document, faults)) throw invalid(listFaults('The contract has', faults));
  const { $schema: _editorHint, schema, ...policy } = document as Record<string, unknown>;
  return { schema: parseSchema(schema as SchemaLike), policy: settlePolicy(policy) };
}
