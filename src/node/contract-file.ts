import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { ContractOptions } from '../contracts/contract.js';
import type { Contract } from '../contracts/contract-like.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { decodeText } from '../formats/text/decode.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import { withoutOrigins } from '../types/origin.js';
import { parseSchema } from '../types/parse.js';
import { fileError, inFile } from './file-errors.js';
import { formatOfName } from './format-names.js';

/** One word, or a line that ends in an extension. DDL ends so only within a comment. */
const LOOKS_LIKE_A_PATH = /^[^\s:<(`]+$|^(?!.*\s--\s).*[^\s.]\.[a-z]\w*$/i;
/** A key that only a contract has, at the start of a line or of a JSON member. */
const CONTRACT_KEY = /^\s*\{|^["']?(schema|models|sources|seeds|snapshots|apiVersion)["']?\s*:(?!\s*[a-z_]+\s*(,|$))/m;
const JSON_CONTRACT_KEY = /"(schema|fields|models|sources|onInvalid|columns)"\s*:/;
const SCHEMA_FILE = /\.(ya?ml|ddl|sql|schema)$/i;
const DDL_START = /^\s*(--|\/\*|struct\s*<|(\w+|`[^`]+`)( +| *: *)[a-z_]+\s*([,(<]|not null|comment|$))/i;

/** The text of a file, cut short just past the limit of a schema's length. */
export async function readText(path: string): Promise<string> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of decodeText(createReadStream(path, { end: LIMITS.schemaLength }), {})) chunks.push(chunk);
  return decodeUtf8(Buffer.concat(chunks));
}

/** Whether a path names data, and not a schema or a contract. */
export async function holdsData(path: string): Promise<boolean> {
  const entry = await stat(path).catch(() => undefined);
  if (!entry?.isFile()) return entry?.isDirectory() ?? false;
  if (SCHEMA_FILE.test(path)) return false;
  if (formatOfName(path) && !/\.json$/i.test(path)) return true;
  const text = await readText(path).catch(() => undefined);
  if (text === undefined) return true;
  // JSON is data when it is an array, a record a line, or one record with none of a contract's keys.
  if (/^\s*[[{]/.test(text)) return /^\s*\[|\}\s*\n\s*\{/.test(text) || !JSON_CONTRACT_KEY.test(text);
  return !CONTRACT_KEY.test(text) && !DDL_START.test(text);
}

async function fromText(text: string, isContract: boolean, options: ContractOptions): Promise<Contract> {
  // As likely as not an unset variable or a failed command, and every input would conform to it.
  if (text.trim() === '')
    throw new SchemacastError(
      'INVALID_ARGUMENT',
      'The schema is empty. Give DDL such as "id INT", or the path of a file.',
    );
  if (!isContract && !CONTRACT_KEY.test(text)) return { schema: parseSchema(text), policy: {} };
  return (await import('../contracts/contract.js')).parseContract(text, options);
}

async function fromFile(path: string, options: ContractOptions): Promise<Contract> {
  if (!(await holdsData(path))) return fromText(await readText(path), /\.(ya?ml|json)$/i.test(path), options);
  const { readSchema } = await import('./read-schema.js');
  return { schema: withoutOrigins((await readSchema(path)).schema), policy: {} };
}

/**
 * Reads whatever `--schema` takes: DDL text, or the path of DDL, Spark JSON, a contract, or data to take the schema from.
 *
 * @example
 * const { schema, policy } = await readContract('orders.yaml');
 */
export async function readContract(source: string, options: ContractOptions = {}): Promise<Contract> {
  if (typeof source !== 'string')
    throw new SchemacastError('INVALID_ARGUMENT', 'readContract takes a path or the text of a schema.');
  const entry = await stat(source).catch((error) => {
    if (LOOKS_LIKE_A_PATH.test(source) && !source.startsWith('{')) throw fileError(error, 'read', source);
  });
  if (!entry) return fromText(source, false, options);
  return fromFile(source, options).catch((error) => {
    throw inFile(error, source);
  });
}
