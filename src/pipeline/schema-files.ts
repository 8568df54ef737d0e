// Finds out what a path holds where a schema is wanted, and reads the tables of a file or a folder of schemas.

import { linksIn } from '../dialects/links.js';
import type { Model } from '../dialects/models.js';
import type { ContractOptions } from '../dialects/options.js';
import { type Content, contentOf, dialectOfName, dialectOfText, isUnreadLanguage } from '../dialects/recognize.js';
import { advise } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { formatOfName } from '../formats/registry.js';
import { decodeText } from '../formats/text/decode.js';
import { ByteSink } from '../scalars/byte-sink.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import { inFile } from '../storage/errors.js';
import { parseSchema } from '../types/parse.js';
import type { Host } from './host.js';

/** dbt's manifest holds the SQL of a whole project, and of its packages. */
const LONGEST_MANIFEST = 2 ** 28;
const MOST_LINKED_FILES = 1000;
/** A folder is taken for data after this many files of it, if no schema came first. */
const DATA_FILES_LOOKED_AT = 20;
const DEEPEST_FOLDER = 32;
const DBT_PROJECT = 'dbt_project.yml';
const NOT_DBT_SOURCE = [DBT_PROJECT, 'target', 'dbt_packages', 'logs', 'macros', 'profiles.yml'];

/** A table, with the file that describes it. */
export interface FileModel extends Model {
  /** From the folder that was named. Empty where the file itself was. */
  readonly file: string;
  /** All that it is read from, to tell that a table which cannot be read has not changed. */
  readonly text: string;
}

/** The text of a file, cut short soon after the limit of a schema's length. */
export async function readText(path: string, host: Host): Promise<string> {
  const sink = new ByteSink();
  let most: number | undefined;
  for await (const chunk of decodeText(host.storageFor(path).stream(path), {})) {
    sink.copy(chunk);
    most ??= decodeUtf8(chunk.subarray(0, 200)).includes('"dbt_schema_version"')
      ? LONGEST_MANIFEST
      : LIMITS.schemaLength;
    if (sink.length > most) break;
  }
  return decodeUtf8(sink.written());
}

export async function contentOfFile(path: string, host: Host): Promise<Content> {
  if (dialectOfName(path)) return 'schema';
  if (isUnreadLanguage(path)) return 'unclear';
  if (formatOfName(path) && !/\.json$/i.test(path)) return 'data';
  const text = await readText(path, host).catch(() => undefined);
  return text === undefined ? 'data' : contentOf(text);
}

export function unclearError(): SchemacastError {
  const message = `It looks like a schema, but is in no dialect that can be read. If it is data, ${advise('schemaFormat', 'data')}.`;
  return new SchemacastError('UNSUPPORTED_FORMAT', message);
}

/** The files under a folder, by their paths from it, in order. What is hidden or installed is left out. */
async function* filesUnder(folder: string, host: Host, within: readonly string[] = []): AsyncGenerator<string> {
  if (within.length > DEEPEST_FOLDER)
    throw new SchemacastError('LIMIT_EXCEEDED', `${folder} holds folders ${DEEPEST_FOLDER} deep, or a link to itself.`);
  const storage = host.storageFor(folder);
  const listed = await storage.list(
    storage.join(folder, ...within),
    (name) => !/^\.|^(?:node_modules|__pycache__)$/.test(name),
  );
  const isDbtProject = listed.some(({ name }) => name === DBT_PROJECT);
  const entries = listed
    .filter(({ name }) => !(isDbtProject && NOT_DBT_SOURCE.includes(name)))
    .sort((left, right) => (left.name < right.name ? -1 : 1));
  for (const { name, kind } of entries) {
    if (kind === 'folder') yield* filesUnder(folder, host, [...within, name]);
    else if (kind === 'file') yield [...within, name].join('/');
  }
}

const pathUnder = (folder: string, file: string, host: Host): string =>
  host.storageFor(folder).join(folder, ...file.split('/'));

/** Prose may quote a schema, so within a folder only some names are looked into. */
async function contentUnder(folder: string, file: string, host: Host): Promise<Content | 'other'> {
  const isWorthALook =
    dialectOfName(file) || isUnreadLanguage(file) || formatOfName(file) || /(?:\.txt|(?:^|\/)[^./]+)$/i.test(file);
  return isWorthALook ? contentOfFile(pathUnder(folder, file, host), host) : 'other';
}

/** Whether a folder holds schemas, and not the parts of a data set, beside which Spark lets a file such as `_schema.json` lie. */
export async function holdsSchemas(folder: string, host: Host): Promise<boolean> {
  let dataFiles = 0;
  let hasSideFile = false;
  for await (const file of filesUnder(folder, host)) {
    const content = await contentUnder(folder, file, host);
    const isBeside = /^_|\/_[^/]*\//.test(file);
    if (content === 'schema' || content === 'unclear') {
      if (!isBeside) return true;
      hasSideFile = true;
    } else if (content === 'data' && !isBeside && ++dataFiles === DATA_FILES_LOOKED_AT) return false;
  }
  return hasSideFile && dataFiles === 0;
}

