// The input and the outputs, which may be local paths or the URLs of any storage that Spark reaches.

import { mkdir, rmdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { optionName } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { type FormatName, formatOfName } from '../formats/registry.js';
import { nodeHost } from '../node/host.js';
import { stageFolder } from '../node/local-folder.js';
import { followLinks } from '../node/local-paths.js';
import { temporaryPath } from '../node/temporary.js';
import { type Parts, partsOf } from '../pipeline/input/parts.js';
import { fileError, systemCode } from '../storage/errors.js';
import type { Resources } from '../storage/resources.js';
import { SPARK_FORMATS } from './formats.js';
import { type Cluster, submit } from './submit.js';

/** A folder that the driver writes under a hidden name, and then renames. */
export interface Output {
  readonly query: 'accepted' | 'rejects';
  readonly path: string;
  /** For a local folder, so that it is removed however this process ends. The driver chooses one for a URL. */
  readonly staging?: string;
  readonly format: string;
  readonly options: object;
  /** For a Delta table, which is written in place: how, and the columns that it is given. */
  readonly table?: { readonly mode?: string; readonly schema: unknown };
}

export const isUrl = (name: string): boolean => /^[a-z][a-z\d+.-]+:\//i.test(name);

/** With its scheme, since a cluster's default file system is seldom the local one. Only a root ends in a slash. */
export function forSpark(name: string): string {
  if (!isUrl(name)) return `file:${resolve(name)}`;
  const [, root, path] = /^([^:]+:(?:\/\/[^/]*)?)(.*)$/s.exec(name) as string[];
  return root + (path.replace(/\/+$/, '') || '/');
}

const misuse = (message: string): SchemacastError => new SchemacastError('INVALID_OPTIONS', printable(message));

/** Refuses streams, and places that lie within one another. */
export function checkPlaces(names: readonly string[]): void {
  if (names.includes('-')) throw misuse('Spark cannot use standard input or output. Name a file or a folder.');
  const folders = names.map((name) =>
    forSpark(name)
      .replace(/^file:\/+/, 'file:/')
      .replace(/\/?$/, '/'),
  );
  for (const [inner, folder] of folders.entries()) {
    const outer = folders.findIndex((other, at) => at !== inner && folder.startsWith(other));
    if (outer < 0) continue;
    const message = `${names[inner]} is, or lies within, ${names[outer]}. Choose another place for the output.`;
    throw new SchemacastError('UNSUPPORTED_OVERWRITE', printable(message));
  }
}

async function stagedFolder(name: string, resources: Resources): Promise<Pick<Output, 'path' | 'staging'>> {
  if (isUrl(name)) return { path: forSpark(name) };
  await nodeHost.refuseOverlap(undefined, [], name);
  try {
    // Making the staging folder shows that the place can be written. Spark wants to make it anew.
    const folder = await followLinks(name);
    await mkdir(dirname(folder), { recursive: true });
    const { staging } = await stageFolder(name, resources);
    await rmdir(staging);
    return { path: forSpark(folder), staging: forSpark(staging) };
  } catch (error) {
    if (systemCode(error) !== 'ENOTDIR') throw fileError(error, 'write', name);
    throw new SchemacastError(
      'PATH_ALREADY_EXISTS',
      printable(`${name} is not a folder. Remove it, or choose another place.`),
    );
  }
}

export async function folderOutputOf(
  out: string,
  format: FormatName | undefined,
  resources: Resources,
): Promise<Output> {
  const chosen = format ?? formatOfName(out) ?? 'parquet';
  const { writer } = SPARK_FORMATS[chosen];
  if (!writer)
    throw misuse(
      `Spark writes Parquet, CSV or JSON Lines, not ${chosen}. Choose one with ${optionName('outputFormat')}.`,
    );
  return { query: 'accepted', ...writer, ...(await stagedFolder(out, resources)) };
}

export async function rejectsOutputOf(rejects: string, resources: Resources): Promise<Output> {
  if (!(formatOfName(rejects) ?? 'jsonl').startsWith('json'))
    throw misuse(
      `Spark writes rejects as a folder of JSON Lines, which ${rejects} does not suit. Choose another name.`,
    );
  return { query: 'rejects', format: 'text', options: {}, ...(await stagedFolder(rejects, resources)) };
}

/** Has Spark lay out a local copy of a URL: samples of its files, or a table's log. `base` is what the copy stands for. */
export async function sampled(
  url: string,
  cluster: Cluster,
  resources: Resources,
): Promise<{ path: string; base: string }> {
  const folder = temporaryPath(resources);
  const path = join(folder, basename(url));
  await mkdir(folder, { mode: 0o700 });
  return { path, base: await submit<string>({ task: 'sample', input: forSpark(url), into: path }, cluster, resources) };
}

/** The parts of an input. For a URL, they are local samples that Spark fetches. */
export async function locate(input: string, cluster: Cluster, resources: Resources): Promise<Parts> {
  if (!isUrl(input)) {
    const found = await partsOf(input, nodeHost, resources, cluster.signal);
    const archive = found.parts.find((part) => part.archive !== undefined)?.archive;
    if (archive !== undefined)
      throw new SchemacastError(
        'UNSUPPORTED_ON_SPARK',
        printable(`${archive} is a zip archive, which Spark does not read. Unpack it first.`),
      );
    if (found.parts.some(({ size }) => size === undefined))
      throw misuse(`Spark cannot read the stream ${input}. Name a file.`);
    return found;
  }
  const { path: into, base } = await sampled(input, cluster, resources);
  const remote = (text: string): string => text.replaceAll(into, () => base.replace(/\/$/, ''));
  const { parts, notes } = await partsOf(into, nodeHost, resources).catch((error) => {
    throw error instanceof SchemacastError ? new SchemacastError(error.code, remote(error.message)) : error;
  });
  return {
    parts: parts.map((part) => ({ ...part, name: remote(part.name ?? ''), isSample: true })),
    notes: notes.map(remote),
  };
}
