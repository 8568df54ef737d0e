// The folder of a Delta or an Iceberg table as a contract.

import type { Contract } from '../contracts/contract.js';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { printable } from '../errors/quote.js';
import { ByteSink } from '../scalars/byte-sink.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import { inFile } from '../storage/errors.js';
import { latestMetadata, type MetadataFile } from '../tables/iceberg/latest-metadata.js';
import type { Host } from './host.js';
import { hasDeltaLog, noCommits } from './input/table-part.js';

export async function isTableFolder(folder: string, host: Host): Promise<boolean> {
  return (await hasDeltaLog(folder, host)) || (await latestMetadata(host.storageFor(folder), folder)) !== undefined;
}

/** Metadata lists every snapshot that is kept, so it may be far longer than a schema. */
async function metadataText({ path, isGzipped }: MetadataFile, host: Host): Promise<string> {
  const bytes = host.storageFor(path).stream(path);
  const sink = new ByteSink();
  for await (const chunk of isGzipped ? host.gunzip(bytes) : bytes) {
    sink.copy(chunk);
    if (sink.length > LIMITS.recordBytes)
      throw new SchemacastError(
        'LIMIT_EXCEEDED',
        'It is longer than 64 MiB. Expire old snapshots, or give the schema alone.',
      );
  }
  return decodeUtf8(sink.written());
}

/** Undefined for a folder that is no table. */
export async function tableContract(folder: string, host: Host): Promise<Contract | undefined> {
  if (await hasDeltaLog(folder, host)) {
    const { loadSnapshot } = await import('../tables/delta/log/snapshot.js');
    const snapshot = await loadSnapshot({ path: folder, platform: host }, false);
    if (!snapshot) throw noCommits(folder);
    return (await import('../tables/delta/contract.js')).deltaContract(snapshot);
  }
  const found = await latestMetadata(host.storageFor(folder), folder);
  if (!found) return undefined;
  const { icebergContract } = await import('../dialects/iceberg.js');
  const contract = await metadataText(found, host)
    .then(icebergContract)
    .catch((error) => Promise.reject(inFile(error, found.path)));
  const note = `The schema is that of ${found.path}, the newest metadata file. If the catalog points to another, name that file.`;
  return found.isCertain ? contract : { ...contract, notes: [...(contract.notes ?? []), printable(note)] };
}
