import type { Contract } from '../contracts/contract.js';
import { optionName } from '../errors/advice.js';
import { described, isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { checkOptions } from '../errors/options.js';
import { chooseModel } from './choose-model.js';
import { parseJson, parseYaml } from './documents.js';
import { invalidContract, type Model } from './models.js';
import { CONTRACT_KEYS, type ContractOptions } from './options.js';
import { dialectOfDocument, dialectOfName, dialectOfText, startsAsJson } from './recognize.js';
import { DIALECT_READERS } from './registry.js';
import { type DialectName, signatureOf } from './signatures.js';

/** The text of a schema, with what is known of the file that held it. */
export interface SchemaFile {
  readonly text: string;
  readonly path?: string;
  /** The texts of the files that it refers to, by their paths from its own folder. */
  readonly linked?: ReadonlyMap<string, string>;
}

/** JSON's own reader is many times faster than YAML's, which tells where a slip is. */
const parseAny = (text: string): unknown => (startsAsJson(text) ? parseJson(text) : undefined) ?? parseYaml(text);

/** A document of no dialect is taken for what its file's name suggests, or for a contract, whose reader says what it lacks. */
function fallbackFor(document: unknown, path: string): DialectName {
  const named = dialectOfName(path);
  if (named === 'avro' || named === 'jsonschema') return named;
  if (isObject(document)) return 'fields' in document ? 'spark-json' : 'contract';
  throw invalidContract('A contract must be an object with the key `schema`, such as `schema: id INT, name STRING`.');
}

/** Every table that a text describes. With `onlyIfKnown`, YAML or JSON of no dialect gives undefined and is no error. */
export function parseModels(file: SchemaFile, options: ContractOptions, onlyIfKnown = false): Model[] | undefined {
  const { path = '', linked } = file;
  const text = file.text.replace(/^\ufeff/, '');
  if (options.schemaFormat === 'data')
    throw new SchemacastError(
      'INVALID_OPTIONS',
      `Data is read from a file, and this is text. Name one, or leave ${optionName('schemaFormat')} out.`,
    );
  let dialect = options.schemaFormat ?? dialectOfText(text, path);
  let document: unknown;
  if (dialect === undefined || signatureOf(dialect).hasShape) {
    document = parseAny(text);
    dialect ??= dialectOfName(path) === 'avro' ? 'avro' : dialectOfDocument(document);
    if (dialect === undefined && onlyIfKnown) return undefined;
    dialect ??= fallbackFor(document, path);
    if (dialect === 'contract') document = parseYaml(text);
  } else if (text.length > LIMITS.schemaLength)
    throw new SchemacastError(
      'LIMIT_EXCEEDED',
      `The text of a schema may have ${LIMITS.schemaLength} characters, and this one has more.`,
    );
  const parsedLinks = new Map<string, unknown>();
  function linkedDocument(link: string): unknown {
    const linkedText = linked?.get(link);
    if (linkedText !== undefined && !parsedLinks.has(link)) parsedLinks.set(link, parseAny(linkedText));
    return parsedLinks.get(link);
  }
  return DIALECT_READERS[dialect]({ text, document, linked: linkedDocument }, options);
}

/**
 * Reads the text of a contract, YAML or JSON with `schema` and any policy keys, or of a schema in another dialect: ODCS,
 * dbt, Avro, JSON Schema, BigQuery, Iceberg, CREATE TABLE, Python and more. `notes` tells what was assumed.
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
  checkOptions(options ?? {}, CONTRACT_KEYS);
  // Bare DDL is parseSchema's. Here, text of no other dialect is a contract with a slip in it.
  const path = dialectOfText(text) === 'ddl' ? 'contract.yaml' : undefined;
  return chooseModel(parseModels({ text, path }, options ?? {}) ?? [], options?.model).read();
}
