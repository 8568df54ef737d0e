// Where a table's files are, and how the URIs in its log become paths.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { percentDecoded } from '../../storage/partitions.js';
import type { Storage } from '../../storage/storage.js';

export const LOG_FOLDER = '_delta_log';

/** What a table needs from the platform. */
export interface Platform {
  storageFor(path: string): Storage;
}

export interface TableLocation {
  /** The table's folder. */
  readonly path: string;
  readonly platform: Platform;
}

export function pathIn({ path, platform }: TableLocation, ...names: readonly string[]): string {
  return platform.storageFor(path).join(path, ...names);
}

/** For `catch`: gives undefined where a path does not exist. */
export function unlessMissing(error: unknown): undefined {
  const code = (error as { code?: string } | undefined)?.code;
  if (code === 'PATH_NOT_FOUND' || code === 'ENOENT') return undefined;
  throw error;
}

const SCHEME = /^[a-z][a-z\d+.-]+:\//i;

/** One spelling for all the URIs of a file. */
export function decodedPath(uri: string): string {
  return percentDecoded(uri)
    .replace(/^file:(?:\/\/(?:localhost)?)?(?=\/)/, '')
    .replace(/^s3[an]:/, 's3:');
}

/** The file that a URI of the log stands for. It is absolute in a shallow clone, and otherwise lies within `folders`. */
export function resolveUri(table: TableLocation, uri: string, ...folders: readonly string[]): string {
  const path = decodedPath(uri);
  if (!SCHEME.test(path) && !path.startsWith('/')) return pathIn(table, ...folders, path);
  // Whoever can write a log must not thereby choose what else is read with the reader's rights.
  if (SCHEME.exec(path)?.[0] === SCHEME.exec(table.path)?.[0]) return path;
  const message = `The Delta table ${table.path} names ${path}, which is on another kind of storage. Read the table where its files are, or make a deep clone.`;
  throw new SchemacastError('DELTA_UNSUPPORTED_FEATURES_FOR_READ', printable(message));
}

/** A relative path as the log has it. */
export function uriOf(path: string): string {
  return path
    .split('/')
    .map((name) => encodeURIComponent(name).replaceAll('%3D', '='))
    .join('/');
}
