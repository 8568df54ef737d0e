import type { Contract } from '../contracts/contract.js';
import { described, isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { invalidContract } from './models.js';
import type { ContractOptions } from './registry.js';
import { DIALECT_READERS } from './registry.js';
import { dialectOfDocument } from './signatures.js';
import { parseYaml } from './yaml.js';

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
  return DIALECT_READERS[dialectOfDocument(document)]({ text, document }, options ?? {});
}
