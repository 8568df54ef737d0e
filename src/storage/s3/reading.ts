// Reads one version of an object, by ranges. Each range is a request of its own, so a cut connection costs only that
// range, and no connection stands idle while the run is busy.

import { isEncoded, type S3Client } from './client.js';
import { s3Error } from './failures.js';
import type { S3Location } from './location.js';

export interface ObjectVersion {
  readonly size: number;
  readonly etag?: string;
  readonly modified?: number;
}

const CHUNK_BYTES = 2 ** 20;
const RANGE_BYTES = 4 * CHUNK_BYTES;
const RANGES_AHEAD = 3;

/** Listings and headers do not all quote an ETag alike. */
const bare = (etag: string): string => etag.replace(/^W\/|"/g, '');

/** The object that has this key now, if any. */
export async function currentVersion(client: S3Client, location: S3Location): Promise<ObjectVersion | undefined> {
  const request = { location, verb: 'read' } as const;
  const { status, headers } = await client.send({
    ...request,
    method: 'HEAD',
    headers: { 'accept-encoding': 'identity' },
    accepts: [403, 404],
  });
  if (status === 404) return undefined;
  if (status === 403) {
    // An answer to HEAD has no body, so another request learns the reason.
    await client.send({ ...request, method: 'GET', headers: { range: 'bytes=0-0' }, length: 1 });
    throw s3Error('read', location, 'access is denied. Check what these credentials may do');
  }
  const size = Number(headers.get('content-length') ?? Number.NaN);
  if (!Number.isSafeInteger(size))
    throw s3Error('read', location, 'the store did not give its size. Check the endpoint');
  const modified = Date.parse(headers.get('last-modified') ?? '') || undefined;
  return { size, etag: headers.get('etag') ?? undefined, modified };
}

export class ObjectReader {
  readonly size: number;
  readonly #client: S3Client;
  readonly #location: S3Location;
  readonly #etag?: string;
  /** Set once the object is found to have a Content-Encoding: the store is then asked to leave that header out. */
  #hidesEncoding = false;

  constructor(client: S3Client, location: S3Location, { size, etag }: ObjectVersion) {
    this.size = size;
    this.#client = client;
    this.#location = location;
    this.#etag = etag ? bare(etag) : undefined;
  }

  /** As from a file, fewer bytes come only at the end. */
  async read(offset: number, most: number): Promise<Uint8Array> {
    const length = Math.min(most, this.size - offset);
    if (length <= 0) return new Uint8Array(0);
    const [location, etag, hidesEncoding] = [this.#location, this.#etag, this.#hidesEncoding];
    const range = `${offset}-${offset + length - 1}`;
    const { status, headers, bytes } = await this.#client.send({
      method: 'GET',
      location,
      verb: 'read',
      query: hidesEncoding ? { 'response-content-encoding': 'identity' } : {},
      headers: { range: `bytes=${range}`, ...(etag !== undefined && { 'if-match': `"${etag}"` }) },
      length,
      accepts: [404, 412, 416],
    });
    // The ETag is compared here too, for a store that ignores If-Match.
    const served = headers.get('etag');
    if (status >= 400 || (etag !== undefined && served !== null && bare(served) !== etag))
      throw s3Error('read', location, 'it was changed or removed while it was being read. Run again');
    if (isEncoded(headers)) {
      if (hidesEncoding) throw s3Error('read', location, 'it has a Content-Encoding. Store it without that header');
      this.#hidesEncoding = true;
      return this.read(offset, length);
    }
    const isThatRange = status === 206 ? headers.get('content-range') === `bytes ${range}/${this.size}` : offset === 0;
    if (!isThatRange || bytes.length !== length)
      throw s3Error('read', location, `the store did not send bytes ${range} of ${this.size}. It must serve ranges`);
    return bytes;
  }

  /** Most readers want only the start, so ranges are fetched ahead only for one that goes on. */
  async *stream(start: number): AsyncGenerator<Uint8Array> {
    const ahead: Promise<Uint8Array>[] = [];
    for (let next = start, taken = 0; next < this.size || ahead.length > 0; taken++) {
      while (next < this.size && ahead.length < (taken < 2 ? 1 : RANGES_AHEAD)) {
        const length = taken === 0 ? CHUNK_BYTES : RANGE_BYTES;
        const range = this.read(next, length);
        // It may be awaited late, or never.
        range.catch(() => {});
        ahead.push(range);
        next += length;
      }
      const bytes = await ahead.splice(0, 1)[0];
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.slice(at, at + CHUNK_BYTES);
    }
  }
}
