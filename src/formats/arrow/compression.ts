import { decompress } from 'fzstd';
import { damagedArrow } from '../../columns/arrow/span.js';
import { viewOf } from '../../scalars/bytes.js';
import { sizeOf } from './flatbuffer.js';
import { unpackLz4 } from './lz4.js';

const [LZ4_FRAME, ZSTANDARD] = [0, 1];
const LEFT_AS_IT_WAS = -1n;

function unpackZstandard(source: Uint8Array, size: number): Uint8Array {
  let bytes: Uint8Array;
  try {
    bytes = decompress(source);
  } catch (cause) {
    throw damagedArrow('a Zstandard buffer does not unpack', cause);
  }
  if (bytes.length !== size) throw damagedArrow('a Zstandard buffer unpacks to the wrong size');
  return bytes;
}

/** One buffer of a compressed batch, which starts with its unpacked size. */
export function unpack(buffer: Uint8Array, codec: number): Uint8Array {
  if (buffer.length === 0) return buffer;
  if (buffer.length < 8) throw damagedArrow('a compressed buffer is too short');
  const stated = viewOf(buffer).getBigInt64(0, true);
  const packed = buffer.subarray(8);
  if (stated === LEFT_AS_IT_WAS) return packed;
  const size = sizeOf(stated);
  if (size === 0) return new Uint8Array(0);
  if (codec === LZ4_FRAME) return unpackLz4(packed, size);
  if (codec !== ZSTANDARD) throw damagedArrow('its compression is neither LZ4 nor Zstandard');
  return unpackZstandard(packed, size);
}
