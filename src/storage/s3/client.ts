// Signs and sends one request to S3, and tries it again for as long as its failure may pass.

import { AwsV4Signer } from 'aws4fetch';
import { ByteSink } from '../../scalars/byte-sink.js';
import { errorOf, type Failure, isTransient, type Verb, withoutSecrets } from './failures.js';
import type { S3Location } from './location.js';
import { REGION_NAME, type S3Credentials, type S3Settings } from './settings.js';
import { childText, parseXml, type XmlElement } from './xml.js';

export interface S3Request {
  readonly method: 'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE';
  readonly location: S3Location;
  /** What the user's run is doing, for the message. */
  readonly verb: Verb;
  /** Whether it is addressed to the bucket, as a listing is. */
  readonly toBucket?: boolean;
  readonly query?: Readonly<Record<string, string>>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: Uint8Array;
  /** The root element of a successful answer. S3 can fail after it has sent status 200, and then sends another. */
  readonly root?: string;
  /** How many bytes of an object were asked for. */
  readonly length?: number;
  /** Statuses other than 2xx that the caller deals with. */
  readonly accepts?: readonly number[];
  /** Whether it removes what a failed run left. It is then sent even if the run was cancelled, but tried less often. */
  readonly cleansUp?: boolean;
}

export interface S3Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly bytes: Uint8Array;
  readonly xml?: XmlElement;
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 20_000;
const CLEAN_UP_ATTEMPTS = 4;
/** A request is given up after so long without an answer or a byte. An upload also gets time for its body. */
const STALL_MS = 60_000;
const SLOWEST_UPLOAD_BYTES_PER_MS = 32;
/** A page of a listing has at most 1,000 keys of 1,024 bytes, each escaped to three times that. */
const MOST_XML_BYTES = 16 * 2 ** 20;

const encoded = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);

async function sha256(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes as BufferSource));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Half of each pause is left to chance, so that clients that failed together do not return together. */
function pause(attempt: number, signal?: AbortSignal): Promise<void> {
  const longest = Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** attempt);
  return new Promise((resolve) => {
    const timer = setTimeout(finish, (longest * (1 + Math.random())) / 2);
    function finish(): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', finish);
      resolve();
    }
    signal?.addEventListener('abort', finish);
  });
}

/** The body, or its start if it is longer than `most`. */
async function bodyOf({ body }: Response, expected: number, most: number, onBytes: () => void): Promise<Uint8Array> {
  const sink = new ByteSink(expected || undefined);
  for await (const chunk of body ?? []) {
    sink.copy(chunk);
    if (sink.length > most) break;
    onBytes();
  }
  return sink.written();
}

/** `fetch` unpacks an object that is stored with a Content-Encoding, which spoils any range of it. */
export const isEncoded = (headers: Headers): boolean =>
  /gzip|deflate|br|zstd/i.test(headers.get('content-encoding') ?? '');

function failureIn({ status, bytes, xml }: S3Answer, { root, accepts = [] }: S3Request): Failure | undefined {
  if (accepts.includes(status)) return undefined;
  if (xml?.name === 'Error') return { status, code: childText(xml, 'Code'), message: childText(xml, 'Message') };
  if (status >= 300) return { status };
  if (root !== undefined && xml?.name !== root)
    return { message: `the answer is ${bytes.length === 0 ? 'empty' : `not a whole ${root}`}` };
  return undefined;
}

export class S3Client {
  readonly #settings: S3Settings;
  readonly #signal?: AbortSignal;
  /** Buckets that turned out to be in another region than the stated one. */
  readonly #regions = new Map<string, string>();
  readonly #signingKeys = new Map<string, ArrayBuffer>();

  constructor(settings: S3Settings, signal?: AbortSignal) {
    this.#settings = settings;
    this.#signal = signal;
  }

