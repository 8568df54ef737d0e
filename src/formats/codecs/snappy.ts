// Snappy's raw format, by a few kilobytes of WebAssembly that are part of the script, and so survive any bundler.

import { snappyCompressor, snappyUncompressor } from 'hysnappy';

let compressor: ReturnType<typeof snappyCompressor> | undefined;
let decompressor: ReturnType<typeof snappyUncompressor> | undefined;

export function compressSnappy(bytes: Uint8Array): Uint8Array {
  compressor ??= snappyCompressor();
  return compressor(bytes);
}

/** Throws unless the bytes unpack to exactly `size`. */
export function decompressSnappy(bytes: Uint8Array, size: number): Uint8Array {
  // The library trusts the size that the bytes start with, and no input grows more than 22 times.
  let stated = 0;
  for (let at = 0, more = true; more && at < 5; at++) {
    stated += (bytes[at] & 0x7f) * 128 ** at;
    more = bytes[at] >= 0x80;
  }
  if (stated !== size || size > 22 * bytes.length) throw new RangeError('Snappy data has the wrong size');
  decompressor ??= snappyUncompressor();
  return decompressor(bytes, size);
}
