// What goes wrong with a request: whether to try it again, and how to tell of it.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { S3Location } from './location.js';
import type { S3Credentials } from './settings.js';

export type Verb = 'read' | 'write';

export interface Failure {
  /** Absent where no whole answer came. */
  readonly status?: number;
  /** S3's name for the error, such as `SlowDown`. */
  readonly code?: string;
  readonly message?: string;
}

const MOST_MESSAGE_LENGTH = 300;
const TRANSIENT_STATUSES = [408, 429, 500, 502, 503, 504];
/** These also come with status 200, 400 or 409. */
const TRANSIENT_CODES = [
  'InternalError',
  'ServiceUnavailable',
  'SlowDown',
  'RequestTimeout',
  'IncompleteBody',
  'XAmzContentSHA256Mismatch',
  'OperationAborted',
  'ConditionalRequestConflict',
];

const CURES: Readonly<Record<string, string>> = {
  NoSuchBucket: 'there is no such bucket. Check its name, and the endpoint',
  NoSuchKey: 'there is no such object or prefix. Check the path',
  AccessDenied: 'access is denied. Check what these credentials may do',
  InvalidAccessKeyId: 'the store does not know the access key. Check AWS_ACCESS_KEY_ID, and the endpoint',
  SignatureDoesNotMatch: 'the store refused the signature. Check AWS_SECRET_ACCESS_KEY',
  ExpiredToken: 'the credentials have expired. Renew them',
  InvalidToken: 'the store refused the session token. Check AWS_SESSION_TOKEN',
  RequestTimeTooSkewed: "this machine's clock is too far from the store's. Set the clock",
  InvalidObjectState: 'the object is archived. Restore it first',
  PermanentRedirect: 'the bucket is in another region. Set AWS_REGION',
  AuthorizationHeaderMalformed: 'the bucket is in another region. Set AWS_REGION',
};

export function isTransient({ status, code = '' }: Failure): boolean {
  return status === undefined || TRANSIENT_STATUSES.includes(status) || TRANSIENT_CODES.includes(code);
}

/** A store may quote the request in its answer. */
export function withoutSecrets(text: string, { accessKeyId, secretAccessKey, sessionToken }: S3Credentials): string {
  const secrets = [sessionToken, secretAccessKey, accessKeyId].filter((secret) => secret !== undefined);
  return secrets
    .flatMap((secret) => [secret, encodeURIComponent(secret)])
    .reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
}

export function s3Error(verb: Verb, { path }: S3Location, reason: string, isMissing = false): SchemacastError {
  const code = verb === 'write' ? 'FAILED_WRITE_FILE' : isMissing ? 'PATH_NOT_FOUND' : 'FAILED_READ_FILE';
  return new SchemacastError(code, printable(`Cannot ${verb} ${path}: ${reason}.`));
}

export const notFound = (location: S3Location): SchemacastError => s3Error('read', location, CURES.NoSuchKey, true);

export function errorOf(failure: Failure, verb: Verb, location: S3Location, attempts: number): SchemacastError {
  const { status, code = '', message = '' } = failure;
  if (Object.hasOwn(CURES, code)) return s3Error(verb, location, CURES[code], status === 404);
  const detail = [code, message.slice(0, MOST_MESSAGE_LENGTH).replace(/\.$/, '')].filter(Boolean).join(': ');
  const what = status === undefined ? detail : `the store answered ${status}${detail && ` (${detail})`}`;
  if (!isTransient(failure)) return s3Error(verb, location, what, status === 404);
  const cure = status === undefined ? 'Check the endpoint and the network' : 'Try again later';
  return s3Error(verb, location, `${what}, in ${attempts} ${attempts === 1 ? 'attempt' : 'attempts'}. ${cure}`);
}
