// Reads whatever names a target: the text of a schema, a file of one in any dialect, or data to take the schema from.

import type { Contract } from '../contracts/contract.js';
import type { ContractOptions } from '../dialects/registry.js';
import { isDocument, isSchemaName, isSchemaText } from '../dialects/signatures.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { formatOfName } from '../formats/registry.js';
import { decodeText } from '../formats/text/decode.js';
import { ByteSink } from '../scalars/byte-sink.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import { inFile } from '../storage/errors.js';
import { withoutOrigins } from '../types/origin.js';
import { parseSchema } from '../types/parse.js';
import type { Host } from './host.js';

/** One word, or a line that ends in an extension. DDL ends so only within a comment. */
const LOOKS_LIKE_A_PATH = /^[^\s:<(`]+$|^(?!.*\s--\s).*[^\s.]\.[a-z]\w*$/i;

/** The text of a file, cut short soon after the limit of a schema's length. */
export async function readText(path: string, host: Host): Promise<string> {
  const sink = new ByteSink();
  for await (const chunk of decodeText(host.storageFor(path).stream(path), {})) {
    sink.copy(chunk);
    if (sink.length > LIMITS.schemaLength) break;
  }
  return decodeUtf8(sink.written());
}

/** Whether a path names data, and not a schema or a contract. */
export async function holdsData(path: string, host: Host): Promise<boolean> {
  const entry = await host
    .storageFor(path)
    .stat(path)
    .catch(() => undefined);
  if (entry?.kind !== 'file') return entry?.kind === 'folder';
  if (isSchemaName(path)) return false;
  const format = formatOfName(path);
  if (format && !/\.json$/i.test(path)) return true;
  const text = await readText(path, host).catch(() => undefined);
  return text === undefined || !isSchemaText(text);
}

async function fromText(text: string, isContract: boolean, options: ContractOptions): Promise<Contract> {
  // As likely as not an unset variable or a failed command, and every input would conform to it.
  if (text.trim() === '')
    throw new SchemacastError(
      'INVALID_ARGUMENT',
      'The schema is empty. Give DDL such as "id INT", or the path of a file.',
    );
  if (!isContract && !isDocument(text)) return { schema: parseSchema(text), policy: {} };
  return (await import('../dialects/parse-contract.js')).parseContract(text, options);
}

async function fromFile(path: string, options: ContractOptions, host: Host): Promise<Contract> {
  if (!(await holdsData(path, host)))
    return fromText(await readText(path, host), /\.(ya?ml|json)$/i.test(path), options);
  const { readInputSchema } = await import('./read-schema.js');
  return { schema: withoutOrigins((await readInputSchema(path, {}, host)).schema), policy: {} };
}

export async function readContractFrom(source: string, options: ContractOptions, host: Host): Promise<Contract> {
  if (typeof source !== 'string')
    throw new SchemacastError('INVALID_ARGUMENT', 'readContract takes a path or the text of a schema.');
  // Standard input is for data.
  if (source === '-')
    throw new SchemacastError('PATH_NOT_FOUND', 'A schema cannot be read from "-". Name a file, or give its text.');
  const entry = await host
    .storageFor(source)
    .stat(source)
    .catch((error) => {
      if (LOOKS_LIKE_A_PATH.test(source) && !source.startsWith('{')) throw error;
    });
  if (!entry) return fromText(source, false, options);
  return fromFile(source, options, host).catch((error) => {
    throw inFile(error, source);
  });
}
