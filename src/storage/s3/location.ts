// The paths of objects: `s3://bucket/key`. As in AWS's command line, the key is taken as it is written.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';

export interface S3Location {
  /** As it was given, for messages. */
  readonly path: string;
  readonly bucket: string;
  /** Empty for the bucket itself. */
  readonly key: string;
}

const MOST_KEY_BYTES = 1024;

/** Spark and Delta logs write the scheme as `s3a`. */
export const isS3Path = (path: string): boolean => /^s3a?:\/\//i.test(path);

function refuse(message: string): never {
  throw new SchemacastError('INVALID_ARGUMENT', printable(message));
}

export function locationOf(path: string): S3Location {
  const [, bucket = '', key = ''] = /^s3a?:\/\/([^/]*)\/?(.*)$/is.exec(path) ?? [];
  // The path is not quoted: some tools accept s3://ID:SECRET@bucket.
  if (!/^[a-z\d][\w.-]*$/i.test(bucket))
    refuse('An S3 path must start with the name of a bucket, as in s3://bucket/key. It cannot hold credentials.');
  // A URL drops these, and would then name another object.
  if (key.split('/').some((part) => part === '.' || part === '..'))
    refuse(`${path} has "." or ".." between its slashes. S3 does not resolve them: write the key in full.`);
  if (/\p{Surrogate}/u.test(key) || new TextEncoder().encode(key).length > MOST_KEY_BYTES)
    refuse(`The key of ${path} is not UTF-8 text of at most ${MOST_KEY_BYTES} bytes. Choose another.`);
  return { path, bucket, key };
}

/** What the keys within a folder start with. */
export const prefixOf = ({ key }: S3Location): string => (key === '' || key.endsWith('/') ? key : `${key}/`);

export function joinS3(folder: string, ...names: readonly string[]): string {
  return names.reduce((path, name) => (path.endsWith('/') ? path + name : `${path}/${name}`), folder);
}
