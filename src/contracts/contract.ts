import { parseDocument, visit } from 'yaml';
import * as z from 'zod/mini';
import { described, isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { printable } from '../errors/quote.js';
import { policySchema, settlePolicy } from '../reconcile/policy-schema.js';
import type { StructType } from '../types/model.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import type { Contract } from './contract-like.js';
import { dbtModels } from './sources/dbt.js';
import { chooseModel, invalidContract, parsed } from './sources/models.js';
import { odcsModels } from './sources/odcs.js';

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
    throw invalidContract(`The contract is not valid YAML or JSON: ${printable(reason)}.`, error);
  }
}

/** The schema in a file of another tool's making, if it is one. */
function foreignSchema(document: object, model: string | undefined): StructType | undefined {
  if ('apiVersion' in document) return chooseModel(odcsModels(document), model);
  if ('schema' in document) return undefined;
  if ('fields' in document) return parseSchema(document as SchemaLike);
  const isDbt = ['models', 'sources', 'seeds', 'snapshots'].some((key) => key in document);
  return isDbt ? chooseModel(dbtModels(document, model), model) : undefined;
}

/**
 * Reads the text of a contract: YAML or JSON with `schema` and any policy keys, an Open Data Contract Standard 3 file,
 * dbt's model YAML, or a schema in Spark JSON.
 *
 * @example
 * const { schema, policy } = parseContract('schema: id INT NOT NULL\nonInvalid: reject');
 */
export function parseContract(text: string, options?: ContractOptions): Contract {
  if (typeof text !== 'string')
    throw new SchemacastError(
      'INVALID_ARGUMENT',
      `parseContract takes the text of a contract, not ${described(text)}.`,
    );
  const document = parseYaml(text);
  if (!isObject(document))
    throw invalidContract('A contract must be an object with the key `schema`, such as `schema: id INT, name STRING`.');
  const foreign = foreignSchema(document, options?.model);
  if (foreign) return { schema: foreign, policy: {} };
  parsed(contractSchema, document);
  const { $schema: _editorHint, schema, ...policy } = document;
  return { schema: parseSchema(schema as SchemaLike), policy: settlePolicy(policy) };
}
