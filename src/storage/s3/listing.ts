// What lies under a prefix, page by page.

import type { S3Client } from './client.js';
import { s3Error, type Verb } from './failures.js';
import { prefixOf, type S3Location } from './location.js';
import type { ObjectVersion } from './reading.js';
import { childrenNamed, childText, type XmlElement } from './xml.js';

/** An object or a deeper prefix. Its name is the rest of its key, and ends in a slash for a prefix. */
export interface Listed {
  readonly name: string;
  /** Absent for a prefix. */
  readonly version?: ObjectVersion;
}

/** Keys are asked for URL-encoded, since XML cannot hold every character. Not every store obliges. */
function keyDecoder(page: XmlElement | undefined): (key?: string) => string {
  if (childText(page, 'EncodingType') !== 'url') return (key = '') => key;
  return (key = '') => new URLSearchParams(`key=${key.replaceAll('&', '%26')}`).get('key') ?? '';
}

function versionIn(contents: XmlElement): ObjectVersion {
  return {
    size: Number(childText(contents, 'Size')),
    etag: childText(contents, 'ETag'),
    modified: Date.parse(childText(contents, 'LastModified') ?? '') || undefined,
  };
}

/** A page may hold fewer keys than were asked for, or none, and still not be the last. */
export async function* listingOf(
  client: S3Client,
  folder: S3Location,
  verb: Verb,
  pageSize = 1000,
): AsyncGenerator<Listed> {
  const prefix = prefixOf(folder);
  const asked = { 'list-type': '2', delimiter: '/', 'encoding-type': 'url', 'max-keys': String(pageSize), prefix };
  for (let token: string | undefined; ; ) {
    const query = token === undefined ? asked : { ...asked, 'continuation-token': token };
    const request = { method: 'GET', location: folder, verb, toBucket: true, query, root: 'ListBucketResult' } as const;
    const { xml: page } = await client.send(request);
    const decode = keyDecoder(page);
    for (const contents of childrenNamed(page, 'Contents'))
      yield { name: decode(childText(contents, 'Key')).slice(prefix.length), version: versionIn(contents) };
    for (const deeper of childrenNamed(page, 'CommonPrefixes'))
      yield { name: decode(childText(deeper, 'Prefix')).slice(prefix.length) };
    if (childText(page, 'IsTruncated') !== 'true') return;
    const next = childText(page, 'NextContinuationToken');
    if (!next || next === token)
      throw s3Error(verb, folder, 'the store cut the listing short, and gave no way to go on. It needs ListObjectsV2');
    token = next;
  }
}
