import { viewOf } from '../../scalars/bytes.js';

const POLYNOMIAL = 0xedb88320;

let tables: Int32Array | undefined;

/** What each byte adds to a CRC-32 when 0, 1, 2 or 3 bytes follow it. */
function makeTables(): Int32Array {
  return new Int32Array(4 * 256).map((_, index) => {
    let crc = index & 255;
    for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--) crc = (crc >>> 1) ^ (crc & 1 ? POLYNOMIAL : 0);
    return crc;
  });
}

/** The CRC-32 of gzip, zip and Parquet, as a signed number. `before` is that of the bytes that came before. */
export function crc32(bytes: Uint8Array, before = 0): number {
  tables ??= makeTables();
  const [table, view] = [tables, viewOf(bytes)];
  let crc = ~before;
  let at = 0;
  for (const end = bytes.length - 3; at < end; at += 4) {
    crc ^= view.getInt32(at, true);
    crc =
      table[768 + (crc & 255)] ^
      table[512 + ((crc >>> 8) & 255)] ^
      table[256 + ((crc >>> 16) & 255)] ^
      table[crc >>> 24];
  }
  for (; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}
