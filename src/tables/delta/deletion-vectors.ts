// Deletion vectors: the rows of a data file that are no longer in the table, as a Roaring bitmap of their positions.

import { type Bitmap, clearBit, countBits, newBitmap } from '../../columns/bitmap.js';
import { crc32 } from '../../formats/codecs/crc32.js';
import { viewOf } from '../../scalars/bytes.js';
import { pathIn, resolveUri, type TableLocation } from './location.js';
import { type DeletionVector, damagedTable } from './log/actions.js';

const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#';
const UUID_CHARACTERS = 20;

const PORTABLE_MAGIC = 1681511377;
/** Delta's earlier layout, in which each 32-bit bitmap follows its size and keys are implied. */
const NATIVE_MAGIC = 1681511376;
const COOKIE = { withoutRuns: 12346, withRuns: 12347 };
/** A container with more values is a bitmap, unless it holds runs. */
const MOST_LISTED_VALUES = 4096;
const CONTAINER_ROWS = 65_536;

function fromZ85(text: string): Uint8Array {
  const bytes = new Uint8Array(Math.floor(text.length / 5) * 4);
  for (let at = 0; at < bytes.length; at += 4) {
    const digits = Array.from(text.slice((at / 4) * 5, (at / 4) * 5 + 5), (char) => Z85.indexOf(char));
    if (digits.includes(-1)) throw new RangeError('not Z85');
    viewOf(bytes).setUint32(
      at,
      digits.reduce((value, digit) => value * 85 + digit),
    );
  }
  return bytes;
}

/** Clears the rows that the 32-bit bitmap at `start` holds, and gives its end. */
function clearBitmap(view: DataView, start: number, base: number, kept: Bitmap, rows: number): number {
  const cookie = view.getUint32(start, true);
  const hasRuns = (cookie & 0xffff) === COOKIE.withRuns;
  if (!hasRuns && cookie !== COOKIE.withoutRuns) throw new RangeError('no cookie');
  const count = hasRuns ? (cookie >>> 16) + 1 : view.getUint32(start + 4, true);
  const headers = start + 4 + (hasRuns ? (count + 7) >> 3 : 4);
  let at = headers + count * (hasRuns && count < 4 ? 4 : 8);
  const next = (): number => {
    at += 2;
    return view.getUint16(at - 2, true);
  };
  let lowest = 0;
  // Rows ascend, which bounds the work by the rows of the file.
  const clear = (row: number): void => {
    if (row < lowest || row >= rows) throw new RangeError('no such row');
    lowest = row + 1;
    clearBit(kept, row);
  };
  for (let nth = 0; nth < count; nth++) {
    const first = base + view.getUint16(headers + 4 * nth, true) * CONTAINER_ROWS;
    const values = view.getUint16(headers + 4 * nth + 2, true) + 1;
    if (hasRuns && view.getUint8(start + 4 + (nth >> 3)) & (1 << (nth & 7)))
      for (let runs = next(); runs > 0; runs--) {
        const [from, more] = [first + next(), next()];
        for (let row = from; row <= from + more; row++) clear(row);
      }
    else if (values <= MOST_LISTED_VALUES) for (let left = values; left > 0; left--) clear(first + next());
    else
      for (let row = first; row < first + CONTAINER_ROWS; row += 16)
        for (let bits = next(), bit = 0; bits > 0; bits >>= 1, bit++) if (bits & 1) clear(row + bit);
  }
  return at;
}

/** Which of a file's rows a serialized vector leaves. Throws a RangeError for bytes that are not one. */
export function rowsLeftBy(bytes: Uint8Array, rows: number): Bitmap {
  const view = viewOf(bytes);
  const kept = newBitmap(rows, true);
  const isLittleEndian = view.getUint32(0, true) === NATIVE_MAGIC;
  if (view.getUint32(0, true) === PORTABLE_MAGIC)
    for (let left = view.getUint32(4, true), at = 12; left > 0; left--)
      at = clearBitmap(view, at + 4, view.getUint32(at, true) * 2 ** 32, kept, rows);
  else if (isLittleEndian || view.getUint32(0) === NATIVE_MAGIC)
    for (let key = 0, at = 8; key < view.getUint32(4, isLittleEndian); key++)
      at = clearBitmap(view, at + 4, key * 2 ** 32, kept, rows);
  else throw new RangeError('no magic number');
  return kept;
}

function pathOf(table: TableLocation, { storageType, pathOrInlineDv: text }: DeletionVector): string {
  if (storageType === 'p') return resolveUri(table, text);
  if (storageType !== 'u') throw new RangeError('no such storage type');
  const hex = Array.from(fromZ85(text.slice(-UUID_CHARACTERS)), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const name = `deletion_vector_${hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')}.bin`;
  return pathIn(table, ...[text.slice(0, -UUID_CHARACTERS), name].filter(Boolean));
}

/** In a file, a vector stands between its size and its checksum. */
async function bytesOf(table: TableLocation, vector: DeletionVector): Promise<Uint8Array> {
  const { storageType, pathOrInlineDv, offset, sizeInBytes } = vector;
  if (storageType === 'i') return fromZ85(pathOrInlineDv).subarray(0, sizeInBytes);
  const path = pathOf(table, vector);
  const file = await table.platform.storageFor(path).ranges(path);
  try {
    if ((offset ?? 0) + sizeInBytes + 8 > file.size) throw new RangeError('past the end');
    const framed = await file.read(offset ?? 0, sizeInBytes + 8);
    const [view, bytes] = [viewOf(framed), framed.subarray(4, -4)];
    if (view.getUint32(0) === sizeInBytes && view.getInt32(4 + sizeInBytes) === crc32(bytes)) return bytes;
    throw damagedTable(path, 'a deletion vector does not match its checksum');
  } finally {
    await file.close();
  }
}

/** A bit for each row of the data file at `path`, set if the row is still in the table. */
export async function liveRows(
  table: TableLocation,
  vector: DeletionVector,
  path: string,
  rows: number,
): Promise<Bitmap> {
  try {
    const kept = rowsLeftBy(await bytesOf(table, vector), rows);
    if (rows - countBits(kept, rows) === vector.cardinality) return kept;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw damagedTable(path, 'its deletion vector cannot be read, or does not fit the file');
}
