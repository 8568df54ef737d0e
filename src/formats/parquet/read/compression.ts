// The codecs of Parquet's pages. Each but Snappy is loaded only when a file uses it.

import { viewOf } from '../../../scalars/bytes.js';
import { unpackLz4Block } from '../../arrow/lz4.js';
import { decompressSnappy } from '../../codecs/snappy.js';
import { damagedParquet, unsupportedParquet } from '../faults.js';
import { Codec } from '../ids.js';

/** Gives exactly `size` bytes, or throws. */
export type Decompress = (bytes: Uint8Array, size: number) => Uint8Array;

const LARGEST_PAGE = 2 ** 30;

function lz4Raw(bytes: Uint8Array, size: number): Uint8Array {
  const page = new Uint8Array(Math.min(size, 255 * bytes.length));
  return page.subarray(0, unpackLz4Block(bytes, page, 0));
}

/** Hadoop puts two sizes before each block. Some writers left them out under the same codec number. */
function lz4Hadoop(bytes: Uint8Array, size: number): Uint8Array {
  const [view, page] = [viewOf(bytes), new Uint8Array(Math.min(size, 255 * bytes.length))];
  let [at, filled] = [0, 0];
  while (at + 8 <= bytes.length) {
    const [end, next] = [filled + view.getUint32(at), at + 8 + view.getUint32(at + 4)];
    if (end > size || next > bytes.length || unpackLz4Block(bytes.subarray(at + 8, next), page, filled) !== end) break;
    [at, filled] = [next, end];
  }
  return at === bytes.length ? page.subarray(0, filled) : lz4Raw(bytes, size);
}

async function gzip(): Promise<Decompress> {
  const { Gunzip } = await import('fflate');
  // A page may be several members, which only the streaming form reads. Small pushes bound what one can expand to.
  return (bytes, size) => {
    const page = new Uint8Array(Math.min(size, 1032 * bytes.length));
    let filled = 0;
    const stream = new Gunzip((chunk) => {
      page.set(chunk, filled);
      filled += chunk.length;
    });
    for (let at = 0; at < bytes.length; at += 2 ** 16)
      stream.push(bytes.subarray(at, at + 2 ** 16), at + 2 ** 16 >= bytes.length);
    return page.subarray(0, filled);
  };
}

async function zstandard(): Promise<Decompress> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  try {
    await decoder.init();
    return (bytes, size) => decoder.decode(bytes, size);
  } catch {
    // That one loads its WebAssembly from a data: URL, which a page's content security policy may forbid.
    const { decompress } = await import('fzstd');
    return (bytes) => decompress(bytes);
  }
}

const LOADERS: Readonly<Record<number, () => Promise<Decompress>>> = {
  [Codec.None]: async () => (bytes) => bytes,
  [Codec.Snappy]: async () => decompressSnappy,
  [Codec.Gzip]: gzip,
  [Codec.Brotli]: async () => (await import('hyparquet-compressors')).decompressBrotli,
  [Codec.Lz4Hadoop]: async () => lz4Hadoop,
  [Codec.Zstandard]: zstandard,
  [Codec.Lz4Raw]: async () => lz4Raw,
};

function checked(decompress: Decompress): Decompress {
  return (bytes, size) => {
    if (size === 0) return new Uint8Array(0);
    if (size > LARGEST_PAGE) throw unsupportedParquet('has a page of over 1 GiB', 'Write it again with smaller pages.');
    let page: Uint8Array;
    try {
      page = decompress(bytes, size);
    } catch (cause) {
      throw damagedParquet('a page does not unpack', cause);
    }
    if (page.length !== size) throw damagedParquet('a page unpacks to the wrong size');
    return page;
  };
}

const loaded = new Map<number, Promise<Decompress>>();

export function decompressorFor(codec: number = Codec.None): Promise<Decompress> {
  if (!(codec in LOADERS)) {
    const name = codec === Codec.Lzo ? 'LZO' : `codec number ${codec}`;
    throw unsupportedParquet(`is compressed with ${name}`, 'Write it again with Snappy or Zstandard.');
  }
  const decompress = loaded.get(codec) ?? LOADERS[codec]().then(checked);
  loaded.set(codec, decompress);
  return decompress;
}
