import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { type Format, formatOfName } from '../format-names.js';
import type { Part } from './part.js';

const HEAD_BYTES = 256;
const MAGIC: readonly (readonly [Format, RegExp])[] = [
  ['parquet', /^PAR1[^\x20-\x7e]/],
  ['arrow', /^ARROW1\0/],
  ['arrows', /^\xff{4}/],
];

export interface Detected {
  readonly format: Format;
  readonly gzip: boolean;
}

export function gunzipped(bytes: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // An error reaches the reader through the last stream, so the callback has nothing to do.
  return pipeline(Readable.from(bytes, { objectMode: false }), createGunzip({ chunkSize: 2 ** 18 }), () => {});
}

/** The first bytes, one character each. */
async function headOf(bytes: AsyncIterable<Uint8Array>): Promise<string> {
  let head = '';
  for await (const chunk of bytes) {
    head += String.fromCharCode(...chunk.subarray(0, HEAD_BYTES));
    if (head.length >= HEAD_BYTES) break;
  }
  return head;
}

/** The content decides where it can, then the stated format, then the name, and last a look at the first character. */
export async function detect(part: Part, stated?: Format): Promise<Detected> {
  const raw = await headOf(part.bytes(false));
  const gzip = raw.startsWith('\x1f\x8b');
  const head = gzip ? await headOf(gunzipped(part.bytes(false))) : raw;
  const [byMagic] = MAGIC.find(([, magic]) => magic.test(head)) ?? [];
  const looksLikeJson = /^[\s\xef\xbb\xbf\xfe\xff]*(\{\s*["}]|\[\s*[{\]])/.test(head.replaceAll('\0', ''));
  return { gzip, format: byMagic ?? stated ?? formatOfName(part.name ?? '') ?? (looksLikeJson ? 'jsonl' : 'csv') };
}
