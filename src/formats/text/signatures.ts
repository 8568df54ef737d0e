// What the first bytes of a file say about it.

import { advise } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { skipUtf8 } from '../../scalars/utf8.js';

const SAVE_AS_CSV = 'Save the sheet as CSV';
const UNPACK = 'Unpack it first';
const EXPORT = 'Export it as CSV, JSON or Parquet';

const BINARY_FORMATS: readonly (readonly [signature: string, name: string, cure: string])[] = [
  ['PK\x03\x04', 'a zip archive or an Excel workbook (.xlsx)', `${UNPACK}, or save the sheet as CSV`],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook (.xls)', SAVE_AS_CSV],
  ['PAR1\x15', 'Parquet', 'Give it the extension .parquet'],
  ['ARROW1\0', 'Arrow', 'Give it the extension .arrow'],
  ['\xff\xff\xff\xff', 'an Arrow stream', 'Give it the extension .arrows'],
  ['\x1f\x8b', 'compressed with gzip', UNPACK],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard', UNPACK],
  ['\x04\x22\x4d\x18', 'compressed with LZ4', UNPACK],
  ['BZh91AY&SY', 'compressed with bzip2', UNPACK],
  ['\xfd7zXZ\0', 'compressed with xz', UNPACK],
  ['7z\xbc\xaf', 'a 7-Zip archive', UNPACK],
  ['Obj\x01\x02', 'Avro', EXPORT],
  ['Obj\x01\x04', 'Avro', EXPORT],
  ['SQLite format 3\0', 'an SQLite database', EXPORT],
  ['%PDF-', 'a PDF document', EXPORT],
  ['\xff\xfe\0\0', 'UTF-32 text', 'Save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text', 'Save it as UTF-8'],
];

const BYTE_ORDER_MARKS = [
  { mark: '\xef\xbb\xbf', encoding: 'utf-8' },
  { mark: '\xff\xfe', encoding: 'utf-16le' },
  { mark: '\xfe\xff', encoding: 'utf-16be' },
] as const;

const startsWith = (head: Uint8Array, signature: string): boolean =>
  Array.from(signature).every((char, at) => head[at] === char.charCodeAt(0));

export function refuseKnownBinary(head: Uint8Array): void {
  const format = BINARY_FORMATS.find(([signature]) => startsWith(head, signature));
  if (format) throw new SchemacastError('NOT_TEXT', `The input is ${format[1]}, not CSV or JSON text. ${format[2]}.`);
}

/** Refuses bytes that are thick with NULs, or that have many control characters and are not UTF-8 either. */
export function refuseUnknownBinary(head: Uint8Array): void {
  const share = (test: (byte: number) => boolean): number => head.filter(test).length / Math.max(head.length, 64);
  const isControl = (byte: number): boolean => byte === 0 || (byte > 1 && byte < 9) || (byte > 13 && byte < 26);
  if (share((byte) => byte === 0) < 0.3 && (share(isControl) < 0.03 || skipUtf8(head) >= head.length - 3)) return;
  throw new SchemacastError(
    'NOT_TEXT',
    `The input is binary, not CSV or JSON text. If it is text, ${advise('encoding')}.`,
  );
}

/** The encoding that a byte order mark names, and the bytes that the mark takes. Some tools write it twice. */
export function byteOrderMark(head: Uint8Array): { encoding: string; length: number } | undefined {
  const found = BYTE_ORDER_MARKS.find(({ mark }) => startsWith(head, mark));
  if (!found) return undefined;
  return { encoding: found.encoding, length: found.mark.length * (startsWith(head, found.mark.repeat(2)) ? 2 : 1) };
}

/** UTF-16 without a mark shows by the zero half of its delimiters, digits and line ends. */
export function unmarkedUtf16(head: Uint8Array): string | undefined {
  let [littleEndian, bigEndian] = [0, 0];
  for (let at = 0; at + 1 < head.length; at += 2) {
    if (head[at + 1] === 0 && head[at] >= 9 && head[at] < 0x7f) littleEndian++;
    if (head[at] === 0 && head[at + 1] >= 9 && head[at + 1] < 0x7f) bigEndian++;
  }
  // Both UTF-16 orders put a zero beside every line end. Text that merely holds NULs does not.
  const hasBareLineEnd = head.some((byte, at) => byte === 0x0a && head[at - 1] !== 0 && head[at + 1] !== 0);
  const least = Math.max(2, head.length / (hasBareLineEnd ? 4 : 20), 4 * Math.min(littleEndian, bigEndian));
  if (littleEndian >= least) return 'utf-16le';
  return bigEndian >= least ? 'utf-16be' : undefined;
}
