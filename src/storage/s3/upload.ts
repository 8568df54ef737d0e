// An output as a multipart upload. Its parts are sent as they fill, and S3 shows nothing until the upload is completed.

import type { Encoded } from '../../formats/table.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import type { PendingFile } from '../storage.js';
import type { S3Answer, S3Client, S3Request } from './client.js';
import { s3Error } from './failures.js';
import type { S3Location } from './location.js';
import { childText, escapeXml } from './xml.js';

const MIB = 2 ** 20;
const MOST_PARTS = 10_000;
const PARTS_UNDER_WAY = 3;
/** Marks the object as this upload's, for when the answer that says so is lost. */
const MARK_HEADER = 'x-amz-meta-schemacast-upload';

/** S3 takes at most 10,000 parts, of 5 MiB or more. They grow late, since some stores want them all of one size. */
export function partBytes(number: number): number {
  if (number <= 5000) return 8 * MIB;
  return number <= 7500 ? 32 * MIB : 128 * MIB;
}

export class Upload implements PendingFile {
  readonly location: S3Location;
  readonly #client: S3Client;
  readonly #id: string;
  readonly #mark: string;
  readonly #onEnd: () => void;
  /** The ETag of each part that was started. */
  readonly #parts: Promise<string>[] = [];
  #waiting = new ByteSink();
  #isCommitted = false;
  #aborting?: Promise<void>;

  private constructor(client: S3Client, location: S3Location, id: string, mark: string, onEnd: () => void) {
    this.location = location;
    this.#client = client;
    this.#id = id;
    this.#mark = mark;
    this.#onEnd = onEnd;
  }

  /** It starts at once, so that a missing bucket or permission is known before any row is read. */
  static async start(client: S3Client, location: S3Location, onEnd: () => void): Promise<Upload> {
    const mark = crypto.randomUUID();
    const { xml } = await client.send({
      method: 'POST',
      location,
      verb: 'write',
      query: { uploads: '' },
      headers: { [MARK_HEADER]: mark },
      root: 'InitiateMultipartUploadResult',
    });
    const id = childText(xml, 'UploadId');
    if (!id) throw s3Error('write', location, 'the store started no upload. Check the endpoint');
    return new Upload(client, location, id, mark, onEnd);
  }

  get isCommitted(): boolean {
    return this.#isCommitted;
  }

  // These are bound, since a wrapper such as gzip's copies the members of the file that it wraps.
  readonly write = async (bytes: Encoded): Promise<void> => {
    for (const piece of bytes instanceof Uint8Array ? [bytes] : bytes) {
      for (let at = 0; at < piece.length; ) {
        const room = partBytes(this.#parts.length + 1) - this.#waiting.length;
        const end = Math.min(piece.length, at + room);
        this.#waiting.copy(piece, at, end);
        if (end - at === room) await this.#sendWaiting();
        at = end;
      }
    }
  };

  readonly close = async (): Promise<void> => {
    if (this.#waiting.length > 0 || this.#parts.length === 0) await this.#sendWaiting();
    await Promise.all(this.#parts);
  };

  readonly commit = async (): Promise<void> => {
    await this.close();
    const parts = (await Promise.all(this.#parts)).map(
      (etag, at) => `<Part><PartNumber>${at + 1}</PartNumber><ETag>${escapeXml(etag)}</ETag></Part>`,
    );
    const document = `<CompleteMultipartUpload xmlns="http://s3.amazonaws.com/doc/2006-03-01/">${parts.join('')}</CompleteMultipartUpload>`;
    try {
      const body = new TextEncoder().encode(document);
      const headers = { 'content-type': 'application/xml' };
      await this.#send({ method: 'POST', headers, body, root: 'CompleteMultipartUploadResult' });
    } catch (error) {
      if (!(await this.#hasAppeared())) throw error;
    }
    this.#isCommitted = true;
    this.#onEnd();
  };

  readonly abort = (): Promise<void> => {
    this.#aborting ??= this.#isCommitted ? Promise.resolve() : this.#clear();
    return this.#aborting;
  };

  #send(request: Omit<S3Request, 'location' | 'verb'>): Promise<S3Answer> {
    const query = { ...request.query, uploadId: this.#id };
    return this.#client.send({ ...request, query, location: this.location, verb: 'write' });
  }

  async #sendWaiting(): Promise<void> {
    if (this.#aborting) throw s3Error('write', this.location, 'its upload was aborted');
    const number = this.#parts.length + 1;
    if (number > MOST_PARTS)
      throw s3Error('write', this.location, 'it is too large for one upload. Write a folder, by ending the path in /');
    const body = this.#waiting.written();
    this.#waiting = new ByteSink();
    const part = this.#send({ method: 'PUT', query: { partNumber: String(number) }, body }).then(({ headers }) => {
      const etag = headers.get('etag');
      if (etag === null) throw s3Error('write', this.location, 'the store gave a part no ETag. Check the endpoint');
      return etag;
    });
    // Its failure is met when it is waited for.
    part.catch(() => {});
    this.#parts.push(part);
    await this.#parts[number - PARTS_UNDER_WAY];
  }

  /** An attempt to complete the upload may have succeeded unseen, so that the next one finds no upload. */
  async #hasAppeared(): Promise<boolean> {
    const request = { method: 'HEAD', location: this.location, verb: 'write', cleansUp: true } as const;
    const answer = await this.#client.send(request).catch(() => undefined);
    return answer?.headers.get(MARK_HEADER) === this.#mark;
  }

  async #clear(): Promise<void> {
    try {
      // A part that arrives after the abort may be kept, and charged for.
      await Promise.allSettled(this.#parts);
      await this.#send({ method: 'DELETE', accepts: [404], cleansUp: true });
    } finally {
      this.#onEnd();
    }
  }
}
