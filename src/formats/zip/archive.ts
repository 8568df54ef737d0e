// Reads zip archives, by their central directory. Entries are only ever streamed; nothing is unpacked to disk here.

import { Inflate } from 'fflate';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { viewOf } from '../../scalars/bytes.js';
import { decodeUtf8, firstInvalidUtf8 } from '../../scalars/utf8.js';
import { crc32 } from '../codecs/crc32.js';
import type { RandomAccess } from '../table.js';
import { transcoderFor } from '../text/encodings.js';

export interface ZipEntry {
  /** With `/` between its parts, none of which is empty, `.` or `..`. */
  readonly name: string;
  readonly size: number;
  readonly storedSize: number;
  readonly headerStart: number;
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly checksum: number;
}

export const ZIP_LIMITS = Object.freeze({
  entries: 100_000,
  directoryBytes: 64 * 2 ** 20,
  /** Past `freeBytes`, an archive may hold this many times its own size. Tables seldom shrink to a hundredth. */
  expansion: 500,
  freeBytes: 128 * 2 ** 20,
});

const Signature = { Local: 0x04034b50, Entry: 0x02014b50, End: 0x06054b50, End64: 0x06064b50, Locator64: 0x07064b50 };
const Size = { Local: 30, Entry: 46, End: 22, End64: 56, Locator64: 20, LongestComment: 0xffff };
const [STORED, DEFLATED] = [0, 8];
/** A field with this value is given in 64 bits elsewhere. */
const WIDENED = 0xffffffff;
const READ_BYTES = 2 ** 20;
/** Deflate expands a thousandfold at most, so this bounds what one step makes. */
const INFLATE_BYTES = 2 ** 14;

function damaged(cause: string): SchemacastError {
  return new SchemacastError(
    'INVALID_ZIP_DATA',
    `The zip archive or workbook is damaged: ${cause}. Copy or save it again.`,
  );
}

function tooLarge(cause: string): SchemacastError {
  return new SchemacastError(
    'LIMIT_EXCEEDED',
    `The zip archive or workbook ${cause}. If you trust it, unpack it or save it as CSV.`,
  );
}

async function viewAt(file: RandomAccess, start: number, length: number): Promise<DataView> {
  const bytes = start >= 0 && start + length <= file.size ? await file.read(start, length) : undefined;
  if (bytes?.length !== length) throw damaged('a part of it lies outside the file');
  return viewOf(bytes);
}

const wideAt = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

async function findDirectory(file: RandomAccess): Promise<{ start: number; size: number }> {
  if (file.size === 0) throw new SchemacastError('EMPTY_INPUT', 'The file has no bytes. Export or copy it again.');
  const length = Math.min(file.size, Size.Locator64 + Size.End + Size.LongestComment);
  const tail = await viewAt(file, file.size - length, length);
  let end = length - Size.End;
  while (end >= 0 && tail.getUint32(end, true) !== Signature.End) end--;
  if (end < 0)
    throw new SchemacastError(
      'TRUNCATED_FILE',
      'The zip archive or workbook ends without its directory. Copy it again.',
    );
  const locator = end - Size.Locator64;
  if (locator < 0 || tail.getUint32(locator, true) !== Signature.Locator64)
    return { size: tail.getUint32(end + 12, true), start: tail.getUint32(end + 16, true) };
  const wide = await viewAt(file, wideAt(tail, locator + 8), Size.End64);
  if (wide.getUint32(0, true) !== Signature.End64) throw damaged('its directory is not where it says');
  return { size: wideAt(wide, 40), start: wideAt(wide, 48) };
}

/** Reads the 64-bit fields of an entry in turn, in place of each 32-bit one that is too small for its value. */
function widener(view: DataView, start: number, end: number): (value: number) => number {
  let at = start;
  while (at + 4 <= end && view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true);
  at += 4;
  return (value) => {
    if (value !== WIDENED) return value;
    at += 8;
    if (at > end) throw damaged('an entry lacks its size');
    return wideAt(view, at - 8);
  };
}

/** Names are UTF-8 or else in the code page of DOS, whatever their flag says: many tools leave it unset. */
const nameOf = (bytes: Uint8Array): string =>
  decodeUtf8(firstInvalidUtf8(bytes) < 0 ? bytes : transcoderFor('cp437')(bytes, true));