/** The files that a schema refers to, and those that they do. One that is missing is left for the reader to name. */
async function linkedTexts(path: string, text: string, host: Host): Promise<Map<string, string>> {
  const storage = host.storageFor(path);
  const texts = new Map<string, string>();
  const links = new Set(linksIn(text, ''));
  // A set visits what is added to it on the way.
  for (const link of links) {
    if (links.size > MOST_LINKED_FILES)
      throw new SchemacastError(
        'LIMIT_EXCEEDED',
        `A schema may refer to ${MOST_LINKED_FILES} files, and this one refers to more.`,
      );
    const parts = [...path.split(/[/\\]/).slice(0, -1), ...link.split('/')];
    for (let at = parts.indexOf('..', 1); at > 0 && !/^\.{0,2}$/.test(parts[at - 1]); at = parts.indexOf('..', 1))
      parts.splice(at - 1, 2);
    const linked = parts.join('/');
    if ((await storage.stat(linked).catch(() => undefined))?.kind !== 'file') continue;
    texts.set(link, await readText(linked, host));
    for (const further of linksIn(texts.get(link) ?? '', link)) links.add(further);
  }
  return texts;
}

export async function modelsOfText(
  file: { readonly text: string; readonly path?: string; readonly linked?: ReadonlyMap<string, string> },
  options: ContractOptions,
  onlyIfKnown = false,
): Promise<Model[] | undefined> {
  const { text, path } = file;
  // As likely as not an unset variable or a failed command, and every input would conform to it.
  if (text.trim() === '')
    throw new SchemacastError(
      'INVALID_ARGUMENT',
      'The schema is empty. Give DDL such as "id INT", or the path of a file.',
    );
  if ((options.schemaFormat ?? dialectOfText(text, path)) === 'ddl')
    return [{ names: [], read: () => ({ schema: parseSchema(text), policy: {} }) }];
  return (await import('../dialects/parse-contract.js')).parseModels(file, options, onlyIfKnown);
}

/** Runs `read`, adding the file to what it refuses. */
function naming<Result>(path: string, read: () => Result): () => Result {
  return () => {
    try {
      return read();
    } catch (error) {
      throw inFile(error, path);
    }
  };
}

export async function modelsOfFile(
  path: string,
  options: ContractOptions,
  host: Host,
  file = '',
): Promise<FileModel[] | undefined> {
  const own = await readText(path, host);
  const linked = await linkedTexts(path, own, host);
  const text = [own, ...linked.values()].join('\n');
  const models = await modelsOfText({ text: own, path, linked }, options, file !== '');
  return models?.map((model) => ({
    ...model,
    file,
    text,
    read: naming(path, model.read),
    withOrigins: model.withOrigins && naming(path, model.withOrigins),
  }));
}

/** A file that is one schema is named by its path, without the extensions: `sales/orders`. */
export const nameOfFile = (file: string): string =>
  file.replace(/(?:\.(?:schema|odcs|datacontract|contract))?\.\w+$/i, '');

/** A query, such as a model of dbt's, has a name like a schema's. */
const isQuery = (path: string, text: string): boolean =>
  /\.sql$/i.test(path) &&
  dialectOfText(text, path) === 'ddl' &&
  /\{[{%]|^\s*(?:select|with|insert|update|delete|merge|create|alter|drop|grant)\s+(?!\w+\s*(?:,|$))/im.test(text);

/** The tables of a folder, and the files in it that describe none. A file that cannot be parsed is a table that cannot be read. */
export async function modelsOfFolder(
  folder: string,
  options: ContractOptions,
  host: Host,
): Promise<{ models: FileModel[]; passedOver: string[] }> {
  const models: FileModel[] = [];
  const passedOver: string[] = [];
  for await (const file of filesUnder(folder, host)) {
    const path = pathUnder(folder, file, host);
    const content = await contentUnder(folder, file, host);
    const text = content === 'schema' || content === 'unclear' ? await readText(path, host) : '';
    const failing = (error: unknown): FileModel[] => {
      if (!(error instanceof SchemacastError)) throw error;
      const read = (): never => {
        throw inFile(error, path);
      };
      return [{ names: [], file, text, read }];
    };
    const isSchema = text.trim() !== '' && !isQuery(path, text);
    const found = !isSchema
      ? []
      : content === 'unclear'
        ? failing(unclearError())
        : await modelsOfFile(path, options, host, file).catch(failing);
    if (!found?.some(({ role }) => role !== 'empty')) passedOver.push(file);
    for (const model of found ?? [])
      models.push({ ...model, names: model.names.length > 0 ? model.names : [nameOfFile(file)], isDefault: false });
  }
  return { models, passedOver };
}