  async send(request: S3Request): Promise<S3Answer> {
    const { location, verb, cleansUp, body } = request;
    const signal = cleansUp ? undefined : this.#signal;
    const maxAttempts = Math.min(this.#settings.maxAttempts, cleansUp ? CLEAN_UP_ATTEMPTS : Infinity);
    // The store checks the body against this, so a damaged upload is refused.
    const bodyHash = await sha256(body ?? new Uint8Array(0));
    for (let attempt = 1; ; ) {
      signal?.throwIfAborted();
      const credentials = await this.#settings.credentials();
      const region = this.#regions.get(location.bucket) ?? this.#settings.region;
      const outcome = await this.#exchange(request, await this.#signed(request, region, credentials, bodyHash), signal);
      const failure = 'headers' in outcome ? failureIn(outcome, request) : outcome;
      if (!failure) return outcome as S3Answer;
      signal?.throwIfAborted();
      if ('headers' in outcome && this.#learnRegion(location.bucket, region, outcome)) continue;
      if (!isTransient(failure) || attempt >= maxAttempts) {
        const [code, message] = [failure.code, failure.message].map(
          (text) => text && withoutSecrets(text, credentials),
        );
        throw errorOf({ ...failure, code, message }, verb, location, attempt);
      }
      await pause(attempt++, signal);
    }
  }

  /** Whether the answer says that the bucket is elsewhere, so that the request should be signed again. */
  #learnRegion(bucket: string, tried: string, { status, headers, xml }: S3Answer): boolean {
    const region = headers.get('x-amz-bucket-region') ?? childText(xml, 'Region') ?? '';
    if (![301, 307, 400].includes(status) || !REGION_NAME.test(region) || region === tried) return false;
    if (!this.#regions.has(bucket)) this.#regions.set(bucket, region);
    return this.#regions.get(bucket) === region;
  }

  #urlOf({ location: { bucket, key }, toBucket, query = {} }: S3Request, region: string): string {
    const { endpoint, forcePathStyle } = this.#settings;
    const { protocol, host, pathname } =
      endpoint ?? new URL(`https://s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`);
    // A name with a dot would not match the host's certificate.
    const inPath = forcePathStyle || !/^[a-z\d-]+$/.test(bucket);
    const parts = [...(inPath ? [bucket] : []), ...(toBucket ? [] : key.split('/'))];
    const path = `${pathname.replace(/\/$/, '')}/${parts.map(encoded).join('/')}`;
    const search = Object.entries(query).map(([name, value]) => `${name}=${encoded(value)}`);
    return `${protocol}//${inPath ? '' : `${bucket}.`}${host}${path}${search.length > 0 ? '?' : ''}${search.join('&')}`;
  }

  #signed(request: S3Request, region: string, credentials: S3Credentials, bodyHash: string): Promise<Signed> {
    return new AwsV4Signer({
      ...credentials,
      service: 's3',
      region,
      cache: this.#signingKeys,
      method: request.method,
      url: this.#urlOf(request, region),
      headers: { ...request.headers, 'x-amz-content-sha256': bodyHash },
    }).sign();
  }

  async #exchange(request: S3Request, { url, headers }: Signed, signal?: AbortSignal): Promise<S3Answer | Failure> {
    const { method, body, length } = request;
    const stop = new AbortController();
    const cancel = (): void => stop.abort();
    let timer = setTimeout(cancel, STALL_MS + (body?.length ?? 0) / SLOWEST_UPLOAD_BYTES_PER_MS);
    const onBytes = (): void => {
      clearTimeout(timer);
      timer = setTimeout(cancel, STALL_MS);
    };
    signal?.addEventListener('abort', cancel);
    try {
      // A redirect would take the session token to another host.
      const init = { method, headers, body: body as BodyInit, redirect: 'manual', signal: stop.signal } as const;
      const response = await fetch(url, init);
      const answer = { status: response.status, headers: response.headers };
      if (length !== undefined && response.ok) {
        if (isEncoded(response.headers)) return { ...answer, bytes: new Uint8Array(0) };
        return { ...answer, bytes: await bodyOf(response, length, length, onBytes) };
      }
      const bytes = await bodyOf(response, 0, MOST_XML_BYTES, onBytes);
      return { ...answer, bytes, xml: parseXml(new TextDecoder().decode(bytes)) };
    } catch (error) {
      const { code, message } = ((error as Error).cause ?? error) as { code?: string; message?: string };
      const cause = stop.signal.aborted ? 'timed out' : `failed (${code ?? message})`;
      return { message: `the connection to ${url.host} ${cause}` };
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
      // This ends a body that was left unread.
      stop.abort();
    }
  }
}

interface Signed {
  readonly url: URL;
  readonly headers: Headers;
}
