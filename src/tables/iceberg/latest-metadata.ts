// Finds the metadata file that describes an Iceberg table's folder now.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { Storage } from '../../storage/storage.js';

/** A Hadoop catalog writes `v3.metadata.json`, and the others `00003-UUID.metadata.json`. */
const METADATA_FILE = /^(?:v(\d+)|(\d{5,})-[\da-f-]+)(?:\.gz)?\.metadata\.json(?:\.gz)?$/;

export interface MetadataFile {
  readonly path: string;
  readonly isGzipped: boolean;
  /** Whether the file's name is its commit. Otherwise a catalog names the current file, and this is only the newest. */
  readonly isCertain: boolean;
}

/** `folder` is the table's, or its `metadata`. Undefined where it is no Iceberg table. */
export async function latestMetadata(storage: Storage, folder: string): Promise<MetadataFile | undefined> {
  const entries = await storage.list(folder, (name) => name === 'metadata' || METADATA_FILE.test(name));
  if (entries.length === 1 && entries[0].name === 'metadata')
    return entries[0].kind === 'folder' ? latestMetadata(storage, storage.join(folder, 'metadata')) : undefined;
  const numberOf = (name: string): number => Number(/\d+/.exec(name)?.[0] ?? -1);
  const [latest, next] = entries.map(({ name }) => name).sort((left, right) => numberOf(right) - numberOf(left));
  if (latest === undefined) return undefined;
  if (next !== undefined && numberOf(next) === numberOf(latest)) {
    const message = `${folder} has both ${latest} and ${next}, and only its catalog knows which is current. Name that file.`;
    throw new SchemacastError('UNSUPPORTED_FILE', printable(message));
  }
  return { path: storage.join(folder, latest), isGzipped: latest.includes('.gz'), isCertain: latest.startsWith('v') };
}