/** The files of an archive by name, in the order of its directory. */
export async function readEntries(file: RandomAccess): Promise<Map<string, ZipEntry>> {
  const directory = await findDirectory(file);
  if (directory.size > ZIP_LIMITS.directoryBytes)
    throw tooLarge(`has a directory of over ${ZIP_LIMITS.directoryBytes / 2 ** 20} MiB`);
  const view = await viewAt(file, directory.start, directory.size);
  const entries = new Map<string, ZipEntry>();
  let total = 0;
  for (let at = 0; at < directory.size; ) {
    if (at + Size.Entry > directory.size || view.getUint32(at, true) !== Signature.Entry)
      throw damaged('its directory cannot be read');
    const extraStart = at + Size.Entry + view.getUint16(at + 28, true);
    const extraEnd = extraStart + view.getUint16(at + 30, true);
    if (extraEnd > directory.size) throw damaged('its directory cannot be read');
    const path = nameOf(new Uint8Array(view.buffer, view.byteOffset + at + Size.Entry, extraStart - at - Size.Entry));
    const name = path
      .split(/[\\/]/)
      .filter((part) => !['', '.', '..'].includes(part))
      .join('/');
    const widened = widener(view, extraStart, extraEnd);
    const [size, storedSize, headerStart] = [24, 20, 42].map((field) => widened(view.getUint32(at + field, true)));
    const isEncrypted = (view.getUint16(at + 8, true) & 1) === 1;
    const entry = {
      name,
      size,
      storedSize,
      headerStart,
      isEncrypted,
      method: view.getUint16(at + 10, true),
      checksum: view.getInt32(at + 16, true),
    };
    at = extraEnd + view.getUint16(at + 32, true);
    if (name === '' || /[\\/]$/.test(path)) continue;
    if (entries.has(name)) throw damaged(`it holds ${quote(name)} twice`);
    entries.set(name, entry);
    total += size;
    if (entries.size > ZIP_LIMITS.entries) throw tooLarge(`has over ${ZIP_LIMITS.entries} files`);
  }
  if (total > Math.max(ZIP_LIMITS.freeBytes, ZIP_LIMITS.expansion * file.size))
    throw tooLarge(`unpacks to over ${ZIP_LIMITS.expansion} times its size`);
  return entries;
}

async function* storedBytes(file: RandomAccess, { headerStart, storedSize }: ZipEntry): AsyncGenerator<Uint8Array> {
  const header = await viewAt(file, headerStart, Size.Local);
  if (header.getUint32(0, true) !== Signature.Local) throw damaged('a file is not where its directory says');
  const start = headerStart + Size.Local + header.getUint16(26, true) + header.getUint16(28, true);
  for (let at = 0; at < storedSize; at += READ_BYTES) {
    const { buffer, byteOffset, byteLength } = await viewAt(file, start + at, Math.min(READ_BYTES, storedSize - at));
    yield new Uint8Array(buffer, byteOffset, byteLength);
  }
}

async function* inflated(chunks: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  const made: Uint8Array[] = [];
  const stream = new Inflate((bytes) => made.push(bytes));
  function step(bytes: Uint8Array, isLast: boolean): Uint8Array[] {
    try {
      stream.push(bytes, isLast);
    } catch {
      throw damaged(`${quote(name)} does not unpack`);
    }
    return made.splice(0);
  }
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length; at += INFLATE_BYTES) yield* step(chunk.subarray(at, at + INFLATE_BYTES), false);
  yield* step(new Uint8Array(0), true);
}

/** The bytes of an entry. They are held to the size that it states as they come, and to its checksum at the end. */
export async function* entryBytes(file: RandomAccess, entry: ZipEntry): AsyncGenerator<Uint8Array> {
  const { name, method, isEncrypted } = entry;
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
    const cause = isEncrypted ? 'is encrypted' : 'is compressed with another method than Deflate';
    throw new SchemacastError('UNSUPPORTED_FILE', `${quote(name)} in the zip archive ${cause}. Unpack it first.`);
  }
  let [size, checksum] = [0, 0];
  const stored = storedBytes(file, entry);
  for await (const chunk of method === STORED || entry.storedSize === 0 ? stored : inflated(stored, name)) {
    size += chunk.length;
    if (size > entry.size) throw damaged(`${quote(name)} is larger than its directory says`);
    checksum = crc32(chunk, checksum);
    if (chunk.length > 0) yield chunk;
  }
  if (size < entry.size || checksum !== entry.checksum) throw damaged(`${quote(name)} does not match its checksum`);
}

/** Whether an archive is a document of Office or LibreOffice, and not a folder of files. */
export const isDocumentArchive = (entries: ReadonlyMap<string, ZipEntry>): boolean =>
  ['[Content_Types].xml', 'xl/workbook.xml', 'mimetype'].some((name) => entries.has(name));
