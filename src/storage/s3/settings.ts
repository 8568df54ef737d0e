// How a store is reached: from the `s3` option, and else from the variables that AWS's own tools read.

import { isObject } from '../../errors/described.js';
import { SchemacastError } from '../../errors/error.js';
import type { Accepted } from '../../errors/options.js';
import { ANYTHING, checkOptions, FLAG, matching, wholeNumber } from '../../errors/options.js';

/** The keys that sign a request. */
export interface S3Credentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
  /** Credentials that come from a function are asked for again shortly before this. */
  readonly expiration?: Date;
}

/** Settings for `s3://` paths. Each takes the place of an AWS variable. */
export interface S3Options {
  /** The URL of a store other than Amazon's, such as `http://127.0.0.1:9000`. */
  readonly endpoint?: string;
  readonly region?: string;
  /** Keys, or a function that gives them, such as any of the AWS SDK's credential providers. */
  readonly credentials?: S3Credentials | (() => S3Credentials | Promise<S3Credentials>);
  /** Whether the bucket is named in the URL's path, and not in its host. True by default with an `endpoint`. */
  readonly forcePathStyle?: boolean;
  /** How often a request is tried, the first time included. */
  readonly maxAttempts?: number;
}

export interface S3Settings {
  readonly endpoint?: URL;
  readonly region: string;
  readonly forcePathStyle: boolean;
  readonly maxAttempts: number;
  credentials(): Promise<S3Credentials>;
}

export type Variables = Readonly<Record<string, string | undefined>>;
export type CredentialSource = () => S3Credentials | Promise<S3Credentials>;

export const REGION_NAME = /^[a-z\d][\w-]*$/i;
const DEFAULT_ATTEMPTS = 8;
const RENEWAL_MARGIN_MS = 5 * 60_000;

/** The option checker quotes a wrong value, so those that may hold a secret are checked here instead. */
const S3_KEYS: Readonly<Record<keyof S3Options, Accepted>> = {
  endpoint: ANYTHING,
  region: matching(REGION_NAME, 'the name of a region, such as eu-west-1'),
  credentials: ANYTHING,
  forcePathStyle: FLAG,
  maxAttempts: wholeNumber(1),
};

function refuse(message: string): never {
  throw new SchemacastError('INVALID_OPTIONS', message);
}

function endpointOf(given: unknown): URL {
  const url = typeof given === 'string' && URL.canParse(given) ? new URL(given) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    refuse(
      'The S3 endpoint must be a URL that starts with https:// or http://. Check AWS_ENDPOINT_URL or `s3.endpoint`.',
    );
  if (url.username || url.password || url.search)
    refuse('The S3 endpoint cannot hold a user, a password or a query. Give the keys as credentials.');
  return url;
}

/** Keys are often read from a file with its last line end, which no header can hold. */
function checkedCredentials(given: unknown): S3Credentials {
  const members = isObject(given) ? given : {};
  const text = (name: keyof S3Credentials): string => {
    const value = members[name];
    if (typeof value === 'string' && /^[ -~]+$/.test(value.trim())) return value.trim();
    throw new SchemacastError(
      'MISSING_CREDENTIALS',
      `The S3 credentials need a ${name} that is one line of ASCII text.`,
    );
  };
  return {
    accessKeyId: text('accessKeyId'),
    secretAccessKey: text('secretAccessKey'),
    sessionToken: members.sessionToken ? text('sessionToken') : undefined,
    expiration: members.expiration as Date | undefined,
  };
}

/** Asks the source once, and again whenever what it gave is about to expire. */
function renewing(source: CredentialSource): () => Promise<S3Credentials> {
  let current: Promise<S3Credentials> | undefined;
  const ask = async (): Promise<S3Credentials> => checkedCredentials(await source());
  return async () => {
    current ??= ask();
    const held = current;
    const { expiration } = await held;
    const isStale = expiration !== undefined && Number(expiration) - Date.now() < RENEWAL_MARGIN_MS;
    if (isStale && current === held) current = ask();
    return current;
  };
}

function credentialsIn(variables: Variables): S3Credentials | undefined {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = variables;
  if (accessKeyId && secretAccessKey)
    return { accessKeyId, secretAccessKey, sessionToken: variables.AWS_SESSION_TOKEN };
  if (!accessKeyId && !secretAccessKey) return undefined;
  throw new SchemacastError(
    'MISSING_CREDENTIALS',
    'Only one of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY is set. Set both, or neither.',
  );
}

/** `otherCredentials` is asked only when neither the options nor the variables hold keys. */
export function s3SettingsOf(given: unknown, variables: Variables, otherCredentials: CredentialSource): S3Settings {
  if (!isObject(given)) refuse(`The option s3 must be an object of settings (${Object.keys(S3_KEYS).join(', ')}).`);
  const options = checkOptions<S3Options>(given, S3_KEYS, 'INVALID_OPTIONS', 'S3 setting');
  const endpoint = options.endpoint ?? (variables.AWS_ENDPOINT_URL_S3 || variables.AWS_ENDPOINT_URL || undefined);
  const region = options.region ?? (variables.AWS_REGION || variables.AWS_DEFAULT_REGION || 'us-east-1');
  if (!REGION_NAME.test(region)) refuse('AWS_REGION must be the name of a region, such as eu-west-1.');
  const maxAttempts = options.maxAttempts ?? Number(variables.AWS_MAX_ATTEMPTS || DEFAULT_ATTEMPTS);
  if (!Number.isInteger(maxAttempts) || maxAttempts < 1) refuse('AWS_MAX_ATTEMPTS must be a whole number from 1.');
  const source = options.credentials ?? credentialsIn(variables) ?? otherCredentials;
  return {
    endpoint: endpoint === undefined ? undefined : endpointOf(endpoint),
    region,
    forcePathStyle: options.forcePathStyle ?? endpoint !== undefined,
    maxAttempts,
    credentials: renewing(typeof source === 'function' ? source : () => source),
  };
}
