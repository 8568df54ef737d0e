// Reads whatever names a target: the text of a schema, a file or folder of them in any dialect, or data to take the schema from.

import type { Contract } from '../contracts/contract.js';
import { chooseModel } from '../dialects/choose-model.js';
import { CONTRACT_KEYS, type ContractOptions } from '../dialects/options.js';
import { advise, capitalized } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { checkOptions } from '../errors/options.js';
import { printable } from '../errors/quote.js';
import { FORMATS, formatOfName } from '../formats/registry.js';
import { inFile } from '../storage/errors.js';
import { withoutOrigins } from '../types/origin.js';
import type { Host } from './host.js';
import { placeInArchive } from './input/archives.js';
import {
  contentOfFile,
  type FileModel,
  holdsSchemas,
  modelsOfFile,
  modelsOfFolder,
  modelsOfText,
  unclearError,
} from './schema-files.js';
import { isTableFolder, tableContract } from './table-contract.js';

export { readText } from './schema-files.js';

/** One word, or a line that ends in an extension. DDL ends so only within a comment. */
const LOOKS_LIKE_A_PATH = /^[^\s:<(`]+$|^s3[an]?:\/\/|^(?!.*\s--\s).*[^\s.]\.[a-z]\w*$/i;

/** All the tables that a source describes. */
export interface SchemaSource {
  readonly kind: 'schema' | 'folder' | 'data';
  readonly models: readonly FileModel[];
  /** The files of a folder that describe no table. */
  readonly passedOver: readonly string[];
}

const only = (kind: SchemaSource['kind'], contract: Contract): SchemaSource => ({
  kind,
  models: [{ names: [], file: '', text: '', read: () => contract }],
  passedOver: [],
});

/** Whether a path names data, and not a schema or a folder of them. What could be either is refused. */
export async function holdsData(path: string, host: Host): Promise<boolean> {
  const entry = await host
    .storageFor(path)
    .stat(path)
    .catch(() => undefined);
  if (entry?.kind === 'folder') return !(await isTableFolder(path, host)) && !(await holdsSchemas(path, host));
  if (!entry) return (await placeInArchive(path, host)) !== undefined;
  if (entry.kind !== 'file') return false;
  const content = await contentOfFile(path, host);
  if (content === 'unclear') throw inFile(unclearError(), path);
  return content === 'data';
}

/** Says that a schema comes from rows, unless the file's name promises a format that states its types. */
export function inferenceNotes(path: string): string[] {
  const format = formatOfName(path);
  if (format && !FORMATS[format].holdsText) return [];
  const couldBeASchema = !format || /\.json$/i.test(path);
  const cure = couldBeASchema
    ? ` ${capitalized(`if it is a schema, ${advise('schemaFormat')} with its dialect.`)}`
    : '';
  return [printable(`The schema was inferred from the data in ${path === '-' ? 'standard input' : path}.${cure}`)];
}

async function sourceAt(path: string, isFolder: boolean, options: ContractOptions, host: Host): Promise<SchemaSource> {
  const { schemaFormat } = options;
  const table = isFolder && schemaFormat !== 'data' ? await tableContract(path, host) : undefined;
  if (table) return only('schema', table);
  if (schemaFormat === undefined ? await holdsData(path, host) : schemaFormat === 'data') {
    const { readInputSchema } = await import('./read-schema.js');
    const schema = withoutOrigins((await readInputSchema(path, {}, host)).schema);
    const notes = schemaFormat ? [] : inferenceNotes(path);
    return only('data', { schema, policy: {}, ...(notes.length > 0 && { notes }) });
  }
  if (isFolder) return { kind: 'folder', ...(await modelsOfFolder(path, options, host)) };
  return { kind: 'schema', models: (await modelsOfFile(path, options, host)) ?? [], passedOver: [] };
}

export async function readSchemaSource(source: string, options: ContractOptions, host: Host): Promise<SchemaSource> {
  checkOptions(options, CONTRACT_KEYS);
  if (typeof source !== 'string')
    throw new SchemacastError('INVALID_ARGUMENT', 'readContract takes a path or the text of a schema.');
  // Standard input is for data.
  if (source === '-')
    throw new SchemacastError('PATH_NOT_FOUND', 'A schema cannot be read from "-". Name a file, or give its text.');
  const entry = await host
    .storageFor(source)
    .stat(source)
    .catch((error) => {
      if (LOOKS_LIKE_A_PATH.test(source) && !/^[{[]/.test(source)) throw error;
    });
  if (entry)
    return sourceAt(source, entry.kind === 'folder', options, host).catch((error) => {
      throw inFile(error, source);
    });
  const models = (await modelsOfText({ text: source }, options)) ?? [];
  return { kind: 'schema', models: models.map((model) => ({ ...model, file: '', text: source })), passedOver: [] };
}

/** The one table of a source that `model` names, or that it has. */
export function modelIn(found: SchemaSource, source: string, model: string | undefined): FileModel {
  try {
    return chooseModel(found.models, model);
  } catch (error) {
    throw found.models[0]?.text === source ? error : inFile(error, /\n/.test(source) ? undefined : source);
  }
}

export async function readContractFrom(source: string, options: ContractOptions, host: Host): Promise<Contract> {
  return modelIn(await readSchemaSource(source, options, host), source, options.model).read();
}
